/* The proof by counting that one term needs more parts than there are. */
#ifndef SSFM_CROWDS_H
#define SSFM_CROWDS_H

#include "pg/constraint/conjuncts.h"
#include "pg/parts/call.h"

/*
 * Each vertex must be known to fit some part. Returns the fewest parts that the crowd needs, or 0
 * if they differ.
 */
extern int require_parts_for_crowd(const SplitCall *call, const Conjunct *conjunct);

#endif
