/*
 * For connected parts on thin graphs, where nearly every single move would cut a part in two. A
 * broken part is joined with a neighbour, and a random spanning tree of the two is cut where the
 * penalty is least (DeFord, Duchin and Solomon's recombination). As in repair, prices rise where a
 * violation stays, so it travels until it finds room.
 */
#include <math.h>

#include "base/container/gain_queue.h"
#include "heuristic/split/refine/refiner.h"
#include "heuristic/split/refine/sampler.h"

typedef struct Recombiner
{
	Partition *partition;
	Sampler sampler;
	int parts[2];
	GainQueue queue;
	int *order; /* the tree's vertices, each after its parent */
	int count;
	int *place;  /* by vertex: in that order, or -1 */
	int *parent; /* by vertex, as is `tie`: the best way to it so far */
	Weight *tie;
	Wide *below; /* by place: the loads of its subtree, and then scratch */
	Move *moves;
} Recombiner;

/* Where the links are the level's edges, heavy ones tend to be in the tree, and not to be cut. */
static void
offer_neighbours(Recombiner *self, int v)
{
	const Partition *partition = self->partition;
	const Level *level = partition->level;
	const Links *links = level->links;
	bool has_weights = links->are_own && level->nets.nedges == 0 && level->stored == NULL;

	for (Walk walk = {has_weights ? v : links->nodes.items[v]};
	     level_walk(has_weights ? level : links->graph, &walk);)
	{
		int other = has_weights ? walk.reached : links->vertex_of[walk.reached];

		if (self->place[other] >= 0 ||
		    (partition->part[other] != self->parts[0] && partition->part[other] != self->parts[1]))
			continue;

		double weight =
			has_weights ? (double) level->arcs[level->first[v] + walk.index - 1].weight : 1;
		Weight tie = (Weight) real_sort_key(sqrt(sqrt(weight)) * random_share(self->sampler.seed));

		if (tie <= self->tie[other])
			continue;
		self->tie[other] = tie;
		self->parent[other] = v;
		gain_queue_push(&self->queue, other, tie);
	}
}

/* Prim's. Returns whether it spans both parts, which it does unless one is in pieces. */
static bool
grow_tree(Recombiner *self, int root)
{
	const Partition *partition = self->partition;
	size_t nloads = partition->level->nloads;

	self->count = 0;
	gain_queue_push(&self->queue, root, 0);
	while (self->queue.count > 0)
	{
		int v = gain_queue_pop(&self->queue, partition->level->effort).vertex;

		if (self->place[v] >= 0)
			continue;
		memcpy(self->below + self->count * nloads, level_loads(partition->level, v),
		       nloads * sizeof(Wide));
		self->order[self->place[v] = self->count++] = v;
		offer_neighbours(self, v);
	}
	for (int i = self->count - 1; i > 0; i--)
		for (size_t load = 0; load < nloads; load++)
			self->below[self->place[self->parent[self->order[i]]] * nloads + load] +=
				self->below[i * nloads + load];
	return self->count ==
	       partition->members[self->parts[0]].count + partition->members[self->parts[1]].count;
}

/* A subtree, and which of the two parts it is to be. */
typedef struct Cut
{
	int place;
	int side;
	double penalty;
} Cut;

/* Of equal ones, that at the weakest tie. Its place is 0 if none is as good as the parts are. */
static Cut
best_cut(const Recombiner *self)
{
	const Partition *partition = self->partition;
	size_t nloads = partition->level->nloads;
	Wide *rest = self->below + self->count * nloads;
	Cut best = {0};

	for (int side = 0; side < 2; side++)
		best.penalty += partition_penalty_with(partition, self->parts[side],
		                                       bins_loads(&partition->bins, self->parts[side]));
	for (int i = 1; i < self->count; i++)
	{
		level_spend(partition->level, 2 * (int64_t) nloads);
		for (size_t load = 0; load < nloads; load++)
			rest[load] = self->below[load] - self->below[i * nloads + load];
		for (int side = 0; side < 2; side++)
		{
			double penalty =
				partition_penalty_with(partition, self->parts[side], self->below + i * nloads) +
				partition_penalty_with(partition, self->parts[!side], rest);
			bool is_own = partition->part[self->order[i]] == self->parts[side];

			if (penalty < best.penalty ||
			    (penalty == best.penalty && is_own &&
			     (best.place == 0 ||
			      self->tie[self->order[i]] <= self->tie[self->order[best.place]])))
				best = (Cut){i, side, penalty};
		}
	}
	return best;
}

/* `place` then has each vertex's side. */
static void
apply_cut(Recombiner *self, Cut cut)
{
	int nmoves = 0;

	for (int i = 0; i < self->count; i++)
	{
		int v = self->order[i];

		self->place[v] = i == 0           ? !cut.side
		                 : i == cut.place ? cut.side
		                                  : self->place[self->parent[v]];
		if (self->partition->part[v] != self->parts[self->place[v]])
			self->moves[nmoves++] = (Move){v, self->parts[self->place[v]]};
	}
	level_spend(self->partition->level, self->count);
	filter_apply(self->partition, self->moves, nmoves, true);
	partition_keep_if_better(self->partition);
}

/* The part beside one of its vertices, or NO_PART. */
static int
draw_neighbour(const Recombiner *self, int part)
{
	const GainCache *cache = &self->partition->cache;
	int v = draw_member(&self->sampler, part, NO_PART);

	if (v == NO_VERTEX || cache->rows[v].count == 0)
		return NO_PART;

	int other =
		connections_of(cache, v)[random_below(self->sampler.seed, cache->rows[v].count)].head;

	return other < self->partition->nparts &&
	               contiguity_may_join(self->partition->contiguity, v, other, false)
	           ? other
	           : NO_PART;
}

/* The second may be empty. */
static void
recombine_pair(Recombiner *self, int part, int other)
{
	int v = urn_draw(&self->partition->members[part], self->sampler.seed);

	if (v == NO_VERTEX || other == NO_PART || other == part)
		return;
	self->parts[0] = part;
	self->parts[1] = other;

	Cut cut = grow_tree(self, v) ? best_cut(self) : (Cut){0};

	if (cut.place > 0)
		apply_cut(self, cut);
	for (int i = 0; i < self->count; i++)
	{
		self->place[self->order[i]] = -1;
		self->tie[self->order[i]] = 0;
	}
}

/* Room is slow to come from afar. So the smallest part is given up, and takes some of this one. */
static void
lend_a_part(Recombiner *self, int part)
{
	Partition *partition = self->partition;
	const Urn *members = partition->members;
	int smallest = random_below(self->sampler.seed, partition->nparts);

	level_spend(partition->level, (int64_t) 2 * SAMPLE_SIZE);
	for (int i = 0; i < 2 * SAMPLE_SIZE; i++)
	{
		int other = random_below(self->sampler.seed, partition->nparts);

		smallest = members[other].count < members[smallest].count ? other : smallest;
	}

	int heir = draw_neighbour(self, smallest);
	int count = heir != NO_PART ? members[smallest].count : 0;

	for (int i = 0; i < count; i++)
		self->moves[i] = (Move){members[smallest].items[i], heir};
	filter_apply(partition, self->moves, count, true);
	if (members[smallest].count == 0)
		recombine_pair(self, part, smallest);
}

static void
take_step(Recombiner *self, bool lends)
{
	int limit = urn_draw(&self->partition->penalties->broken, self->sampler.seed);
	int part = limit >= 0 ? draw_part_of_limit(&self->sampler, limit) : NO_PART;

	level_spend(self->partition->level, 4);
	if (part != NO_PART && lends)
		lend_a_part(self, part);
	else if (part != NO_PART)
		recombine_pair(self, part, draw_neighbour(self, part));
}

bool
may_recombine(const Partition *partition)
{
	const Level *level = partition->level;

	return level->nlinks == 1 && level->links->graph->n == level->n && partition->movers == NULL;
}

void
recombine(Partition *partition, Budget budget)
{
	const Level *level = partition->level;
	Penalties *penalties = partition->penalties;
	int n = level->n;

	if (penalties->broken.count == 0 || !may_recombine(partition))
		return;

	Recombiner self = {partition,
	                   sampler_create(partition, budget.seed),
	                   .order = NEW_ARRAY(int, n),
	                   .place = filled_array(n, -1),
	                   .parent = NEW_ARRAY(int, n),
	                   .tie = NEW_ZEROED(Weight, n),
	                   .below = NEW_ARRAY(Wide, ((size_t) n + 1) * level->nloads),
	                   .moves = NEW_ARRAY(Move, n)};

	while (penalties->broken.count > 0 && !is_spent(partition, budget))
	{
		for (int i = FEW_TRIES * penalties->broken.count; i > 0 && !is_spent(partition, budget);
		     i--)
			take_step(&self, false);
		if (random_below(budget.seed, ROUNDS_TO_LEND) == 0)
			take_step(&self, true);
		penalties_adapt(penalties, PRICE_RISE, PRICE_FALL, budget.seed, level->effort);
	}
	sampler_destroy(&self.sampler);
	host_free(self.queue.entries);
	host_free(self.order);
	host_free(self.place);
	host_free(self.parent);
	host_free(self.tie);
	host_free(self.below);
	host_free(self.moves);
}
