/*
 * A vertex waits for its obstacle, and that for each pending vertex that would free some of it.
 * A knot is a strongly connected component of this graph that no arc leaves (Holt, "Some deadlock
 * properties of computer systems").
 *
 * Search backwards from each vertex that is not yet seen. Such a root is in a knot unless it leads
 * to a later root, and each knot has one. All of it takes linear time.
 */
#include "heuristic/moves/knots.h"

#include "base/container/union_find.h"

#define UNSEEN (-1)

/* The nodes are the vertices, and then the resources. */
typedef struct Waits
{
	int nnodes;
	int *tails;
	int *heads;
	int narcs;
	int *queue;
	Effort *effort;
} Waits;

static void
add_arc(Waits *waits, int tail, int head)
{
	waits->tails[waits->narcs] = tail;
	waits->heads[waits->narcs++] = head;
}

static Waits
waits_create(const Backlog *backlog, const int *pending)
{
	Occupancy *parts = backlog->parts;
	const MoveRequest *request = parts->request;
	size_t most = (size_t) backlog->count * (1 + 2 * parts->nledgers);
	int n = request->n;

	if (most > INT_MAX)
		host_fail("the vertices that wait times the terms are more than a billion");

	Waits waits = {n + parts->nresources, NEW_ARRAY(int, most), NEW_ARRAY(int, most),
	               .queue = NEW_ARRAY(int, n + parts->nresources), .effort = parts->effort};

	for (int i = 0; i < backlog->count; i++)
	{
		Resource obstacle = occupancy_obstacle(parts, pending[i], request->finish[pending[i]]);

		if (obstacle.ledger != NULL)
			add_arc(&waits, pending[i], n + occupancy_number(parts, obstacle, true));
	}
	for (int i = 0; i < backlog->count; i++)
	{
		Transfer move = {pending[i], parts->at[pending[i]], request->finish[pending[i]]};

		effort_spend(parts->effort, 8 + 8 * parts->nledgers);
		for (int left = occupancy_freed(parts, move, backlog->freed); left-- > 0;)
		{
			int number = occupancy_number(parts, backlog->freed[left], false);

			if (number >= 0)
				add_arc(&waits, n + number, pending[i]);
		}
	}
	return waits;
}

/* By node: the first of the roots that leads to it along the arcs, or UNSEEN. */
static int *
search_from(const Waits *waits, const int *roots, int nroots, bool is_backwards)
{
	const int *ends = is_backwards ? waits->tails : waits->heads;
	Buckets arcs =
		buckets_by_label(is_backwards ? waits->heads : waits->tails, waits->narcs, waits->nnodes);
	int *root_of = filled_array(waits->nnodes, UNSEEN);

	effort_spend(waits->effort, waits->nnodes);
	for (int i = 0; i < nroots; i++)
	{
		int count = 0;

		if (root_of[roots[i]] == UNSEEN)
			root_of[waits->queue[count++] = roots[i]] = i;
		for (int done = 0; done < count; done++)
			for (int at = arcs.first[waits->queue[done]]; at < arcs.first[waits->queue[done] + 1];
			     at++)
			{
				host_tick(2);
				if (root_of[ends[arcs.items[at]]] == UNSEEN)
					root_of[waits->queue[count++] = ends[arcs.items[at]]] = i;
			}
	}
	buckets_free(&arcs);
	return root_of;
}

/* Keeps those that lead to no earlier one, turns them round, and returns their number. */
static int
keep_roots(const Waits *waits, int *roots, int count)
{
	int *root_of = search_from(waits, roots, count, true);
	int nkept = 0;

	for (int i = count - 1; i >= 0; i--)
		if (root_of[roots[i]] == i)
			waits->queue[nkept++] = roots[i];
	memcpy(roots, waits->queue, nkept * sizeof(int));
	host_free(root_of);
	return nkept;
}

SetList
find_knots(const Backlog *backlog)
{
	int *pending = NEW_ARRAY(int, backlog->count);

	for (int i = 0, count = 0; count < backlog->count; i++)
	{
		host_tick_at(i);
		if (backlog->is_pending[backlog->ranking.order[i]])
			pending[count++] = backlog->ranking.order[i];
	}

	Waits waits = waits_create(backlog, pending);
	int *roots = host_copy(pending, backlog->count, sizeof(int));
	int nknots = keep_roots(&waits, roots, keep_roots(&waits, roots, backlog->count));
	int *knot_of = search_from(&waits, roots, nknots, false);
	Buckets members = buckets_of_items(pending, backlog->count, knot_of, nknots);
	SetList knots = {0};

	for (int knot = 0; knot < nknots; knot++)
	{
		int size = members.first[knot + 1] - members.first[knot];

		host_tick(size);
		memcpy(set_list_append(&knots, size, (Value){0}), members.items + members.first[knot],
		       size * sizeof(int));
	}
	buckets_free(&members);
	host_free(knot_of);
	host_free(roots);
	host_free(pending);
	host_free(waits.tails);
	host_free(waits.heads);
	host_free(waits.queue);
	return knots;
}
