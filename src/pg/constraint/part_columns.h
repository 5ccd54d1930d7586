/* References to a part's columns, as in part.disk_gb. */
#ifndef SSFM_PART_COLUMNS_H
#define SSFM_PART_COLUMNS_H

#include "pg/term/clause.h"

/* The first in a raw tree, or NULL. */
extern Node *find_part_column(Node *raw);

/*
 * The raw tree of an array with the expression's value for each part, in order. Uses up `raw`. With
 * a `pair`, parts with the same columns are of one class and have one entry, and the pair gets
 * those.
 */
extern Node *expression_for_each_part(SetConstraint *constraint, Node *raw, const char *role,
                                      PairOperand *pair);

/* Completes those trees. Call it once the parts are read, and before the vertices are. */
extern void constraint_bind_parts(const SetConstraint *constraint);

#endif
