/*
 * Picks the feasible extreme sets out of nested candidates, from the inside out.
 *
 * The least cut among a set's subsets is that of an extreme set, so a candidate is
 * extreme exactly when it beats the candidates and single vertices inside it. Each
 * candidate reads only its outermost parts, so the pass is linear.
 */
#include "exact/extreme/candidates.h"

#define NO_SET (-1)

/* The largest candidate so far that starts at a position, or the single vertex there. */
typedef struct Outermost
{
	VertexGroup group;
	Weight least;  /* among its subsets, itself included */
	int first_set; /* a list of the kept sets in it that have no parent yet */
	int last_set;
} Outermost;

/* While a set has no parent, its `parent` entry links it to the next such set. */
static void
absorb(Family *family, ExtremeSets *result, Outermost *into, Outermost *from)
{
	group_merge(family, &into->group, &from->group);
	into->least = LESSER(into->least, from->least);
	if (from->first_set == NO_SET)
		return;
	if (into->first_set == NO_SET)
		into->first_set = from->first_set;
	else
		result->parent[into->last_set] = from->first_set;
	into->last_set = from->last_set;
}

static void
assign_parent(ExtremeSets *result, const Outermost *outermost, int parent)
{
	for (int set = outermost->first_set; set != NO_SET;)
	{
		int next = result->parent[set];

		host_tick(1);
		result->parent[set] = parent;
		set = next;
	}
}

static void
judge_span(Family *family, ExtremeSets *result, Outermost *parts, Span span)
{
	Outermost *whole = &parts[span.start];

	while (whole->group.size < span.size)
	{
		host_tick(1);
		absorb(family, result, whole, &parts[span.start + whole->group.size]);
	}
	if (span.size < 2 || span.value >= whole->least || !family_admits(family, &whole->group))
		return;

	int set = result->list.count++;

	result->list.sets[set] =
		(Set){.value.whole = span.value, .start = span.start, .size = span.size};
	result->inner[set] = whole->least;
	result->parent[set] = NO_SET;
	assign_parent(result, whole, set);
	whole->least = span.value;
	whole->first_set = whole->last_set = set;
}

ExtremeSets
nest_candidates(Candidates *candidates, const Weight *degree, Family *family)
{
	int n = family->nelements;
	int count = candidates->count;
	Outermost *parts = NEW_ARRAY(Outermost, n);
	Keyed *by_size = NEW_ARRAY(Keyed, count);
	ExtremeSets result = {.list = {.sets = NEW_ARRAY(Set, count),
	                               .capacity = count,
	                               .members = candidates->order,
	                               .nmembers = n,
	                               .member_capacity = n},
	                      .parent = NEW_ARRAY(int, count),
	                      .inner = NEW_ARRAY(Wide, count)};

	for (int at = 0; at < n; at++)
	{
		int element = candidates->order[at];

		host_tick_at(at);
		parts[at] = (Outermost){group_of(element), degree[element], NO_SET, NO_SET};
	}
	for (int i = 0; i < count; i++)
		by_size[i] = (Keyed){candidates->spans[i].size, i};
	sort_keyed(by_size, count);
	for (int i = 0; i < count && n > 0; i++)
		judge_span(family, &result, parts, candidates->spans[by_size[i].item]);

	/* The largest candidate is the whole set. */
	if (n > 0)
	{
		assign_parent(&result, &parts[0], NO_SET);
		group_forget(family, &parts[0].group);
	}
	host_free(parts);
	host_free(by_size);
	host_free(candidates->spans);
	return result;
}
