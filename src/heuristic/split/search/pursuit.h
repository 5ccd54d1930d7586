/* Chooses the attempts for a list of goals, and proves their bounds. */
#ifndef SSFM_PURSUIT_H
#define SSFM_PURSUIT_H

#include "heuristic/split/search/incumbent.h"

typedef struct Pursuit Pursuit;

/* Makes a first attempt too, unless the search has a feasible plan or needs none. */
extern Pursuit *pursuit_create(Search *search);

/* For a search with a feasible plan: spends the unit in hand on each goal in turn. */
extern void pursue(Pursuit *pursuit);

/* Gives the assignment the bounds, and frees it. */
extern void pursuit_finish(Pursuit *pursuit, Assignment *found);

#endif
