/* Spends a request's units of effort on attempts, and keeps the best plan. */
#ifndef SSFM_SEARCH_FOR_SPLIT_H
#define SSFM_SEARCH_FOR_SPLIT_H

#include "heuristic/split/model/request.h"

/* There must be a vertex and a part. */
extern Assignment search_split(const SplitRequest *request);

#endif
