/* Finds the deadlocks among vertices that wait. */
#ifndef SSFM_KNOTS_H
#define SSFM_KNOTS_H

#include "base/container/set_list.h"
#include "heuristic/moves/backlog.h"

/*
 * Once no pending vertex can move: the least sets of them that wait only for each other, each in
 * the order of rank. Every one needs a stopover, and the other vertices may need none.
 */
extern SetList find_knots(const Backlog *backlog);

#endif
