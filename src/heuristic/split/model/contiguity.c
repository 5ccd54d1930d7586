/*
 * A search starts from each of the vertex's neighbours in its part, and they take turns. Two that
 * meet become one. One that runs out has found a piece that hangs on the vertex. When a single
 * search is left, it is the rest of the part, and need not be finished. A net is a stop of its own,
 * past the nodes, so the cost is linear in the pins that are read.
 */
#include "heuristic/split/model/contiguity.h"

#include "heuristic/split/model/tuning.h"

#define UNSEEN 0

/* The neighbours that a search reads before the next has its turn. */
#define STEPS_A_TURN 12

/* A stop whose neighbours from `next` on are still to be read. */
typedef struct Visit
{
	int stop;
	int next;
} Visit;

typedef struct Probe
{
	int npending; /* visits */
	int nnodes;
} Probe;

struct Contiguity
{
	const Level *level;
	const int *part;
	int *search_of; /* by stop: one more than a search, or UNSEEN */
	int *parent;    /* union-find of the searches */
	Probe *searches;
	int nsearches;
	int nactive;
	Visit *queue;
	size_t nqueued;
	size_t capacity;

	/* The question in hand. */
	const Links *links;
	int vertex;
};

Contiguity *
contiguity_create(const Level *level, const int *part)
{
	int nstops = 0;

	for (int i = 0; i < level->nlinks; i++)
		nstops = GREATER(nstops, level->links[i].graph->n + level->links[i].graph->nets.nedges);

	Contiguity contiguity = {level, part, NEW_ZEROED(int, nstops), NEW_ARRAY(int, nstops),
	                         NEW_ARRAY(Probe, nstops)};

	return host_copy(&contiguity, 1, sizeof(contiguity));
}

void
contiguity_destroy(Contiguity *contiguity)
{
	host_free(contiguity->search_of);
	host_free(contiguity->parent);
	host_free(contiguity->searches);
	host_free(contiguity->queue);
	host_free(contiguity);
}

static bool
node_touches(const Links *links, const int *part, int node, int to)
{
	for (Walk walk = {node}; level_walk(links->graph, &walk);)
		if (part[links->vertex_of[walk.reached]] == to)
			return true;
	return false;
}

bool
contiguity_may_join(const Contiguity *contiguity, int vertex, int to, bool is_empty)
{
	const Level *level = contiguity->level;

	for (const Links *links = level->links; links < level->links + level->nlinks; links++)
		for (int at = links->nodes.first[vertex]; at < links->nodes.first[vertex + 1]; at++)
			if (is_empty ? links_count(links, vertex) > 1
			             : !node_touches(links, contiguity->part, links->nodes.items[at], to))
				return false;
	return true;
}

/* A search, or -1 for a new one, comes to a stop. */
static inline void
reach(Contiguity *self, int search, int stop)
{
	bool is_node = stop < self->links->graph->n;

	if (is_node && (self->part[self->links->vertex_of[stop]] != self->part[self->vertex] ||
	                self->links->vertex_of[stop] == self->vertex))
		return;
	if (self->search_of[stop] != UNSEEN)
	{
		int other = find_root(self->parent, self->search_of[stop] - 1);

		if (search < 0 || other == search)
			return;
		self->parent[other] = search;
		self->searches[search].npending += self->searches[other].npending;
		self->searches[search].nnodes += self->searches[other].nnodes;
		self->nactive--;
		return;
	}
	if (search < 0)
	{
		search = self->nsearches++;
		self->parent[search] = search;
		self->searches[search] = (Probe){0};
		self->nactive++;
	}
	self->search_of[stop] = search + 1;
	self->searches[search].npending++;
	self->searches[search].nnodes += is_node;
	RESERVE(self->queue, self->capacity, self->nqueued + 1);
	self->queue[self->nqueued++] = (Visit){stop};
}

/* The number of nodes in the searches that ran out, or -1 once that or the work is too much. */
static int
run_searches(Contiguity *self, int most)
{
	const Level *graph = self->links->graph;
	int64_t credit = STEPS_A_TURN * ((int64_t) SAMPLE_SIZE + self->nactive + most);
	int nlost = 0;

	for (size_t at = 0; self->nactive > 1; at++)
	{
		Visit visit = self->queue[at];
		int search = find_root(self->parent, self->search_of[visit.stop] - 1);
		int count = level_stop_degree(graph, visit.stop);
		int end = LESSER(count, visit.next + STEPS_A_TURN);

		level_spend(graph, 1 + end - visit.next);
		credit -= 1 + end - visit.next;
		for (; visit.next < end; visit.next++)
			reach(self, search, level_neighbour(graph, visit.stop, visit.next));
		if (end < count)
		{
			RESERVE(self->queue, self->capacity, self->nqueued + 1);
			self->queue[self->nqueued++] = visit;
		}
		else if (self->nactive > 1 && --self->searches[search].npending == 0)
		{
			self->nactive--;
			nlost += self->searches[search].nnodes;
		}
		if (nlost > most || (credit < 0 && self->nactive > 1))
			return -1;
	}
	return nlost;
}

static int
branch_in(Contiguity *self, int most, int *branch)
{
	const Links *links = self->links;
	const Level *graph = links->graph;

	self->nqueued = 0;
	self->nsearches = self->nactive = 0;
	for (int at = links->nodes.first[self->vertex]; at < links->nodes.first[self->vertex + 1]; at++)
	{
		int node = links->nodes.items[at];

		level_spend(graph, 1 + level_degree(graph, node));
		for (int i = 0; i < level_degree(graph, node); i++)
			reach(self, -1, level_neighbour(graph, node, i));
	}

	int nlost = run_searches(self, most);
	int count = 0;

	for (size_t at = 0; at < self->nqueued; at++)
	{
		int stop = self->queue[at].stop;

		if (nlost > 0 && stop < graph->n && self->search_of[stop] != UNSEEN &&
		    self->searches[find_root(self->parent, self->search_of[stop] - 1)].npending == 0)
		{
			int vertex = branch[count++] = links->vertex_of[stop];

			if (links_count(links, vertex) > 1 || level_is_pinned(self->level, vertex))
				nlost = -1;
		}
		self->search_of[stop] = UNSEEN;
	}
	ASSERT(nlost < 0 || count == nlost);
	return nlost;
}

int
contiguity_branch(Contiguity *contiguity, int vertex, int most, int *branch)
{
	const Level *level = contiguity->level;
	int count = 0;

	contiguity->vertex = vertex;
	for (int i = 0; i < level->nlinks && count == 0; i++)
	{
		contiguity->links = &level->links[i];
		count = branch_in(contiguity, level->nlinks == 1 ? most : 0, branch);
	}
	return count;
}
