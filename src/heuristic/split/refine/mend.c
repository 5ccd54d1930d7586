/* A node is anchored if its vertex is pinned, or has other nodes that must be in the same part. */
#include "heuristic/split/refine/refiner.h"

#define UNSEEN (-2)

static bool
is_anchored(const Level *level, const Links *links, int node)
{
	int vertex = links->vertex_of[node];

	return level_is_pinned(level, vertex) || links_count(links, vertex) > 1;
}

typedef struct Pieces
{
	int *root;     /* by node */
	int64_t *rank; /* by root: its elements, and far more if it is anchored */
	int *kept;     /* by part: the root of the highest rank, or -1 */
	int nstray;    /* the others */
} Pieces;

static Pieces
find_pieces(const Level *level, const Links *links, const int *part, int nparts)
{
	Pieces pieces = {links_pieces(links, part, nparts + 1), NEW_ZEROED(int64_t, links->graph->n),
	                 filled_array(nparts + 1, -1)};

	for (int node = 0; node < links->graph->n; node++)
	{
		int vertex = links->vertex_of[node];
		int64_t *rank = &pieces.rank[pieces.root[node]];

		host_tick_at(node);
		*rank += (int64_t) level_loads(level, vertex)[0] / links_count(links, vertex);
		*rank |= (int64_t) is_anchored(level, links, node) << 40;
	}
	for (int node = 0; node < links->graph->n; node++)
	{
		int *kept = &pieces.kept[part[links->vertex_of[node]]];

		host_tick_at(node);
		if (pieces.root[node] != node || kept == &pieces.kept[nparts])
			continue;
		pieces.nstray += *kept >= 0;
		*kept = *kept < 0 || pieces.rank[node] > pieces.rank[*kept] ? node : *kept;
	}
	return pieces;
}

/* Returns the number of strays. */
static int
finish_pieces(Pieces pieces)
{
	host_free(pieces.root);
	host_free(pieces.rank);
	host_free(pieces.kept);
	return pieces.nstray;
}

int
count_stray_pieces(const Level *level, const int *part, int nparts)
{
	int count = 0;

	for (int i = 0; i < level->nlinks; i++)
		count += finish_pieces(find_pieces(level, &level->links[i], part, nparts));
	return count;
}

/* Dropping by one graph may break a part in another, so it may go round a few times. */
void
drop_stray_pieces(Partition *partition, Budget budget)
{
	const Level *level = partition->level;

	for (int i = 0, nclean = 0; nclean < level->nlinks && i < FEW_TRIES * level->nlinks; i++)
	{
		const Links *links = &level->links[i % level->nlinks];
		Pieces pieces = find_pieces(level, links, partition->part, partition->nparts);

		nclean++;
		for (int node = 0; node < links->graph->n; node++)
		{
			int vertex = links->vertex_of[node];
			int part = partition->part[vertex];

			host_tick_at(node);
			if (part == partition->nparts || pieces.root[node] == pieces.kept[part] ||
			    is_anchored(level, links, node))
				continue;
			partition_apply(partition, (Move){vertex, partition->nparts});
			nclean = 1;
		}
		finish_pieces(pieces);
	}
	partition_keep(partition);
}

/* A search stops at the nets too, so it reads each one's pins once. */
typedef struct Bridger
{
	const Level *level;
	const Links *links;
	int *part;
	bool spares_moves;
	bool *is_held;  /* by node: no path of this round may take it */
	int *previous;  /* by stop: where the search came from, or UNSEEN */
	int *queues[2]; /* of the stops: the part's own are read before those of others */
	int nqueued[2];
} Bridger;

static void
reach(Bridger *bridger, int part, int stop, int from)
{
	const Links *links = bridger->links;
	bool is_far = stop < links->graph->n && bridger->part[links->vertex_of[stop]] != part;

	level_spend(bridger->level, 1);
	if (bridger->previous[stop] != UNSEEN || (is_far && bridger->is_held[stop]))
		return;
	bridger->previous[stop] = from;
	bridger->queues[is_far][bridger->nqueued[is_far]++] = stop;
}

/* Searches from the root until it has met all the anchors, and takes each path back once. */
static void
bridge_part(Bridger *bridger, int part, int root, const int *anchors, int count)
{
	const Level *graph = bridger->links->graph;
	int nread[2] = {0};

	reach(bridger, part, root, -1);
	for (int i = 0; i < count; i++)
		while (bridger->previous[anchors[i]] == UNSEEN &&
		       nread[0] + nread[1] < bridger->nqueued[0] + bridger->nqueued[1])
		{
			bool is_far = nread[0] == bridger->nqueued[0];
			int stop = bridger->queues[is_far][nread[is_far]++];

			for (int at = 0; at < level_stop_degree(graph, stop); at++)
				reach(bridger, part, level_neighbour(graph, stop, at), stop);
		}
	for (int i = 0; i < count; i++)
		for (int stop = anchors[i], next; (next = bridger->previous[stop]) >= 0; stop = next)
		{
			host_tick(1);
			bridger->previous[stop] = -1;
			if (stop >= graph->n)
				continue;
			bridger->is_held[stop] = true;
			bridger->part[bridger->links->vertex_of[stop]] = part;
		}
	for (int is_far = 0; is_far < 2; is_far++)
		while (bridger->nqueued[is_far] > 0)
			bridger->previous[bridger->queues[is_far][--bridger->nqueued[is_far]]] = UNSEEN;
}

/* With one neighbour in its part at most, so that the part can lose it. */
static bool
is_leaf(const Bridger *bridger, int node)
{
	const int *vertex_of = bridger->links->vertex_of;
	int neighbour = node;

	for (Walk walk = {node}; level_walk(bridger->links->graph, &walk);)
	{
		if (walk.reached == node || walk.reached == neighbour ||
		    bridger->part[vertex_of[walk.reached]] != bridger->part[vertex_of[node]])
			continue;
		if (neighbour != node)
			return false;
		neighbour = walk.reached;
	}
	return true;
}

/*
 * Returns false if each part's anchors were in one piece already. A stray may happen to touch the
 * part that it strayed to, so the later rounds go through leaves too.
 */
static bool
bridge_round(Bridger *bridger, int nparts, int round, int64_t deadline, uint64_t *seed)
{
	const Links *links = bridger->links;
	int nnodes = links->graph->n;
	Pieces pieces = find_pieces(bridger->level, links, bridger->part, nparts);
	int *label = NEW_ARRAY(int, nnodes);
	int *order = identity_array(nparts);
	bool *is_apart = NEW_ZEROED(bool, nparts);
	bool any_apart = false;

	for (int node = 0; node < nnodes; node++)
	{
		int part = bridger->part[links->vertex_of[node]];
		bool is_spared = bridger->spares_moves && part < nparts;

		host_tick_at(node);
		bridger->is_held[node] =
			is_anchored(bridger->level, links, node) ||
			(is_spared && pieces.rank[pieces.root[node]] > 2 &&
		     (round < FEW_TRIES / 2 || effort_is_past(bridger->level->effort, deadline) ||
		      !is_leaf(bridger, node)));
		label[node] = bridger->is_held[node] || is_spared ? part : nparts;
		if (label[node] < nparts && pieces.root[node] != pieces.kept[part])
			any_apart = is_apart[part] = true;
	}

	Buckets anchors = buckets_by_label(label, nnodes, nparts);

	random_shuffle(seed, order, nparts);
	for (int i = 0;
	     any_apart && i < 2 * nparts && !effort_is_past(bridger->level->effort, deadline); i++)
	{
		int part = order[i % nparts];
		const int *own = anchors.items + anchors.first[part];
		int count = anchors.first[part + 1] - anchors.first[part];

		if (count > 1 && is_apart[part] == (i < nparts))
			bridge_part(bridger, part, bridger->spares_moves ? pieces.kept[part] : own[0], own,
			            count);
	}
	buckets_free(&anchors);
	finish_pieces(pieces);
	host_free(label);
	host_free(order);
	host_free(is_apart);
	return any_apart;
}

void
bridge_pieces(const Level *level, int *part, int nparts, bool spares_moves, int64_t credit,
              uint64_t *seed)
{
	int64_t deadline = level->effort->spent + credit;

	for (const Links *links = level->links; links < level->links + level->nlinks; links++)
	{
		int nnodes = links->graph->n;
		int nstops = nnodes + links->graph->nets.nedges;

		if (nnodes == level->n && !spares_moves)
			continue;
		for (int v = 0; v < level->n; v++)
		{
			int narcs = level->first[v + 1] - level->first[v];

			host_tick_at(v);
			if (part[v] == nparts && links_count(links, v) > 1 && narcs > 0)
				part[v] = part[level->arcs[level->first[v] + random_below(seed, narcs)].head];
			if (part[v] == nparts && links_count(links, v) > 1)
				part[v] = random_below(seed, nparts);
		}

		Bridger bridger = {level,
		                   links,
		                   part,
		                   spares_moves,
		                   NEW_ARRAY(bool, nnodes),
		                   filled_array(nstops, UNSEEN),
		                   .queues = {NEW_ARRAY(int, nstops), NEW_ARRAY(int, nnodes)}};

		for (int round = 0;
		     round < FEW_TRIES && bridge_round(&bridger, nparts, round, deadline, seed);)
			round++;
		host_free(bridger.is_held);
		host_free(bridger.previous);
		host_free(bridger.queues[0]);
		host_free(bridger.queues[1]);
	}
}
