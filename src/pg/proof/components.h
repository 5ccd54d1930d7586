/* The proofs that a graph's components cannot be split into connected parts. */
#ifndef SSFM_PROOF_COMPONENTS_H
#define SSFM_PROOF_COMPONENTS_H

#include "pg/constraint/conjuncts.h"
#include "pg/parts/call.h"

/* They must be no more than the parts, meet each lower limit, and divide no bundle. */
extern void require_suitable_components(const SplitCall *call, const Network *network,
                                        List *conjuncts);

/* For sets that no part can reach out of: each must meet the term's lower limit, if it has one. */
extern void require_large_components(const SplitCall *call, const SetList *components,
                                     const Conjunct *conjunct);

#endif
