/* What becomes of the edges that outgrow memory while they are read. */
#ifndef SSFM_OVERFLOW_H
#define SSFM_OVERFLOW_H

#include "pg/input/spill.h"

typedef enum OverflowPolicy
{
	OVERFLOW_FAIL,
	OVERFLOW_COUNT, /* they are dropped, so that the error can say how many there are */
	OVERFLOW_SPILL
} OverflowPolicy;

/* All zero takes no edges. */
typedef struct Overflow
{
	OverflowPolicy policy;
	bool spills_early; /* the solver would need several times as much as the edges */
	Spill spill;
	int64 nedges;        /* that were dropped or spilled in reading, or are on shards */
	int64 ndropped_pins; /* of a hypergraph */
} Overflow;

static inline bool
overflow_has_begun(const Overflow *overflow)
{
	return overflow->policy == OVERFLOW_SPILL ? overflow->spill.nedges > 0
	                                          : overflow->ndropped_pins > 0;
}

/*
 * For edges whose arrays are full, take `bytes` and hold `pin_capacity`. Returns false if those
 * should grow. Else it has spilled or counted the edges, and the caller must empty the arrays.
 */
extern bool overflow_take(Overflow *overflow, const Weighted *edges, int64 bytes,
                          size_t pin_capacity);

#endif
