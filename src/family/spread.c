/* Windows: max(a) - min(b) <= c. The window is satisfied while either side has no member. */
#include "core/host.h"
#include "family/terms.h"

typedef struct SpreadTerm
{
	Term base;
	const Wide *high;
	const Wide *low;
	Wide limit;
} SpreadTerm;

typedef struct SpreadState
{
	bool started;
	Wide highest;
	Wide lowest;
} SpreadState;

static bool
spread_add(Term *term, void *opaque, int element)
{
	const SpreadTerm *spread = (const SpreadTerm *) term;
	SpreadState *state = opaque;

	if (!state->started)
		*state = (SpreadState){true, SPREAD_ABSENT, -SPREAD_ABSENT};
	state->highest = GREATER(state->highest, spread->high[element]);
	state->lowest = LESSER(state->lowest, spread->low[element]);
	return state->highest == SPREAD_ABSENT || state->lowest == -SPREAD_ABSENT ||
	       state->highest - state->lowest <= spread->limit;
}

static const TermOps spread_ops = {.state_size = sizeof(SpreadState), .add = spread_add};

Term *
spread_term(const Wide *high, const Wide *low, Wide limit)
{
	SpreadTerm term = {{.ops = &spread_ops}, high, low, limit};

	return host_copy(&term, 1, sizeof(term));
}
