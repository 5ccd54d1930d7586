/* The proof that some vertices are too much for the only parts that they may enter. */
#ifndef SSFM_CONFINEMENT_H
#define SSFM_CONFINEMENT_H

#include "pg/proof/totals.h"

/* By its pin, and by the terms that say which vertex may enter which part. */
extern bool may_enter(const SplitRequest *request, int vertex, int part);

/* For a call with such terms. `limited_sums` lists the LimitedSums of "subject_to". */
extern void require_room_in_eligible_parts(const SplitCall *call, List *limited_sums);

#endif
