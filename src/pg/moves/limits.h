/* The terms of ssfm_moves, as its search takes them. */
#ifndef SSFM_MOVES_LIMITS_H
#define SSFM_MOVES_LIMITS_H

#include "heuristic/moves/request.h"
#include "pg/constraint/constraint.h"

/* Before it is built: makes lower limits, bool_or() and connected() true. */
extern void keep_hereditary_terms(const SetConstraint *constraint);

/* Once it is built: one for each conjunct. */
extern MoveLimit *limits_of_parts(const SetConstraint *constraint, int nparts, int *count);

#endif
