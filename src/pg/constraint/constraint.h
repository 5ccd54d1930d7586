/* The constraint compiler: from the text of `subject_to` to a condition tree. */
#ifndef SSFM_CONSTRAINT_H
#define SSFM_CONSTRAINT_H

#include "pg/term/clause.h"

/* Refuses what is not in the language, and asks `vertices` for the attributes that it needs. */
extern SetConstraint *constraint_parse(const char *text, Vertices *vertices, bool on_kept);

/* Once the vertices are read. NULL for no constraint. */
extern Condition *constraint_build(SetConstraint *constraint, const Network *network);

/* A budget: count(*) or sum(e), with no comparison. NULL is count(*). */
extern SetConstraint *budget_parse(const char *text, Vertices *vertices);

#endif
