/* The proofs that every placement moves more than "max_moved" allows. */
#ifndef SSFM_MOVES_H
#define SSFM_MOVES_H

#include "pg/proof/totals.h"

/* For a call with a start and that limit. `measures` lists the Measures of "subject_to". */
extern void require_enough_moves(const SplitCall *call, List *measures);

#endif
