/* The cheapest sets on true weights, of any span. */
#ifndef SSFM_TRUE_CUTS_H
#define SSFM_TRUE_CUTS_H

#include "base/number/weights.h"
#include "exact/cut/minimize.h"

typedef struct Minimizers
{
	SetList sets;
	Decimal value;
	bool rounded; /* then sets within the tie tolerance of the value may be missing */
} Minimizers;

/* With `consume`, exact edges are freed as soon as nothing needs them. */
extern Minimizers true_minimize(Weighted *edges, bool consume, Family *family, Engine engine);

#endif
