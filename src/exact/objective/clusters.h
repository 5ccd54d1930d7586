/* The fast engine for any objective that can tell how strongly a set is attached to another. */
#ifndef SSFM_CLUSTERS_H
#define SSFM_CLUSTERS_H

#include "exact/engine/gauge.h"
#include "exact/paper/objective.h"

typedef struct Model Model;

/*
 * An objective with a growing set W. The attachment of S to W is how far S's gain has fallen since
 * W was empty. It is symmetric, monotone and consistent in Rizzi's sense, and where W is all the
 * rest it is the value of S.
 */
struct Model
{
	Objective base;
	double least;                /* no value is lower; may be -INFINITY */
	void (*reset)(Model *model); /* empties W */
	void (*extend)(Model *model, const int *members, int count);

	/* Such as g(W + S) - g(W) for a submodular g. S is never all the rest. */
	Difference (*gain)(Model *model, const int *members, int count);
};

/*
 * Every minimal minimizer, or one. Elements past the family's are in no answer. Gains are kept for
 * reuse in a part of `room` bytes.
 */
extern SetList clusters_minimize(Model *model, Family *family, bool only_one, int64_t room);

/*
 * Numbers from 0 the elements that are feasible alone, and gives all others the next number,
 * which is `*count`.
 */
extern int *label_feasible_elements(Family *family, int nelements, int *count);

#endif
