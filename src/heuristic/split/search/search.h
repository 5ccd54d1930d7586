/* Spends a request's units of effort on attempts, and keeps the best plan. */
#ifndef SSFM_SEARCH_FOR_SPLIT_H
#define SSFM_SEARCH_FOR_SPLIT_H

#include "heuristic/split/search/team.h"

/* There must be a vertex and a part. `recruit` may be NULL, and never changes the result. */
extern Assignment search_split(const SplitRequest *request, Recruit *recruit);

/* What a process that was recruited does, with its copy of the request. */
extern void join_search(const SplitRequest *request, Team *team);

#endif
