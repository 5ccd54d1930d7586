/* The cut solvers on true weights, of any span. */
#ifndef SSFM_TRUE_CUTS_H
#define SSFM_TRUE_CUTS_H

#include "cut/minimize.h"
#include "number/weights.h"

typedef struct Minimizers
{
	SetList sets;
	Decimal value;
	bool rounded; /* then sets within the tie tolerance of the value may be missing */
} Minimizers;

/* With `consume`, exact edges are freed as soon as nothing needs them. */
extern Minimizers true_minimize(Weighted *edges, bool consume, Family *family, Engine engine);

/* Children come before their parents. The arrays are by set. */
typedef struct Hierarchy
{
	SetList list;
	int *parent; /* the smallest set around it, or -1 */
	Decimal *value;
	Decimal *inner; /* the least cut of a non-empty proper subset */
	bool rounded;   /* then sets whose margin is within the tie tolerance may be missing */
} Hierarchy;

/* The feasible extreme sets of two or more vertices. The network must be a graph. */
extern Hierarchy true_extreme_sets(Weighted *edges, Family *family, Engine engine);

#endif
