/* Chooses the attempts for a list of goals, and proves their bounds. */
#ifndef SSFM_PURSUIT_H
#define SSFM_PURSUIT_H

#include "heuristic/split/search/incumbent.h"

typedef struct Pursuit Pursuit;

extern Pursuit *pursuit_create(Search *search);
extern void pursuit_destroy(Pursuit *pursuit);

/* For a first unit: makes an attempt, unless the search has a feasible plan or needs none. */
extern void pursuit_begin(Pursuit *pursuit);

/* For a search with a feasible plan: spends the unit in hand on each goal in turn. */
extern void pursue(Pursuit *pursuit);

extern void pursuit_give_bounds(Pursuit *pursuit, Assignment *found);

/* What a unit hands on, as flat bytes. */
extern size_t pursuit_saved_bytes(const Pursuit *pursuit);
extern void pursuit_save(const Pursuit *pursuit, char *saved);

/* The search must have the plan of that time again. With NULL, no goal has had a turn. */
extern void pursuit_restore(Pursuit *pursuit, const char *saved);

#endif
