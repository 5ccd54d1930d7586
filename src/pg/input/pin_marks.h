/* Drops the repeated pins of one hyperedge after another, in time that follows their number. */
#ifndef SSFM_PIN_MARKS_H
#define SSFM_PIN_MARKS_H

#include "base/host.h"

/* All zero has seen no hyperedge. */
typedef struct PinMarks
{
	int *latest_edge; /* by vertex: the latest hyperedge to hold it, by `nhyperedges` */
	size_t nvertices;
	int nhyperedges;
} PinMarks;

/* Copies each pin once, and returns how many that is. All are under `nvertices`. */
static inline int
copy_distinct_pins(PinMarks *marks, size_t nvertices, const int *pins, int count, int *kept)
{
	int nkept = 0;

	/* Old marks matter no more, so a larger array may start afresh. */
	if (nvertices > marks->nvertices || marks->nhyperedges == INT_MAX)
	{
		host_free(marks->latest_edge);
		marks->nvertices = GREATER(nvertices, 2 * marks->nvertices);
		marks->latest_edge = NEW_ZEROED(int, marks->nvertices);
		marks->nhyperedges = 0;
	}
	marks->nhyperedges++;
	host_tick(count);
	for (int i = 0; i < count; i++)
	{
		if (marks->latest_edge[pins[i]] != marks->nhyperedges)
			kept[nkept++] = pins[i];
		marks->latest_edge[pins[i]] = marks->nhyperedges;
	}
	return nkept;
}

static inline void
pin_marks_free(PinMarks *marks)
{
	host_free(marks->latest_edge);
	*marks = (PinMarks){0};
}

#endif
