/* A node is anchored if its vertex is pinned, or has other nodes that must be in the same part. */
#include "heuristic/split/refine/refiner.h"

#define UNSEEN (-2)

static bool
is_anchored(const Level *level, const Links *links, int node)
{
	int vertex = links->vertex_of[node];

	return level_is_pinned(level, vertex) || links_count(links, vertex) > 1;
}

/* By part: the root of the piece to keep, or -1. That is the largest, of the anchored if any is. */
static int *
main_pieces(const Level *level, const Links *links, const int *piece, const int *part, int nparts)
{
	int nnodes = links->graph->n;
	int64_t *rank = NEW_ZEROED(int64_t, nnodes);
	int *kept = filled_array(nparts + 1, -1);

	for (int node = 0; node < nnodes; node++)
	{
		int vertex = links->vertex_of[node];

		host_tick_at(node);
		rank[piece[node]] += (int64_t) level_loads(level, vertex)[0] / links_count(links, vertex);
		rank[piece[node]] |= (int64_t) is_anchored(level, links, node) << 40;
	}
	for (int node = 0; node < nnodes; node++)
	{
		int *root = &kept[part[links->vertex_of[node]]];

		host_tick_at(node);
		if (piece[node] == node && (*root < 0 || rank[node] > rank[*root]))
			*root = node;
	}
	host_free(rank);
	return kept;
}

int
count_stray_pieces(const Level *level, const int *part, int nparts)
{
	int count = 0;

	for (const Links *links = level->links; links < level->links + level->nlinks; links++)
	{
		int *piece = links_pieces(links, part, nparts + 1);
		bool *is_used = NEW_ZEROED(bool, nparts + 1);

		for (int node = 0; node < links->graph->n; node++)
		{
			int label = part[links->vertex_of[node]];

			host_tick_at(node);
			count += piece[node] == node && label < nparts && is_used[label];
			is_used[label] = true;
		}
		host_free(piece);
		host_free(is_used);
	}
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
		int *piece = links_pieces(links, partition->part, partition->nparts + 1);
		int *kept = main_pieces(level, links, piece, partition->part, partition->nparts);

		nclean++;
		for (int node = 0; node < links->graph->n; node++)
		{
			int vertex = links->vertex_of[node];
			int part = partition->part[vertex];

			host_tick_at(node);
			if (part == partition->nparts || piece[node] == kept[part] ||
			    is_anchored(level, links, node))
				continue;
			partition_apply(partition, (Move){vertex, partition->nparts});
			nclean = 1;
		}
		host_free(piece);
		host_free(kept);
	}
	partition_keep(partition);
}

/* A search stops at the nets too, so it reads each one's pins once. */
typedef struct Bridger
{
	const Level *level;
	const Links *links;
	int *part;
	bool *is_held;  /* by stop: a path of this round needs it where it is */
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
	if (bridger->previous[stop] != UNSEEN ||
	    (is_far && (bridger->is_held[stop] || is_anchored(bridger->level, links, stop))))
		return;
	bridger->previous[stop] = from;
	bridger->queues[is_far][bridger->nqueued[is_far]++] = stop;
}

/* Searches from one anchor until it has met all the part's, and takes the paths back from them. */
static void
bridge_part(Bridger *bridger, int part, const int *anchors, int count)
{
	const Level *graph = bridger->links->graph;
	int nread[2] = {0};

	reach(bridger, part, anchors[0], -1);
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
		for (int stop = anchors[i];
		     stop >= 0 && bridger->previous[stop] != UNSEEN && !bridger->is_held[stop];
		     stop = bridger->previous[stop])
		{
			host_tick(1);
			if (stop >= graph->n)
				continue;
			bridger->is_held[stop] = true;
			bridger->part[bridger->links->vertex_of[stop]] = part;
		}
	for (int is_far = 0; is_far < 2; is_far++)
		while (bridger->nqueued[is_far] > 0)
			bridger->previous[bridger->queues[is_far][--bridger->nqueued[is_far]]] = UNSEEN;
}

/* Returns false if each part's anchors were in one piece already. */
static bool
bridge_round(Bridger *bridger, int nparts, int64_t deadline, uint64_t *seed)
{
	const Links *links = bridger->links;
	int nnodes = links->graph->n;
	int *piece = links_pieces(links, bridger->part, nparts + 1);
	int *label = NEW_ARRAY(int, nnodes);
	int *order = identity_array(nparts);
	bool *is_apart = NEW_ZEROED(bool, nparts);
	bool any_apart = false;

	for (int node = 0; node < nnodes; node++)
	{
		host_tick_at(node);
		bridger->is_held[node] = false;
		label[node] =
			is_anchored(bridger->level, links, node) ? bridger->part[links->vertex_of[node]] : -1;
	}

	Buckets anchors = buckets_by_label(label, nnodes, nparts);

	for (int at = 0; at < anchors.first[nparts]; at++)
	{
		int part = label[anchors.items[at]];

		is_apart[part] |= piece[anchors.items[at]] != piece[anchors.items[anchors.first[part]]];
		any_apart |= is_apart[part];
	}
	random_shuffle(seed, order, nparts);
	for (int i = 0; any_apart && i < 2 * nparts && bridger->level->effort->spent < deadline; i++)
	{
		int part = order[i % nparts];
		int count = anchors.first[part + 1] - anchors.first[part];

		if (count > 1 && is_apart[part] == (i < nparts))
			bridge_part(bridger, part, anchors.items + anchors.first[part], count);
	}
	buckets_free(&anchors);
	host_free(piece);
	host_free(label);
	host_free(order);
	host_free(is_apart);
	return any_apart;
}

void
bridge_pieces(const Level *level, int *part, int nparts, int64_t credit, uint64_t *seed)
{
	int64_t deadline = level->effort->spent + credit;

	for (const Links *links = level->links; links < level->links + level->nlinks; links++)
	{
		int nnodes = links->graph->n;
		int nstops = nnodes + links->graph->nets.nedges;

		if (nnodes == level->n)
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
		                   NEW_ZEROED(bool, nstops),
		                   filled_array(nstops, UNSEEN),
		                   {NEW_ARRAY(int, nstops), NEW_ARRAY(int, nnodes)}};

		for (int round = 0; round < FEW_TRIES && bridge_round(&bridger, nparts, deadline, seed);)
			round++;
		host_free(bridger.is_held);
		host_free(bridger.previous);
		host_free(bridger.queues[0]);
		host_free(bridger.queues[1]);
	}
}
