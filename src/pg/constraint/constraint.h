/* The constraint compiler: from the text of `subject_to` to a condition tree. */
#ifndef SSFM_CONSTRAINT_H
#define SSFM_CONSTRAINT_H

#include "pg/term/clause.h"

/* Refuses what is not in the language, and asks `vertices` for the attributes that it needs. */
extern SetConstraint *constraint_parse(const char *name, const char *text, Vertices *vertices,
                                       bool on_kept);

/* The same for the parts of a split. Their table may be NULL. */
extern SetConstraint *constraint_parse_for_parts(const char *text, Vertices *vertices,
                                                 Vertices *parts);

/* For a goal: a count or a sum without a comparison, and one term of a split. */
extern Clause *constraint_parse_total(SetConstraint *constraint, Node *node);
extern Clause *constraint_parse_term(SetConstraint *constraint, Node *node);

/* Raises an error once there are too many. */
extern void constraint_count_term(SetConstraint *constraint, const Node *node);

/* Where an expression may not use a part's columns. The name is then free for the vertices. */
extern void constraint_refuse_part_columns(const SetConstraint *constraint, Node *raw);

/* Once the vertices are read. NULL for no constraint. */
extern Condition *constraint_build(SetConstraint *constraint, const Network *network);

/* Once it is built: says where each vertex starts, for `moved`. */
extern void constraint_set_start(const SetConstraint *constraint, const int *start);

/* A budget: count(*), sum(e) or volume(), with no comparison. NULL is count(*). */
extern SetConstraint *budget_parse(const char *text, Vertices *vertices);

#endif
