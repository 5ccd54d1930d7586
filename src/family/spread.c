/* Windows: max(a) - min(b) <= c. The window is satisfied while either side has no member. */
#include "core/union_find.h"
#include "family/terms.h"

/* Each state lists its members, to find its bounds again when the last one at a bound leaves. */
typedef struct Member
{
	int next; /* one more than an element, as is `previous`; 0 at the ends */
	int previous;
	bool is_outlier;
} Member;

typedef struct SpreadTerm
{
	Term base;
	const Wide *high;
	const Wide *low;
	Wide limit;
	Member *members; /* by element */
} SpreadTerm;

/* An outlier would have widened the window too far. It moves no bound, so it leaves at no cost. */
typedef struct SpreadState
{
	Wide highest;
	Wide lowest;
	bool started;
	int nhighest; /* the members at the bound; with none, it may be too wide */
	int nlowest;
	int noutliers;
	int first;
} SpreadState;

static void
widen(const SpreadTerm *spread, SpreadState *state, int element)
{
	Wide high = spread->high[element];
	Wide low = spread->low[element];
	bool raises = !state->started || high > state->highest;
	bool lowers = !state->started || low < state->lowest;
	Wide highest = raises ? high : state->highest;
	Wide lowest = lowers ? low : state->lowest;
	bool fits =
		highest == SPREAD_ABSENT || lowest == -SPREAD_ABSENT || highest - lowest <= spread->limit;

	spread->members[element].is_outlier = !fits;
	state->noutliers += !fits;
	if (!fits)
		return;
	state->started = true;
	state->highest = highest;
	state->lowest = lowest;
	state->nhighest = raises ? 1 : state->nhighest + (high == highest);
	state->nlowest = lowers ? 1 : state->nlowest + (low == lowest);
}

/* Bounds that are too wide matter only once they have made an outlier. */
static bool
is_within(const SpreadTerm *spread, SpreadState *state)
{
	if (state->noutliers == 0 || !state->started || (state->nhighest > 0 && state->nlowest > 0))
		return state->noutliers == 0;
	*state = (SpreadState){.first = state->first};
	for (int outliers = 0; outliers < 2; outliers++)
		for (int at = state->first; at > 0; at = spread->members[at - 1].next)
		{
			host_tick(1);
			if (spread->members[at - 1].is_outlier == outliers)
				widen(spread, state, at - 1);
		}
	return state->noutliers == 0;
}

static bool
spread_add(Term *term, void *opaque, int element)
{
	const SpreadTerm *spread = (const SpreadTerm *) term;
	SpreadState *state = opaque;

	spread->members[element] = (Member){state->first};
	if (state->first > 0)
		spread->members[state->first - 1].previous = element + 1;
	state->first = element + 1;
	widen(spread, state, element);
	return is_within(spread, state);
}

static bool
spread_remove(Term *term, void *opaque, int element)
{
	const SpreadTerm *spread = (const SpreadTerm *) term;
	SpreadState *state = opaque;
	Member member = spread->members[element];

	*(member.previous > 0 ? &spread->members[member.previous - 1].next : &state->first) =
		member.next;
	if (member.next > 0)
		spread->members[member.next - 1].previous = member.previous;
	if (member.is_outlier)
		return --state->noutliers == 0;
	state->nhighest -= spread->high[element] == state->highest;
	state->nlowest -= spread->low[element] == state->lowest;
	return is_within(spread, state);
}

static const TermOps spread_ops = {
	.state_size = sizeof(SpreadState), .add = spread_add, .remove = spread_remove};

Term *
spread_term(const Wide *high, const Wide *low, int nelements, Wide limit)
{
	SpreadTerm term = {{.ops = &spread_ops}, high, low, limit, NEW_ARRAY(Member, nelements)};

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
