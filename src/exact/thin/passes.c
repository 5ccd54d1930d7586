/*
 * A pass that overflows still leaves merges, which make the next one's edges fewer. Where it leaves
 * few, the bound is halved: the least cut is often far under the least degree, and the caller can
 * see from the answer whether it was.
 */
#include "exact/thin/passes.h"

#include "base/host.h"
#include "exact/thin/thinner.h"

/* A pass is repeated if it merged one class in this many, or doubled the merges. */
#define PROGRESS_RATIO 16

#define MAX_HALVINGS 16
#define HALVED_DIGITS 4

static Decimal
about_half(const Decimal *number)
{
	Decimal half = {.exponent = decimal_magnitude(number) - HALVED_DIGITS};

	decimal_to_units(number, half.exponent, &half.mantissa);
	half.mantissa /= 2;
	return half;
}

bool
thin_in_passes(const EdgeStream *stream, Decimal *bound, int max_edges, Weighted *graph)
{
	Thinner *thinner = &(Thinner){0};
	const Weighted *edges;

	for (int nhalvings = 0; nhalvings <= MAX_HALVINGS;)
	{
		int nclasses = stream->nvertices + 1 - thinner->nmerges;
		int merges_wanted =
			thinner->nmerges + LESSER(nclasses / PROGRESS_RATIO, thinner->nmerges) + 1;

		host_progress("thinning", (double) thinner->nmerges / (stream->nvertices + 1), NULL);
		thinner_start(thinner, *bound, max_edges);
		for (int64_t batch = 0; (edges = stream_batch(stream, batch)) != NULL; batch++)
			thinner_add(thinner, edges, stream->nvertices);
		thinner_end_pass(thinner);
		if (thinner_is_complete(thinner))
		{
			*graph = thinner_take_graph(thinner);
			graph->network.nvertices = stream->nvertices;
			return true;
		}

		/* Under a bound of 0 no edge is kept, so an overflow means that it is positive. */
		if (thinner->nmerges < merges_wanted)
		{
			*bound = about_half(bound);
			nhalvings++;
		}
	}
	thinner_destroy(thinner);
	return false;
}
