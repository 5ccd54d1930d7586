/* Fixes the sides that need no flow, has a flow decide the rest, and lists the cut. */
#include "exact/flow/bottleneck.h"

#include "exact/flow/arcs.h"

static Bottleneck
uncuttable_path(const Arcs *arcs, int node, const int *came_from)
{
	Bottleneck found = {.path = NEW_ARRAY(int, arcs->nnodes >> arcs->shift)};

	for (; node != NO_NODE; node = came_from[node])
	{
		host_tick(1);
		if (found.path_length == 0 || found.path[found.path_length - 1] != node >> arcs->shift)
			found.path[found.path_length++] = node >> arcs->shift;
	}
	return found;
}

/* About the total in units of 10^last. For small integers a bound will do, and saves a pass. */
static double
rough_total(const ArcGroup *group, int last)
{
	const DecimalList *list = &group->capacities;
	size_t count = group->pins != NULL ? (size_t) group->count : list->count;
	double bound = (double) GREATER(group->bits, 1) * (double) count;

	if (list->exponents == NULL && last == 0 && group->bits >= 0 &&
	    bound < (double) WEIGHT_LIMIT / 1024)
		return bound;
	return decimal_list_rough_units(list, NULL, count, last);
}

static void
settle_in_fitting_numbers(Arcs *arcs)
{
	const ArcGroup *end = arcs->groups + arcs->ngroups;
	Span span = {1, 0, (int64_t) arcs->count + arcs->nnodes};
	double total = 0;

	for (const ArcGroup *group = arcs->groups; group < end; group++)
	{
		int exponent = decimal_list_exponent(&group->capacities);

		span.last = LESSER(span.last, exponent);
	}
	for (const ArcGroup *group = arcs->groups; group < end; group++)
		total += rough_total(group, span.last);
	if (total < (double) WIDE_LIMIT / 8)
	{
		(total < (double) WEIGHT_LIMIT / 8 ? settle_sides : settle_sides_wide)(arcs, span, true);
		return;
	}
	for (const ArcGroup *group = arcs->groups; group < end; group++)
	{
		int magnitude = decimal_list_magnitude(&group->capacities, INT_MAX);

		span.top = GREATER(span.top, magnitude);
	}
	settle_sides_wide(arcs, span, false);
}

static Bottleneck
leaving_arcs(const Arcs *arcs)
{
	const char *side = arcs->side;
	Bottleneck found = {0};
	size_t room = 0;

	for (int g = 0; g < arcs->ngroups; g++)
	{
		const ArcGroup group = arcs->groups[g];

		for (int i = 0; i < group.count; i++)
		{
			int tail = arc_end(&group, i, 0);
			int head = arc_end(&group, i, 1);

			host_tick_at(i);
			if (side[tail] != SIDE_SOURCES || side[head] == SIDE_SOURCES ||
			    arc_sign(&group, i) == 0)
				continue;
			ASSERT(arc_sign(&group, i) > 0);
			RESERVE(found.arcs, room, found.narcs + 1);
			found.arcs[found.narcs++] =
				(CutArc){group.pins != NULL ? i : NO_EDGE, tail >> group.shift, head >> group.shift,
			             decimal_list_get_or_one(&group.capacities, i)};
		}
	}
	return found;
}

static void
add_group(Arcs *arcs, ArcGroup group, const DecimalList *capacities)
{
	int64_t bits = 0;

	if (capacities == NULL)
		return;
	group.capacities = *capacities;
	for (size_t i = 0; i < group.capacities.count; i++)
	{
		host_tick_at(i);
		bits |= group.capacities.mantissas[i];
	}
	group.bits = bits;
	group.shift = arcs->shift;
	group.first = arcs->count;
	arcs->count += group.count;
	arcs->groups[arcs->ngroups++] = group;
}

static Arcs
arcs_of(const Directed *input)
{
	const Network *network = &input->edges->network;
	int shift = input->passage != NULL;
	Arcs arcs = {{input->sources, input->sinks}, shift, input->nvertices << shift};
	ArcGroup vertices = {.count = input->nvertices};

	for (int end = 0; end < 2; end++)
		vertices.lone[end] = arcs.terminals[end].count == 1 ? arcs.terminals[end].vertices[0] : -1;
	add_group(&arcs, (ArcGroup){network->nedges, network->pins, 0}, &input->edges->weights);
	add_group(&arcs, (ArcGroup){network->nedges, network->pins, 1}, input->backward);
	add_group(&arcs, vertices, input->passage);
	arcs.side = NEW_ZEROED(char, arcs.nnodes);
	return arcs;
}

Bottleneck
find_bottleneck(const Directed *input)
{
	if (input->nvertices > NETWORK_MAX_PINS)
		host_fail("the input has more than a billion vertices");

	Arcs arcs = arcs_of(input);
	int *came_from = NEW_ARRAY(int, arcs.nnodes);
	int source = fix_sides(&arcs, came_from);
	Bottleneck found = {0};

	if (source != NO_NODE)
		found = uncuttable_path(&arcs, source, came_from);
	host_free(came_from);
	if (source == NO_NODE)
	{
		if (memchr(arcs.side, SIDE_OPEN, arcs.nnodes) != NULL)
			settle_in_fitting_numbers(&arcs);
		found = leaving_arcs(&arcs);
	}
	host_free(arcs.side);
	return found;
}
