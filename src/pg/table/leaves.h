/* The tables that hold a table's rows: its partitions or children, or else itself. */
#ifndef SSFM_LEAVES_H
#define SSFM_LEAVES_H

#include "parser/parse_node.h"

/*
 * Their OIDs, locked. NIL if row-level security applies to the table, since reading a leaf by
 * itself would pass it by.
 */
extern List *table_leaves(Oid table);

/* A parser whose FROM list is the leaf alone. It looks up no name, and so needs no privilege. */
extern ParseState *leaf_parser(Oid leaf);

/* A column of that parser's table. Leaves share their parent's names, but not its positions. */
extern Node *leaf_column(Oid leaf, const char *name);

#endif
