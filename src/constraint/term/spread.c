/*
 * Windows: max(a) - min(b) <= c. The window is satisfied while either side has no member.
 *
 * A set keeps its members in two pairing heaps (Fredman, Sedgewick, Sleator and Tarjan), so one
 * joins in O(1) and leaves in amortized O(log n), with no memory of the set's own.
 */
#include "base/container/union_find.h"
#include "base/store/parcel.h"
#include "constraint/term/terms.h"

/* Each link is one more than an element, or 0 for none. */
typedef struct HeapNode
{
	int child;
	int next;     /* sibling */
	int previous; /* sibling, or for a first child its parent */
} HeapNode;

/* One end of the window. */
typedef struct End
{
	const Wide *values; /* by element */
	HeapNode *nodes;    /* by link */
	bool is_high;
} End;

typedef struct SpreadTerm
{
	Term base;
	End high;
	End low;

	/* If the ends' values are ranks: the numbers, the element at each rank, and the bound. */
	const DecimalList *numbers;
	int *ranked[2];
	Bound bound;
} SpreadTerm;

typedef struct SpreadState
{
	int highest; /* the root of a heap, as is `lowest` */
	int lowest;
	bool is_too_wide;
} SpreadState;

/* Of two roots, the outer becomes the parent of the other. Node 0 takes the writes to no node. */
static inline int
meld(const End *end, int one, int other)
{
	if (one == 0 || other == 0)
		return one + other;

	HeapNode *nodes = end->nodes;
	bool keeps_first = end->is_high ? end->values[one - 1] >= end->values[other - 1]
	                                : end->values[one - 1] <= end->values[other - 1];
	int root = keeps_first ? one : other;
	int child = keeps_first ? other : one;

	nodes[child].next = nodes[root].child;
	nodes[child].previous = root;
	nodes[nodes[root].child].previous = child;
	nodes[root].child = child;
	return root;
}

static inline int
heap_with(const End *end, int root, int link)
{
	end->nodes[link] = (HeapNode){0};
	return meld(end, root, link);
}

/* Melds siblings in pairs, and then the pairs from the last to the first. */
static int
meld_siblings(const End *end, int first)
{
	HeapNode *nodes = end->nodes;
	int pairs = 0;
	int root = 0;

	while (first != 0)
	{
		int second = nodes[first].next;
		int rest = second != 0 ? nodes[second].next : 0;
		int pair = meld(end, first, second);

		host_tick(2);
		nodes[pair].next = pairs;
		pairs = pair;
		first = rest;
	}
	for (int rest; pairs != 0; pairs = rest)
	{
		rest = nodes[pairs].next;
		root = meld(end, root, pairs);
	}
	return root;
}

static int
heap_without(const End *end, int root, int link)
{
	HeapNode *nodes = end->nodes;
	HeapNode node = nodes[link];

	if (link == root)
		return meld_siblings(end, node.child);
	*(nodes[node.previous].child == link ? &nodes[node.previous].child
	                                     : &nodes[node.previous].next) = node.next;
	nodes[node.next].previous = node.previous;
	return meld(end, root, meld_siblings(end, node.child));
}

static bool
fits_window(const SpreadTerm *spread, const SpreadState *state)
{
	if (state->highest == 0)
		return true;

	Wide highest = spread->high.values[state->highest - 1];
	Wide lowest = spread->low.values[state->lowest - 1];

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

/* Exact numbers are costly to compare, so the verdict stands until an end changes. */
static bool
set_ends(const SpreadTerm *spread, SpreadState *state, int highest, int lowest)
{
	if (highest != state->highest || lowest != state->lowest)
	{
		*state = (SpreadState){highest, lowest};
		state->is_too_wide = !fits_window(spread, state);
	}
	return !state->is_too_wide;
}

static bool
spread_add(Term *term, void *opaque, int element)
{
	const SpreadTerm *spread = (const SpreadTerm *) term;
	SpreadState *state = opaque;

	return set_ends(spread, state, heap_with(&spread->high, state->highest, element + 1),
	                heap_with(&spread->low, state->lowest, element + 1));
}

static bool
spread_remove(Term *term, void *opaque, int element)
{
	const SpreadTerm *spread = (const SpreadTerm *) term;
	SpreadState *state = opaque;

	return set_ends(spread, state, heap_without(&spread->high, state->highest, element + 1),
	                heap_without(&spread->low, state->lowest, element + 1));
}

static void
spread_carry(Term *term, Parcel *parcel, int nelements)
{
	SpreadTerm *spread = (SpreadTerm *) term;
	bool has_numbers = CARRY_RECORDS(parcel, spread->numbers, 2);

	for (int side = 0; side < 2; side++)
	{
		End *end = side == 0 ? &spread->high : &spread->low;

		CARRY_ARRAY(parcel, end->values, nelements);
		CARRY_ARRAY(parcel, spread->ranked[side], nelements);
		if (has_numbers)
			carry_decimal_list(parcel, &spread->numbers[side]);
		if (parcel->unpacks)
			end->nodes = NEW_ARRAY(HeapNode, nelements + 1);
	}
	carry_bound(parcel, &spread->bound);
}

static const TermOps spread_ops = {.state_size = sizeof(SpreadState),
                                   .add = spread_add,
                                   .remove = spread_remove,
                                   .carry = spread_carry,
                                   .size = sizeof(SpreadTerm)};

Term *
spread_term(const Wide *high, const Wide *low, int nelements, Wide limit)
{
	SpreadTerm term = {{.ops = &spread_ops, .limit = limit},
	                   {high, NEW_ARRAY(HeapNode, nelements + 1), true},
	                   {low, NEW_ARRAY(HeapNode, nelements + 1), false}};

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
	return term->ops == &spread_ops ? ((const SpreadTerm *) term)->low.values : NULL;
}
