/*
 * The residual network of a directed problem. Flow runs from the sinks against the arcs, so the
 * nodes that can still reach a deficit are the smallest side of the sources. Arcs from the sources
 * and to the sinks are only deficits and excesses.
 */
#include "base/host.h"
#include "exact/flow/arcs.h"

/* More than all the finite capacities together. */
#define AMPLE (WEIGHT_LIMIT / 4)

/* In place of a slice's width. */
#define ALL_DIGITS 0

#define PREFETCH_DISTANCE 16

/* Unless vertices are split, one link serves both ways of an edge. */
static inline int
count_link_groups(const Arcs *arcs)
{
	return arcs->shift == 0 ? 1 : arcs->ngroups;
}

static inline bool
is_link(const char *side, const ArcGroup *group, int index, int tail, int head)
{
	return (side[tail] | side[head]) == SIDE_OPEN &&
	       (group->shift == 0 || arc_sign(group, index) != 0);
}

static Residual
lay_out(const Arcs *arcs)
{
	const char *side = arcs->side;
	int n = arcs->nnodes;
	ResidualNode *nodes = NEW_ZEROED(ResidualNode, n + 1);
	int *degree = NEW_ZEROED(int, n + 1);
	int64_t total = 0;

	for (int g = 0; g < count_link_groups(arcs); g++)
	{
		const ArcGroup group = arcs->groups[g];

		for (int i = 0; i < group.count; i++)
		{
			int tail = arc_end(&group, i, 0);
			int head = arc_end(&group, i, 1);

			host_tick_at(i);
			if (!is_link(side, &group, i, tail, head))
				continue;
			degree[tail]++;
			degree[head]++;
		}
	}
	for (int node = 0; node <= n; total += degree[node++])
	{
		host_tick_at(node);
		if (total > INT_MAX)
			host_fail("the input has more than a billion arcs");
		nodes[node].first = (int) total;
	}

	ResidualArc *links = NEW_ZEROED(ResidualArc, total);

	return (Residual){n, nodes, links, NEW_ZEROED(int, n), degree};
}

static inline __attribute__((always_inline)) Weight
with_capacity(Weight spare, const ArcGroup *group, int index, Slice slice)
{
	int sign = arc_sign(group, index);

	if (sign <= 0)
		return sign < 0 ? AMPLE : spare;
	if (slice.width == ALL_DIGITS)
		return spare + units_at(&group->capacities, index, slice.exponent);

	Decimal number = decimal_list_get_or_one(&group->capacities, index);

	return spare + (Weight) decimal_digits(&number, slice.exponent, slice.width);
}

static void
add_end(Residual *net, const char *side, const ArcGroup *group, int index, Slice slice)
{
	int tail = arc_end(group, index, 0);
	int head = arc_end(group, index, 1);

	if (side[tail] == SIDE_SOURCES && side[head] == SIDE_OPEN)
		net->nodes[head].excess -= with_capacity(0, group, index, slice);
	else if (side[tail] == SIDE_OPEN && side[head] == SIDE_SINKS)
		net->nodes[tail].excess += with_capacity(0, group, index, slice);
}

/* `back` is the group of the other way, if it shares the links. */
static inline __attribute__((always_inline)) void
add_group(Residual *net, const char *side, const ArcGroup *given, const ArcGroup *back, Slice slice)
{
	const ArcGroup group = *given;
	ResidualArc *links = net->arcs;
	int *next = net->next;

	for (int i = 0; i < group.count; i++)
	{
		int tail = arc_end(&group, i, 0);
		int head = arc_end(&group, i, 1);

		host_tick_at(i);
		for (int end = 0; end < 2 && i + PREFETCH_DISTANCE < group.count; end++)
			__builtin_prefetch(&links[next[arc_end(&group, i + PREFETCH_DISTANCE, end)]], 1);
		if (!is_link(side, &group, i, tail, head))
		{
			if (side[tail] == side[head])
				continue;
			add_end(net, side, given, i, slice);
			if (back != NULL)
				add_end(net, side, back, i, slice);
			continue;
		}

		int from_head = next[head]++;
		int from_tail = next[tail]++;
		Weight against = slice.width != ALL_DIGITS ? links[from_head].spare : 0;
		Weight along = slice.width != ALL_DIGITS ? links[from_tail].spare : 0;

		against = with_capacity(against, &group, i, slice);
		along = back != NULL ? with_capacity(along, back, i, slice) : along;
		links[from_head] = (ResidualArc){against, tail, from_tail, along > 0};
		links[from_tail] = (ResidualArc){along, head, from_head, against > 0};
	}
}

/* Inlined, so that the usual case has no code for slices in its loop. */
static inline __attribute__((always_inline)) void
add_capacities(Residual *net, const void *numbers, Slice slice)
{
	const Arcs *arcs = numbers;
	const ArcGroup *back = count_link_groups(arcs) < arcs->ngroups ? &arcs->groups[1] : NULL;

	for (int node = 0; node < arcs->nnodes; node++)
	{
		host_tick_at(node);
		net->next[node] = net->nodes[node].first;
	}
	for (int g = 0; g < count_link_groups(arcs); g++)
		add_group(net, arcs->side, &arcs->groups[g], back, slice);
}

static void
add_slice(Residual *net, const void *arcs, Slice slice)
{
	add_capacities(net, arcs, slice);
}

void
PER_WIDTH(settle_sides)(Arcs *arcs, Span span, bool fits)
{
	Residual net = lay_out(arcs);
	int *open = NEW_ARRAY(int, arcs->nnodes);
	int nopen = 0;

	for (int node = 0; node < arcs->nnodes; node++)
	{
		host_tick_at(node);
		if (arcs->side[node] == SIDE_OPEN)
			open[nopen++] = node;
	}
	if (fits)
		add_capacities(&net, arcs, (Slice){span.last, ALL_DIGITS});

	int nfront = fits ? residual_settle(&net, open, nopen)
	                  : settle_in_slices(&net, open, nopen, span, add_slice, arcs);

	for (int i = 0; i < nfront; i++)
	{
		host_tick_at(i);
		arcs->side[open[i]] = SIDE_SOURCES;
	}
	residual_destroy(&net);
	host_free(open);
}
