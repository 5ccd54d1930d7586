/* The vertices that must share a part, by their groups and pins. */
#ifndef SSFM_BUNDLES_H
#define SSFM_BUNDLES_H

#include "pg/parts/call.h"

/* Sets the request's bundles, from its pins and the groups. `together` may be NULL. */
extern void find_bundles(SplitCall *call, const Attribute *together);

#endif
