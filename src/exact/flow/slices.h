/*
 * Flows on decimals that fit no machine word, a slice of digits at a time (Gabow's scaling).
 *
 * After a slice is solved, the digits still to come change any set's value by less than one unit
 * for each number. So no minimizer pays a residual above twice that, and those can be held at that
 * size. This leaves room for the next slice.
 */
#ifndef SSFM_SLICES_H
#define SSFM_SLICES_H

#include "base/host.h"
#include "exact/flow/residual.h"

/* The numbers of one problem. */
typedef struct Span
{
	int top;       /* all are under 10^top */
	int last;      /* and are multiples of 10^last */
	int64_t count; /* at least their number, and half that of the nodes and residual arcs */
} Span;

/* `width` digits, from the place 10^exponent up. */
typedef struct Slice
{
	int exponent;
	int width;
} Slice;

/* Adds that slice of each number to its excess or its arc, and sets `twin_has_spare`. */
typedef void (*SliceAdder)(Residual *net, const void *numbers, Slice slice);

static inline void
make_room_for_slice(Residual *net, const int *nodes, int count, Weight limit, int width)
{
	Weight scale = (Weight) powers_of_ten[width];

	for (int i = 0; i < count; i++)
	{
		ResidualNode *node = &net->nodes[nodes[i]];

		host_tick(1 + node[1].first - node->first);
		node->excess = GREATER(LESSER(node->excess, limit), -limit) * scale;
		for (ResidualArc *arc = net->arcs + node->first; arc < net->arcs + node[1].first; arc++)
			arc->spare = LESSER(arc->spare, limit) * scale;
	}
}

/*
 * residual_settle for wide weights, on nodes whose excesses and arcs are 0 so far. In each slice,
 * those total under WEIGHT_LIMIT / 8.
 */
static inline int
settle_in_slices(Residual *net, int *nodes, int count, Span span, SliceAdder add,
                 const void *numbers)
{
	int width = WIDE_DIGITS - 1 - 2 * decimal_magnitude(&(Decimal){(Wide) span.count + 1});
	int nfront = 0;

	for (int exponent = span.top; exponent > span.last; exponent -= width)
	{
		if (exponent < span.top)
			make_room_for_slice(net, nodes, count, 2 * (Weight) span.count + 2, width);
		add(net, numbers, (Slice){exponent - width, width});
		nfront = residual_settle(net, nodes, count);
	}
	return nfront;
}

#endif
