/* Finds the strong sets in whole units, and then each one's true value and own minimum cut. */
#include "base/graph/components.h"
#include "base/container/union_find.h"
#include "exact/connect/answers.h"
#include "exact/connect/strong.h"

/* The sets for a strength of NULL, which asks for any cut above 0, or else of 0. */
static SetList
weakest_sets(const Weighted *edges, bool connected)
{
	int n = edges->network.nvertices;
	int *all = identity_array(n);
	SetList sets = {0};

	if (connected)
		sets = connected_pieces(edges, all, n);
	else
		memcpy(set_list_append(&sets, n, (Value){0}), all, n * sizeof(int));
	host_free(all);
	return sets;
}

static SetList
find_sets(Weighted *edges, const Decimal *strength, bool *rounded)
{
	if (strength == NULL || strength->mantissa == 0)
		return weakest_sets(edges, strength == NULL);

	Scale scale = weights_scale(edges);
	Wide threshold;

	/* A weight over the strength is in no light cut, and capping it allows a finer unit. */
	if (!scale.exact)
		scale = weights_round(edges, decimal_magnitude(strength));
	*rounded = !scale.exact;

	bool is_whole = decimal_to_units(strength, scale.exponent, &threshold);

	return strong_sets(&edges->network, threshold + !is_whole);
}

/* By set: the edges inside it. A cut edge adds to the values of the sets at its ends. */
static Buckets
sort_edges(const Weighted *edges, const int *set_of, int nsets, Sum *values)
{
	const Network *graph = &edges->network;
	int *inside = NEW_ARRAY(int, graph->nedges);

	for (int edge = 0; edge < graph->nedges; edge++)
	{
		int ends[2] = {set_of[graph->pins[2 * (size_t) edge]] - 1,
		               set_of[graph->pins[2 * (size_t) edge + 1]] - 1};
		Decimal weight = true_weight(edges, edge);

		host_tick(2);
		inside[edge] = ends[0] == ends[1] ? ends[0] : -1;
		for (int end = 0; end < 2 && ends[0] != ends[1]; end++)
			if (ends[end] >= 0)
				sum_add(&values[ends[end]], &weight);
	}

	Buckets by_set = buckets_by_label(inside, graph->nedges, nsets);

	host_free(inside);
	return by_set;
}

/* `place` numbers the set's vertices from 0. */
static Minimizers
own_minimum_cut(const Weighted *edges, const int *chosen, int count, const int *place,
                Family *family, Engine engine)
{
	Weighted own = {{family->nelements, .pins = NEW_ARRAY(int, 2 * (size_t) count)}};

	for (int i = 0; i < count; i++)
	{
		const int *pins = edges->network.pins + 2 * (size_t) chosen[i];
		Decimal weight = true_weight(edges, chosen[i]);

		host_tick(2);
		network_add_edge(&own.network, place[pins[0]], place[pins[1]], 0);
		if (edges->weights.count > 0)
			decimal_list_append(&own.weights, &weight);
	}

	Minimizers least = true_minimize(&own, true, family, engine);

	set_list_free(&least.sets);
	if (least.rounded)
	{
		network_free(&own.network);
		decimal_list_free(&own.weights);
	}
	return least;
}

ValuedSets
strong_components(Weighted *edges, const Decimal *strength, Engine engine, bool *rounded)
{
	int n = edges->network.nvertices;

	if (n < 2)
		return (ValuedSets){0};

	SetList sets = find_sets(edges, strength, rounded);
	int *set_of = NEW_ZEROED(int, n); /* one more than its set */
	int *place = NEW_ARRAY(int, n);
	int nsets = 0;

	for (int i = 0; i < sets.count; i++)
	{
		if (sets.sets[i].size < 2)
			continue;
		host_tick(sets.sets[i].size);
		for (int at = 0; at < sets.sets[i].size; at++)
		{
			set_of[set_members(&sets, i)[at]] = nsets + 1;
			place[set_members(&sets, i)[at]] = at;
		}
		sets.sets[nsets++] = sets.sets[i];
	}
	sets.count = nsets;

	ValuedSets found = {sets, NEW_ARRAY(SetNumbers, nsets), nsets};
	Sum *values = NEW_ZEROED(Sum, nsets);
	Buckets inside = sort_edges(edges, set_of, nsets, values);
	Family *family = family_create(n, NULL, false);

	for (int i = 0; i < nsets; i++)
	{
		family->nelements = sets.sets[i].size;
		family->max_size = family->nelements - 1;

		Minimizers least =
			own_minimum_cut(edges, inside.items + inside.first[i],
		                    inside.first[i + 1] - inside.first[i], place, family, engine);

		found.numbers[i] = (SetNumbers){sum_finish(&values[i]), least.value};
		*rounded |= least.rounded;
	}
	buckets_free(&inside);
	host_free(values);
	host_free(set_of);
	host_free(place);
	return found;
}
