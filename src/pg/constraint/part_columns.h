/* References to a part's columns, as in part.disk_gb. */
#ifndef SSFM_PART_COLUMNS_H
#define SSFM_PART_COLUMNS_H

#include "pg/term/clause.h"

/* The first in a raw tree, or NULL. */
extern Node *find_part_column(Node *raw);

/* The raw tree of an array with the condition's outcome for each part, in order. Uses up `raw`. */
extern Node *condition_for_each_part(SetConstraint *constraint, Node *raw);

/* Completes those trees. Call it once the parts are read, and before the vertices are. */
extern void constraint_bind_parts(const SetConstraint *constraint);

#endif
