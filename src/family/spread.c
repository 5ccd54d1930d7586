/* Windows: max(a) - min(b) <= c. The window is satisfied while either side has no member. */
#include "core/union_find.h"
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

/* How many of the sorted highs are within the window that starts at `low`. */
static int
count_within(const DecimalList *highs, const int *order, const Decimal *low, const Decimal *limit,
             bool strict)
{
	int within = 0;

	for (int beyond = (int) highs->count; within < beyond;)
	{
		int middle = within + (beyond - within) / 2;
		Decimal high = decimal_list_get(highs, order[middle]);
		Decimal spread = decimal_subtract(&high, low);

		host_tick(4);
		if (decimals_compare(&spread, limit) < !strict)
			within = middle + 1;
		else
			beyond = middle;
		decimal_free(&spread);
	}
	return within;
}

void
spread_ranks(const DecimalList *highs, const DecimalList *lows, const Decimal *limit, bool strict,
             Wide **high, Wide **low)
{
	int n = (int) highs->count;
	int *order = identity_array(n);

	*high = NEW_ARRAY(Wide, n);
	*low = NEW_ARRAY(Wide, n);
	sort_items(order, n, decimal_list_compare, (void *) highs);
	for (int i = 0; i < n; i++)
	{
		Decimal start = decimal_list_get(lows, i);

		(*high)[order[i]] = i + 1;
		(*low)[i] = count_within(highs, order, &start, limit, strict);
	}
	host_free(order);
}
