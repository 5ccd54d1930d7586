/* Finds the least value, and then the cactus of the cuts that have it. */
#include "base/container/union_find.h"
#include "exact/connect/answers.h"
#include "exact/connect/balance.h"

typedef struct Islands
{
	SetList list;
	int *first; /* by island: its first vertex */
	ItemComparator compare;
	void *context;
} Islands;

static int
largest_first(int left, int right, void *context)
{
	const Islands *islands = context;
	int order = islands->list.sets[right].size - islands->list.sets[left].size;

	return order != 0
	           ? order
	           : islands->compare(islands->first[left], islands->first[right], islands->context);
}

/* Of those that tie for the largest, the last is left out. */
static SetList
smaller_islands(SetList list, ItemComparator compare, void *context)
{
	Islands islands = {list, NEW_ARRAY(int, list.count), compare, context};
	int *order = identity_array(list.count);
	Set *sets = NEW_ARRAY(Set, list.capacity);
	int largest = 0;

	for (int i = 0; i < list.count; i++)
		islands.first[i] = set_first_member(&list, i, compare, context);
	sort_items(order, list.count, largest_first, &islands);
	while (largest + 1 < list.count &&
	       list.sets[order[largest + 1]].size == list.sets[order[0]].size)
		largest++;
	for (int i = 0; i + 1 < list.count; i++)
		sets[i] = list.sets[order[i + (i >= largest)]];
	host_free(list.sets);
	host_free(islands.first);
	host_free(order);
	list.sets = sets;
	list.count--;
	return list;
}

static void
add_values(AllCuts *cuts, const Weighted *edges, Decimal least)
{
	const SetList *list = &cuts->sides.list;
	Boundary boundary = cuts->rounded ? boundary_create(&edges->network) : (Boundary){0};

	cuts->sides.numbers = NEW_ZEROED(SetNumbers, cuts->sides.capacity = list->count);
	for (int i = 0; i < list->count; i++)
	{
		host_tick_at(i);
		cuts->sides.numbers[i].value =
			cuts->rounded
				? true_cut_value(edges, &boundary, set_members(list, i), list->sets[i].size)
				: least;
	}
	boundary_destroy(&boundary);
}

AllCuts
all_cuts(Weighted *edges, int most, ItemComparator compare, void *context, Engine engine)
{
	Minimizers least =
		true_minimize(edges, false, family_create(edges->network.nvertices, NULL, false), engine);
	AllCuts cuts = {0};

	if (least.sets.count == 0)
		return cuts;

	/* The minimal sets of value 0 are the components. */
	cuts.disconnected = least.value.mantissa == 0;
	if (cuts.disconnected)
	{
		cuts.sides.list = smaller_islands(least.sets, compare, context);
		cuts.count = cuts.sides.list.count;
		cuts.sides.list.count = LESSER(cuts.sides.list.count, most);
	}
	else
	{
		Cactus cactus = cactus_build(&edges->network, least.sets.sets[0].value.whole);

		cuts.sides.list = most_balanced_sides(&cactus, most, compare, context);
		cuts.count = cactus_count(&cactus);
		cuts.rounded = least.rounded;
		host_free(cactus.order);
		buckets_free(&cactus.runs);
		set_list_free(&least.sets);
	}
	add_values(&cuts, edges, least.value);
	return cuts;
}
