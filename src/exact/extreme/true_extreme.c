/* Weights that outspan the solver are taken a band of scales at a time, as in true_cuts.c. */
#include "exact/extreme/true_extreme.h"

#include "exact/extreme/extreme.h"

/* Whether a vertex or an extreme set is too cheap for the scale. */
static bool
has_untrusted_value(const Network *network, const SetList *sets, Scale scale)
{
	Wide *degree = NEW_ZEROED(Wide, network->nvertices);
	bool found = false;

	for (int pin = 0; pin < 2 * network->nedges; pin++)
	{
		host_tick_at(pin);
		if (network->pins[pin] < network->nvertices)
			degree[network->pins[pin]] += network->wide_weights[pin / 2];
	}
	for (int i = 0; i < network->nvertices + sets->count; i++)
	{
		Wide value = i < sets->count ? sets->sets[i].value.whole : degree[i - sets->count];

		host_tick_at(i);
		found |= needs_finer_scale(scale, value);
	}
	host_free(degree);
	return found;
}

/*
 * Collects, with repeats, the sets whose margin beats the error of some band. Those are truly
 * extreme, so they nest. A set that is too cheap to be sure of in one band holds a vertex or
 * an extreme set of that band that is no dearer, and so the next band comes.
 */
static SetList
collect_by_bands(Weighted *edges, Scale scale, Family *family, Engine engine)
{
	SetList sure = {0};

	for (;;)
	{
		ExtremeSets band = extreme_sets(&edges->network, family, engine);
		Wide cap = scale.cap == NO_CAP ? WIDE_LIMIT : powers_of_ten[scale.cap - scale.exponent];
		bool last = !has_untrusted_value(&edges->network, &band.list, scale);

		for (int i = 0; i < band.list.count; i++)
		{
			const Set *set = &band.list.sets[i];
			Wide value = set->value.whole;

			host_tick(set->size);
			if (value == 0 || (value < cap && band.inner[i] - value > scale.error))
				memcpy(set_list_append(&sure, set->size, (Value){0}), set_members(&band.list, i),
				       set->size * sizeof(int));
		}
		set_list_free(&band.list);
		host_free(band.parent);
		host_free(band.inner);
		if (last)
			return sure;
		scale = weights_round(edges, weights_cap_above(edges, scale, least_trusted_value(scale)));
	}
}

static void
lower_to(Decimal *least, bool *known, const Decimal *value)
{
	if (!*known || decimals_compare(value, least) < 0)
		*least = *value;
	*known = true;
}

/* Makes `set` the parent of the outermost sets in it, and finds its values. */
static void
enclose(const Weighted *edges, Boundary *boundary, Hierarchy *hierarchy, int set, int *outermost)
{
	const int *members = set_members(&hierarchy->list, set);
	int size = hierarchy->list.sets[set].size;
	bool known = false;

	hierarchy->parent[set] = -1;
	hierarchy->value[set] = true_cut_value(edges, boundary, members, size);
	for (int i = 0; i < size; i++)
	{
		int child = outermost[members[i]] - 1;

		host_tick(1);
		outermost[members[i]] = set + 1;
		if (child < 0)
		{
			Decimal degree = true_cut_value(edges, boundary, &members[i], 1);

			lower_to(&hierarchy->inner[set], &known, &degree);
		}
		else if (hierarchy->parent[child] < 0)
		{
			hierarchy->parent[child] = set;
			lower_to(&hierarchy->inner[set], &known, &hierarchy->value[child]);
		}
	}
}

/* From the smallest set up. One that is no larger than the set around its member is a repeat. */
static Hierarchy
nest_sets(const Weighted *edges, SetList sure)
{
	int count = sure.count;
	Hierarchy hierarchy = {sure, NEW_ARRAY(int, count), NEW_ARRAY(Decimal, count),
	                       NEW_ARRAY(Decimal, count), true};
	Boundary boundary = boundary_create(&edges->network);
	int *outermost = NEW_ZEROED(int, edges->network.nvertices); /* by vertex: a set plus one */
	Keyed *by_size = NEW_ARRAY(Keyed, count);
	SetList *list = &hierarchy.list;

	for (int i = 0; i < count; i++)
		by_size[i] = (Keyed){sure.sets[i].size, i};
	sort_keyed(by_size, count);
	list->sets = NEW_ARRAY(Set, list->capacity);
	list->count = 0;
	for (int i = 0; i < count; i++)
	{
		Set set = sure.sets[by_size[i].item];
		int around = outermost[sure.members[set.start]] - 1;

		host_tick(1);
		if (around >= 0 && list->sets[around].size == set.size)
			continue;
		list->sets[list->count] = set;
		enclose(edges, &boundary, &hierarchy, list->count++, outermost);
	}
	boundary_destroy(&boundary);
	host_free(outermost);
	host_free(by_size);
	host_free(sure.sets);
	return hierarchy;
}

Hierarchy
true_extreme_sets(Weighted *edges, Family *family, Engine engine)
{
	Scale scale = weights_scale(edges);

	if (!scale.exact)
		return nest_sets(edges, collect_by_bands(edges, scale, family, engine));

	ExtremeSets found = extreme_sets(&edges->network, family, engine);
	int count = found.list.count;
	Hierarchy hierarchy = {found.list, found.parent, NEW_ARRAY(Decimal, count),
	                       NEW_ARRAY(Decimal, count)};

	for (int set = 0; set < count; set++)
	{
		host_tick_at(set);
		hierarchy.value[set] = (Decimal){found.list.sets[set].value.whole, scale.exponent};
		hierarchy.inner[set] = (Decimal){found.inner[set], scale.exponent};
	}
	host_free(found.inner);
	return hierarchy;
}
