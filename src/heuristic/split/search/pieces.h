/* The connected pieces of a split's parts. Arrays are by element. */
#ifndef SSFM_PIECES_H
#define SSFM_PIECES_H

#include "heuristic/split/model/request.h"

/* Whether any number of parts may do, if only they are connected. The search then ignores that. */
extern bool may_break_into_pieces(const SplitRequest *request);

/* For such a request: makes each piece a part, and returns their number. */
extern int break_into_pieces(const SplitRequest *request, int *part, int nparts);

#endif
