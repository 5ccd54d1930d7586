/*
 * A maximum-adjacency ordering: visit next the vertex most attached to those visited (Nagamochi and
 * Ibaraki; Rizzi for other objectives). No set of value under a vertex's key
 * separates it from its predecessor, so the two merge when the key reaches the cap.
 *
 * Keys at the cap wait in a plain queue, and the key queue hears of the others only
 * when that queue runs dry. On most graphs the ordering is then a breadth-first search.
 * The objective visits each vertex that it is handed and raises its neighbours' keys.
 */
#include "exact/engine/ordering.h"

Ordering
ordering_start(Search *search, const Weight *value, const Weight *sink_keys)
{
	int n = search->sink;

	Ordering ordering = {.search = search,
	                     .value = value,
	                     .cap = search->threshold,
	                     .key = NEW_ZEROED(Weight, n + 1),
	                     .order = NEW_ARRAY(int, n + 1),
	                     .gathered = NEW_ARRAY(Weight, n),
	                     .risen = NEW_ARRAY(int, n + 1),
	                     .by_key = key_queue_create(n, search->threshold)};

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		if (search->parent[v] == search->sink)
			ordering_sink(&ordering, v);
		else if (sink_keys != NULL && sink_keys[v] > 0)
			ordering_raise(&ordering, v, sink_keys[v]);
	}
	return ordering;
}

void
ordering_sink(Ordering *ordering, int vertex)
{
	ordering->key[vertex] = ordering->cap;
	ordering->order[ordering->nqueued++] = vertex;
}

int
ordering_next_sunk(Ordering *ordering)
{
	if (ordering->nvisited == ordering->nqueued)
		return -1;

	int vertex = ordering->order[ordering->nvisited++];

	search_merge(ordering->search, ordering->search->sink, vertex);
	ordering->nsunk++;
	return vertex;
}

/* A full list has missed some, and has paid for a pass over all the keys. */
static void
report_risen_keys(Ordering *ordering)
{
	int n = ordering->search->sink;

	if (ordering->nrisen == n)
	{
		ordering->nrisen = 0;
		for (int v = 0; v < n; v++)
		{
			host_tick_at(v);
			if (ordering_is_open(ordering, v) && ordering->key[v] > 0)
				ordering->risen[ordering->nrisen++] = v;
		}
	}
	key_queue_update(ordering->by_key, ordering->risen, ordering->nrisen, ordering->key);
	ordering->nrisen = 0;
}

/* Any vertex may go first. A heavy one is likely to have neighbours to merge with. */
static int
heaviest_open_vertex(const Ordering *ordering)
{
	int heaviest = -1;

	for (int v = 0; v < ordering->search->sink; v++)
	{
		host_tick_at(v);
		if (ordering_is_open(ordering, v) &&
		    (heaviest < 0 || ordering->value[v] > ordering->value[heaviest]))
			heaviest = v;
	}
	return heaviest;
}

static int
most_attached_vertex(Ordering *ordering)
{
	report_risen_keys(ordering);

	int vertex = key_queue_pop(ordering->by_key, ordering->key);

	if (vertex >= 0)
		return vertex;
	if (ordering->nvisited == ordering->nsunk)
		return heaviest_open_vertex(ordering);
	while (!ordering_is_open(ordering, ordering->next_unattached))
		host_tick_at(ordering->next_unattached++);
	return ordering->next_unattached;
}

int
ordering_next(Ordering *ordering)
{
	Search *search = ordering->search;
	int at = ordering->nvisited;
	int vertex;

	if (at == search->sink)
		return -1;
	if (at < ordering->nqueued)
	{
		vertex = ordering->order[at];
		search_merge(search, at == 0 ? search->sink : ordering->order[at - 1], vertex);
	}
	else
	{
		vertex = most_attached_vertex(ordering);
		ordering->order[ordering->nqueued++] = vertex;
	}
	ordering->gathered[at] = ordering->key[vertex];
	ordering->key[vertex] = ordering->cap;
	ordering->nvisited++;
	return vertex;
}

/*
 * Without this, a path whose weights rise slowly would lower the bound by one step
 * a round. Of the suffixes that beat the bound and every shorter suffix, the longer
 * are the better and the less likely to be feasible, so a binary search finds the best.
 */
void
ordering_offer_suffixes(Ordering *ordering, Weight *change)
{
	Search *search = ordering->search;
	int n = search->sink;
	int *starts = ordering->risen;
	int nstarts = 0;
	int size = 0;
	Weight value = 0;
	Weight best = search->bound;

	for (int at = n - 1; at >= ordering->nsunk; at--)
	{
		host_tick_at(at);
		value -= change[at];
		change[at] = value;
		search->nties += value == search->bound && search_may_drop_ties(search);
		if (size <= search->family->max_size)
			size += search->groups[ordering->order[at]].size;
		if (value < best && size <= search->family->max_size)
		{
			best = value;
			starts[nstarts++] = at;
		}
	}
	for (int low = 0, high = nstarts - 1, probe = high; low <= high; probe = low + (high - low) / 2)
	{
		int at = starts[probe];

		if (search_offer(search, ordering->order + at, n - at, change[at]))
			low = probe + 1;
		else
			high = probe - 1;
	}
}

void
ordering_end(Ordering *ordering)
{
	key_queue_destroy(ordering->by_key);
	host_free(ordering->key);
	host_free(ordering->order);
	host_free(ordering->gathered);
	host_free(ordering->risen);
}
