/* The proof that a vertex, or a bundle of them, fits no part even on its own. */
#ifndef SSFM_MISFITS_H
#define SSFM_MISFITS_H

#include "pg/parts/call.h"

/* A pinned bundle must fit its own part. */
extern void require_fitting_bundles(const SplitCall *call);

#endif
