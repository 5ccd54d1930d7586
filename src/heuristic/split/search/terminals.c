/* More than two parts never help, since the others can all join either terminal's. */
#include "heuristic/split/search/terminals.h"

#include "exact/flow/answers.h"

static bool
find_terminals(const SplitRequest *request, int *terminals)
{
	const Rules *rules = request->rules;
	int count = 0;

	if (rules->rest != NULL || rules->ntallies > 0 || rules->nloads != 2 ||
	    rules->limits[0] < rules->nelements - 1 || request->most < 2 || rules->nparts > 0 ||
	    request->nconstraints > 0)
		return false;
	for (int i = 0; i < rules->nelements && count <= 2; i++)
	{
		host_tick_at(i);
		if (rules_amount(rules, 1, request->by_id[i]) > 0 && count++ < 2)
			terminals[count - 1] = request->by_id[i];
	}
	return count == 2;
}

bool
has_two_terminals(const SplitRequest *request)
{
	return find_terminals(request, (int[2]){0});
}

/* An edge adds its weight to each side's value, unless it reaches outside and so is cut already. */
static Weighted
without_outside(const Weighted *edges)
{
	const Network *all = &edges->network;
	Weighted inner = {
		{all->nvertices, .pins = NEW_ARRAY(int, network_first_pin(all, all->nedges)),
	     .first_pin = all->first_pin != NULL ? NEW_ZEROED(int, all->nedges + 1) : NULL}};
	Network *kept = &inner.network;

	for (int edge = 0; edge < all->nedges; edge++)
	{
		int size = network_first_pin(all, edge + 1) - network_first_pin(all, edge);
		int first = network_first_pin(kept, kept->nedges);
		int end = first;
		Decimal weight = true_weight(edges, edge);

		host_tick(size);
		for (int at = network_first_pin(all, edge); at < network_first_pin(all, edge + 1); at++)
			if (all->pins[at] < all->nvertices)
				kept->pins[end++] = all->pins[at];
		if (end - first < 2)
			continue;
		weight = end - first == size ? decimal_add(&weight, &weight) : weight;
		decimal_list_append(&inner.weights, &weight);
		kept->nedges++;
		if (kept->first_pin != NULL)
			kept->first_pin[kept->nedges] = end;
	}
	return inner;
}

Assignment
split_two_terminals(const SplitRequest *request)
{
	int terminals[2];

	if (request->edges->whole == NULL || !find_terminals(request, terminals))
		return (Assignment){0};

	Weighted inner = without_outside(request->edges->whole);
	ValuedSets side = flow_separate(&(FlowInput){&inner, true}, (Chosen){&terminals[0], 1},
	                                (Chosen){&terminals[1], 1});
	Assignment split = {NEW_ZEROED(int, request->rules->nelements), 2, true};

	for (size_t i = 0; i < side.list.nmembers; i++)
		split.part[side.list.members[i]] = 1;
	valued_sets_free(&side);
	return split;
}
