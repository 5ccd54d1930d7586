/* Counts and sums that use a part's columns or `moved`, and the windows that group the parts. */
#ifndef SSFM_PAIR_OPERANDS_H
#define SSFM_PAIR_OPERANDS_H

#include "pg/term/clause.h"

/* NULL unless the call, a count or a sum, has those in its argument or its FILTER. */
extern PairOperand *parse_pair_operand(SetConstraint *constraint, const Clause *clause);

/* NULL if the call has no OVER. */
extern PartWindow *parse_window(SetConstraint *constraint, const FuncCall *call);

/* Raises an error that points at the place, unless there is a table of parts. */
extern void require_table_of_parts(const SetConstraint *constraint, const Node *place);

#endif
