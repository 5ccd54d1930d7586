/* The proofs that no allowed number of parts suits the limits. */
#ifndef SSFM_PART_COUNT_H
#define SSFM_PART_COUNT_H

#include "pg/parts/call.h"

/* There must be a vertex, and each must be known to fit some part. */
extern void require_enough_parts(const SplitCall *call, List *conjuncts);

#endif
