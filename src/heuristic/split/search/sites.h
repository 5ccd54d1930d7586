/* Which parts to use, where a goal prices pairs and it or an earlier one counts the parts. */
#ifndef SSFM_SITES_H
#define SSFM_SITES_H

#include "heuristic/split/model/aim.h"

/* By part, whether it is closed; or NULL if nothing counts them. There must be a best plan. */
extern bool *choose_sites(const Model *model, const Level *level, const Intent *intent);

#endif
