/* Quick proofs that no split exists. */
#ifndef SSFM_OBSTACLES_H
#define SSFM_OBSTACLES_H

#include "pg/parts/call.h"

/* Raises an error if it finds one. */
extern void reject_obstacles(const SplitCall *call);

#endif
