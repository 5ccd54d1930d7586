/* A collation that an expression names with COLLATE outranks those that its columns bring. */
#ifndef SSFM_COLLATION_H
#define SSFM_COLLATION_H

#include "parser/parse_node.h"

/* Whether a COLLATE within it reaches its result. It also assigns the expression's collations. */
extern bool has_explicit_collation(ParseState *parser, Node *expression);

/*
 * The expression's own. If it mixes several that are all deterministic, they agree on what is
 * equal, and this gives the default.
 */
extern Oid collation_for_equality(Node *expression);

/* The value with its own collation made explicit, if `says_collate`. */
extern Node *with_collation(Node *value, bool says_collate, int location);

#endif
