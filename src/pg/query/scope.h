/* Which table a qualified name means, in a tree that is not yet analyzed. */
#ifndef SSFM_SCOPE_H
#define SSFM_SCOPE_H

#include "nodes/pg_list.h"

/* The ColumnRefs `table`.column that no table of a subquery within the expression answers to. */
extern List *outer_references(Node *raw, const char *table);

#endif
