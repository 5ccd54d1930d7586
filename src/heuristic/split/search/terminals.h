/* The one kind of split that a flow solves exactly. */
#ifndef SSFM_TERMINALS_H
#define SSFM_TERMINALS_H

#include "heuristic/split/model/request.h"

/* Whether all that is asked is to keep two vertices apart. */
extern bool has_two_terminals(const SplitRequest *request);

/* Then the minimum cut between them, if the edges are whole. Else no part. */
extern Assignment split_two_terminals(const SplitRequest *request);

#endif
