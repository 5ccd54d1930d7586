/* Shares the memory limit out between a split's vertices, its edges and its search. */
#ifndef SSFM_ROOM_H
#define SSFM_ROOM_H

#include "pg/parts/call.h"

/*
 * Returns the search's room, and moves the edges to a file or from one. The rows depend on the
 * room, so it follows from counts alone: what is in use now depends on the order of the input.
 */
extern Room make_room_for_search(const SplitCall *call);

#endif
