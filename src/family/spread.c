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
	Member *members; /* by element */

	/* If `high` and `low` are ranks: the numbers, the element at each rank, and the bound. */
	const DecimalList *numbers;
	int *ranked[2];
	Bound bound;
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

static bool
fits_window(const SpreadTerm *spread, Wide highest, Wide lowest)
{
	if (highest == SPREAD_ABSENT || lowest == -SPREAD_ABSENT)
		return true;
	if (spread->numbers == NULL)
		return highest - lowest <= spread->base.limit;

	Decimal high = decimal_list_get(&spread->numbers[0], spread->ranked[0][(int) highest]);
	Decimal low = decimal_list_get(&spread->numbers[1], spread->ranked[1][(int) lowest]);
	Decimal width = decimal_subtract(&high, &low);
	bool fits = is_within_most(&spread->bound, spread->base.part, &width);

	decimal_free(&width);
	return fits;
}

static void
widen(const SpreadTerm *spread, SpreadState *state, int element)
{
	Wide high = spread->high[element];
	Wide low = spread->low[element];
	bool raises = !state->started || high > state->highest;
	bool lowers = !state->started || low < state->lowest;
	Wide highest = raises ? high : state->highest;
	Wide lowest = lowers ? low : state->lowest;
	bool fits = !(raises || lowers) || fits_window(spread, highest, lowest);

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
	SpreadTerm term = {
		{.ops = &spread_ops, .limit = limit}, high, low, NEW_ARRAY(Member, nelements)};

	return host_copy(&term, 1, sizeof(term));
}

Term *
spread_of_decimals(const DecimalList *numbers, const Bound *bound, Wide **ranks)
{
	int n = (int) numbers[0].count;
	int *ranked[2];

	for (int side = 0; side < 2; side++)
	{
		ranked[side] = identity_array(n);
		ranks[side] = NEW_ARRAY(Wide, n);
		sort_items(ranked[side], n, decimal_list_compare, (void *) &numbers[side]);
		for (int rank = 0; rank < n; rank++)
		{
			const int *at = &ranked[side][rank];
			bool is_tied =
				rank > 0 && decimal_list_compare(at[-1], at[0], (void *) &numbers[side]) == 0;

			host_tick(2);
			ranks[side][at[0]] = is_tied ? ranks[side][at[-1]] : rank;
		}
	}

	SpreadTerm *spread = (SpreadTerm *) spread_term(ranks[0], ranks[1], n, 0);

	spread->numbers = host_copy(numbers, 2, sizeof(DecimalList));
	memcpy(spread->ranked, ranked, sizeof(ranked));
	spread->bound = *bound;
	if (bound->nparts > 0)
		spread->base.limit_by_part = NEW_ZEROED(Wide, bound->nparts + 1);
	return &spread->base;
}

const Wide *
spread_lows(const Term *term)
{
	return term->ops == &spread_ops ? ((const SpreadTerm *) term)->low : NULL;
}
