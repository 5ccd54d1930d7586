/* Whether a move keeps the parts connected. `part` is by vertex. */
#ifndef SSFM_CONTIGUITY_H
#define SSFM_CONTIGUITY_H

#include "heuristic/multilevel/level.h"

typedef struct Contiguity Contiguity;

/* Borrows `part`, which the caller keeps up to date. */
extern Contiguity *contiguity_create(const Level *level, const int *part);
extern void contiguity_destroy(Contiguity *contiguity);

/* Whether the part would gain no piece by the vertex, or just one if it is empty. */
extern bool contiguity_may_join(const Contiguity *contiguity, int vertex, int to, bool is_empty);

/*
 * Finds the branch that hangs on the vertex: those that its part would lose touch with. Returns
 * their number; or -1 if there are over `most`, if one of them cannot move, or if that is unclear.
 */
extern int contiguity_branch(Contiguity *contiguity, int vertex, int most, int *branch);

#endif
