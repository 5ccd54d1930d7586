/* The proofs that every placement moves more than "max_moved" allows. */
#ifndef SSFM_MOVES_H
#define SSFM_MOVES_H

#include "pg/proof/totals.h"

/* For a call with a start and that limit. `limited_sums` lists the LimitedSums of "subject_to". */
extern void require_enough_moves(const SplitCall *call, List *limited_sums);

#endif
