/* Andersen, Chung and Lang's pushes, whose work depends on the tolerance and not on the graph. */
#include "heuristic/pocket/pagerank.h"

static inline int
count_nodes(const Level *level)
{
	return level->n + level->nets.nedges;
}

PageRank
pagerank_create(const Level *level)
{
	int count = count_nodes(level);

	return (PageRank){level, NEW_ZEROED(WalkNode, count), NEW_ARRAY(int, count), 0,
	                  NEW_ARRAY(int, count)};
}

void
pagerank_destroy(PageRank *walk)
{
	host_free(walk->nodes);
	host_free(walk->reached);
	host_free(walk->queue);
}

double
pagerank_degree(const Level *level, int node)
{
	int net = node - level->n;
	double degree = 0;

	if (net >= 0)
		return pagerank_net_weight(level, net) *
		       (level->nets.first_pin[net + 1] - level->nets.first_pin[net]);
	level_spend(level, 1 + level_degree(level, node) / 4);
	for (int a = level->first[node]; a < level->first[node + 1]; a++)
		degree += (double) level->arcs[a].weight;
	for (int i = level->incidence.first[node]; i < level->incidence.first[node + 1]; i++)
		degree += pagerank_net_weight(level, level->incidence.items[i]);
	return GREATER(degree, 1);
}

static inline WalkNode *
reach(PageRank *walk, int node)
{
	if (walk->nodes[node].degree == 0)
	{
		walk->nodes[node].degree = pagerank_degree(walk->level, node);
		walk->reached[walk->nreached++] = node;
	}
	return &walk->nodes[node];
}

double
pagerank_start(PageRank *walk, const int *seeds, int count, double restart)
{
	double volume = 0;

	for (; walk->nreached > 0; walk->nreached--)
	{
		host_tick_at(walk->nreached);
		walk->nodes[walk->reached[walk->nreached - 1]] = (WalkNode){0};
	}
	walk->restart = restart;
	for (int i = 0; i < count; i++)
	{
		reach(walk, seeds[i])->residue = 1.0 / count;
		volume += walk->nodes[seeds[i]].degree;
	}
	return volume;
}

typedef struct Pusher
{
	PageRank *walk;
	double tolerance;
	int nwaiting;
	int end; /* of the queue */
} Pusher;

static inline void
give(Pusher *pusher, int to, double amount)
{
	const Level *level = pusher->walk->level;

	if (to == level->n - 1)
		return;

	WalkNode *node = reach(pusher->walk, to);

	node->residue += amount;
	if (node->is_queued || node->residue <= pusher->tolerance * node->degree)
		return;
	node->is_queued = true;
	pusher->walk->queue[pusher->end] = to;
	pusher->end = pusher->end + 1 < count_nodes(level) ? pusher->end + 1 : 0;
	pusher->nwaiting++;
}

static void
pass_on(Pusher *pusher, int from)
{
	const Level *level = pusher->walk->level;
	WalkNode *node = &pusher->walk->nodes[from];
	int net = from - level->n;
	double kept = net < 0 ? pusher->walk->restart * node->residue : 0;
	double share = (node->residue - kept) / node->degree;

	*node = (WalkNode){node->rank + kept, 0, node->degree};
	if (net >= 0)
	{
		level_spend(level, level->nets.first_pin[net + 1] - level->nets.first_pin[net]);
		for (int at = level->nets.first_pin[net]; at < level->nets.first_pin[net + 1]; at++)
			give(pusher, level->nets.pins[at], share * pagerank_net_weight(level, net));
		return;
	}
	level_spend(level, 1 + level_degree(level, from));
	for (int a = level->first[from]; a < level->first[from + 1]; a++)
		give(pusher, level->arcs[a].head, share * (double) level->arcs[a].weight);
	for (int i = level->incidence.first[from]; i < level->incidence.first[from + 1]; i++)
		give(pusher, level->n + level->incidence.items[i],
		     share * pagerank_net_weight(level, level->incidence.items[i]));
}

void
pagerank_push(PageRank *walk, double tolerance, int64_t deadline)
{
	Pusher pusher = {walk, tolerance};
	int count = count_nodes(walk->level);

	level_spend(walk->level, walk->nreached);
	for (int i = 0; i < walk->nreached; i++)
		give(&pusher, walk->reached[i], 0);
	for (int at = 0; pusher.nwaiting > 0; at = at + 1 < count ? at + 1 : 0)
	{
		pusher.nwaiting--;
		walk->nodes[walk->queue[at]].is_queued = false;
		if (walk->level->effort->spent < deadline)
			pass_on(&pusher, walk->queue[at]);
	}
}
