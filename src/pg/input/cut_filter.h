/* Keeps only the edges that leave a set, with their labels, so that the others take no memory. */
#ifndef SSFM_CUT_FILTER_H
#define SSFM_CUT_FILTER_H

#include "base/host.h"

/* The set is the first `nmembers` ids. Zero the rest. */
typedef struct CutFilter
{
	int nmembers;
	int *labels; /* by kept edge */
	size_t capacity;
} CutFilter;

/* Returns whether the set cuts these pins. If so, they are to be that edge, with that label. */
static inline bool
cut_filter_keeps(CutFilter *filter, const int *pins, int count, int edge, int label)
{
	int inside = 0;

	for (int i = 0; i < count; i++)
		inside += pins[i] < filter->nmembers;
	if (inside == 0 || inside == count)
		return false;
	RESERVE(filter->labels, filter->capacity, edge + 1);
	filter->labels[edge] = label;
	return true;
}

#endif
