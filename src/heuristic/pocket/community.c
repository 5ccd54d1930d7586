/*
 * For each of a few restart rates, the set grows from the seeds by its neighbour of greatest
 * PageRank affinity, and the best prefix is polished.
 *
 * The ratio alone would lead the set off to a sparse pocket nearby, with the seeds hanging on by
 * one edge. So the score charges for the seeds' own edges that leave, and discounts the budget of
 * what lies outside the best prefix.
 */
#include "heuristic/pocket/community.h"

#include <math.h>

#include "base/graph/crossing.h"
#include "heuristic/multilevel/first_level.h"
#include "heuristic/pocket/pagerank.h"
#include "heuristic/pocket/polish.h"
#include "heuristic/pocket/tuning.h"

typedef struct Seeker
{
	const Level *level;
	const int *seeds;
	int nseeds;
	PageRank walk;
	Ties ties;
	Polisher polisher; /* between uses its set is the seeds, and all vertices are barred */
	bool *is_stray;    /* by vertex; all false between uses */
	GainQueue frontier;
	int *met; /* by node: the latest traversal to meet it */
	int traversal;
	int *order; /* of that traversal */
	int *best;  /* the set of least score so far */
	int nbest;
	double best_score;
} Seeker;

static inline bool
is_member(const Seeker *seeker, int vertex)
{
	return seeker->polisher.bins->of[vertex] != NO_BIN;
}

static inline void
meet(Seeker *seeker, int vertex)
{
	if (seeker->met[vertex] == seeker->traversal)
		return;
	seeker->met[vertex] = seeker->traversal;

	double affinity = pagerank_affinity(&seeker->walk, vertex);

	if (affinity > 0)
		gain_queue_push(&seeker->frontier, vertex, (Weight) real_sort_key(affinity));
}

static void
meet_neighbours(Seeker *seeker, int vertex)
{
	const Level *level = seeker->level;

	level_spend(level, 1 + level_degree(level, vertex));
	for (int a = level->first[vertex]; a < level->first[vertex + 1]; a++)
		meet(seeker, level->arcs[a].head);
	for (int i = level->incidence.first[vertex]; i < level->incidence.first[vertex + 1]; i++)
	{
		int net = level->incidence.items[i];

		if (seeker->met[level->n + net] == seeker->traversal)
			continue;
		seeker->met[level->n + net] = seeker->traversal;
		level_spend(level, level->nets.first_pin[net + 1] - level->nets.first_pin[net]);
		for (int at = level->nets.first_pin[net]; at < level->nets.first_pin[net + 1]; at++)
			meet(seeker, level->nets.pins[at]);
	}
}

static void
start_traversal(Seeker *seeker)
{
	seeker->traversal++;
	seeker->frontier.count = 0;
	for (int i = 0; i < seeker->nseeds; i++)
		seeker->met[seeker->seeds[i]] = seeker->traversal;
	for (int i = 0; i < seeker->nseeds; i++)
		meet_neighbours(seeker, seeker->seeds[i]);
}

static int
next_met(Seeker *seeker)
{
	return seeker->frontier.count > 0
	           ? gain_queue_pop(&seeker->frontier, seeker->level->effort).vertex
	           : -1;
}

typedef struct Sweep
{
	int length;      /* of `order` */
	int best_length; /* of its prefix of least score */
	double volume;
	bool is_full; /* the limits stopped it */
} Sweep;

static Sweep
sweep(Seeker *seeker)
{
	Sweep done = {0};
	double least = INFINITY;
	int nrefused = 0;

	start_traversal(seeker);
	for (int v; nrefused < MOST_REFUSED && (v = next_met(seeker)) >= 0;)
	{
		if (!polisher_add(&seeker->polisher, v))
		{
			nrefused++;
			continue;
		}
		nrefused = 0;
		seeker->order[done.length++] = v;
		done.volume += seeker->walk.nodes[v].degree;
		meet_neighbours(seeker, v);
		if (polisher_score(&seeker->polisher) < least)
		{
			least = polisher_score(&seeker->polisher);
			done.best_length = done.length;
		}
	}
	done.is_full = nrefused > 0;
	for (int i = 0; i < done.length; i++)
		polisher_remove(&seeker->polisher, seeker->order[i]);
	return done;
}

/* Ranks matter as far as a feasible set reaches, which only a sweep can tell. */
static Sweep
walk_and_sweep(Seeker *seeker, double restart)
{
	double volume = pagerank_start(&seeker->walk, seeker->seeds, seeker->nseeds, restart);
	int64_t deadline =
		seeker->level->effort->spent + LEAST_WALKING + level_size(seeker->level) / WALKING_SHARE;

	for (double reach = WALK_MARGIN * volume;; reach *= WALK_STEP)
	{
		int nreached = seeker->walk.nreached;

		pagerank_push(&seeker->walk, 1 / reach, deadline);

		Sweep done = sweep(seeker);
		bool is_far_enough = done.is_full || nreached == seeker->walk.nreached;

		if ((is_far_enough && reach >= WALK_MARGIN * done.volume) ||
		    seeker->level->effort->spent >= deadline)
			return done;
	}
}

/* Lets those move whose affinity is among the greatest. */
static void
unbar_nearest(Seeker *seeker, int count)
{
	start_traversal(seeker);
	for (int v; count > 0 && (v = next_met(seeker)) >= 0; count--)
	{
		seeker->polisher.barred[v] = false;
		meet_neighbours(seeker, v);
	}
}

/* Takes out the members that the latest traversal did not meet. */
static void
drop_unmet(Seeker *seeker)
{
	const Bins *bins = seeker->polisher.bins;

	for (int v = bins->bins[0].first, next; v >= 0; v = next)
	{
		host_tick(1);
		next = bins->next[v];
		if (seeker->met[v] != seeker->traversal)
			polisher_remove(&seeker->polisher, v);
	}
}

static void
back_to_seeds(Seeker *seeker)
{
	seeker->traversal++;
	for (int i = 0; i < seeker->nseeds; i++)
		seeker->met[seeker->seeds[i]] = seeker->traversal;
	drop_unmet(seeker);
}

static void
keep_if_best(Seeker *seeker)
{
	const Bins *bins = seeker->polisher.bins;
	double score = polisher_score(&seeker->polisher);

	if (score >= seeker->best_score)
		return;
	seeker->best_score = score;
	seeker->nbest = 0;
	host_tick(bins->bins[0].size);
	for (int v = bins->bins[0].first; v >= 0; v = bins->next[v])
		seeker->best[seeker->nbest++] = v;
}

/*
 * For polishing, all that the walk reached become strays, and the seeds' neighbours may move: a hub
 * among them has little affinity. Afterwards that is undone. The set must be the seeds.
 */
static void
mark_reached(Seeker *seeker, bool is_polishing)
{
	for (int i = 0; i < seeker->walk.nreached; i++)
	{
		int v = seeker->walk.reached[i];

		host_tick_at(i);
		if (v >= seeker->level->n || is_member(seeker, v))
			continue;
		seeker->is_stray[v] = is_polishing;
		seeker->polisher.barred[v] = !is_polishing || seeker->ties.to[v] == 0;
	}
}

/* The first `best_length` of the order are no strays. */
static void
polish_prefix(Seeker *seeker, int length, int best_length)
{
	mark_reached(seeker, true);
	for (int i = 0; i < length; i++)
	{
		seeker->is_stray[seeker->order[i]] = i >= best_length;
		polisher_add(&seeker->polisher, seeker->order[i]);
	}
	keep_if_best(seeker); /* polishing may rest its gain on a piece that is then dropped */
	unbar_nearest(seeker, POLISHING_REACH * length);
	polish(&seeker->polisher);
	start_traversal(seeker);
	for (int v; (v = next_met(seeker)) >= 0;)
		if (is_member(seeker, v))
			meet_neighbours(seeker, v);
	drop_unmet(seeker);
	keep_if_best(seeker);
	back_to_seeds(seeker);
	mark_reached(seeker, false);
}

/* A hub is not charged for the neighbours that the rules have no room for. */
static Weight
attainable_ties(Seeker *seeker)
{
	seeker->frontier.count = 0;
	for (int v = 0; v < seeker->level->n - 1; v++)
	{
		host_tick_at(v);
		if (seeker->ties.to[v] > 0 && !is_member(seeker, v))
			gain_queue_push(&seeker->frontier, v, seeker->ties.to[v]);
	}
	for (int v, nrefused = 0; nrefused < MOST_REFUSED && (v = next_met(seeker)) >= 0;)
		nrefused = polisher_add(&seeker->polisher, v) ? 0 : nrefused + 1;

	Weight held = seeker->polisher.anchor.held;

	back_to_seeds(seeker);
	return held;
}

/* Replaces the seeds with the best set, and returns its size. */
static int
seek(const Level *level, const Rules *rules, int budget_load, int *set, int nseeds)
{
	static const double restarts[] = RESTART_RATES;
	Seeker seeker = {level,
	                 host_copy(set, nseeds, sizeof(int)),
	                 nseeds,
	                 pagerank_create(level),
	                 ties_create(level, set, nseeds),
	                 polisher_create(level, rules, budget_load),
	                 .is_stray = NEW_ZEROED(bool, level->n),
	                 .met = NEW_ZEROED(int, level->n + level->nets.nedges),
	                 .order = NEW_ARRAY(int, level->n),
	                 .best = set,
	                 .nbest = nseeds};

	polisher_take(&seeker.polisher, set, nseeds);
	memset(seeker.polisher.barred, true, level->n * sizeof(bool));
	polisher_anchor(&seeker.polisher, &seeker.ties, seeker.is_stray);
	seeker.ties.attainable = attainable_ties(&seeker);
	seeker.best_score = polisher_score(&seeker.polisher);
	for (size_t i = 0; i < sizeof(restarts) / sizeof(restarts[0]); i++)
	{
		Sweep done = walk_and_sweep(&seeker, restarts[i]);

		polish_prefix(&seeker, done.best_length, done.best_length);
		if (done.best_length < done.length)
			polish_prefix(&seeker, done.length, done.best_length);
	}
	pagerank_destroy(&seeker.walk);
	ties_destroy(&seeker.ties);
	polisher_destroy(&seeker.polisher);
	host_free((void *) seeker.seeds);
	host_free(seeker.frontier.entries);
	host_free(seeker.is_stray);
	host_free(seeker.met);
	host_free(seeker.order);
	return seeker.nbest;
}

/* Writes a set of vertices as the input has them, and returns its size. */
static int
search_around(const PocketsInput *input, int budget_load, const bool *is_given, int *set)
{
	Effort effort = {0};
	EdgeStream edges = stream_of(input->edges);
	WeightScale scale = weight_scale_create(&edges, NULL, NO_CAP);
	Level *level =
		first_level(&(LevelInput){&edges, &scale, input->by_id, input->rules, &effort, true});
	int count = 0;

	weight_scale_destroy(&scale);
	for (int v = 0; v < input->rules->nelements; v++)
	{
		host_tick_at(v);
		if (is_given[input->by_id[v]])
			set[count++] = v;
	}
	count = seek(level, input->rules, budget_load, set, count);
	for (int i = 0; i < count; i++)
		set[i] = input->by_id[set[i]];
	level_destroy(level);
	return count;
}

static Decimal
value_of(const Weighted *edges, const int *members, int count)
{
	EdgeStream stream = stream_of(edges);
	int *side = NEW_ZEROED(int, stream.nvertices);

	for (int i = 0; i < count; i++)
		side[members[i]] = 1;

	Decimal *values = part_values(&stream, side, 2);
	Decimal value = values[1];

	host_free(values);
	host_free(side);
	return value;
}

ValuedSets
find_community(const PocketsInput *input, const int *members, int count)
{
	int n = input->rules->nelements;
	Decimal total = decimal_list_sum(input->amounts, NULL, n);
	SetNumbers numbers = {.measure = decimal_list_sum(input->amounts, members, count)};
	ValuedSets found = {0};

	if (!may_be_pocket(input, &total, &numbers.measure, members, count))
		return found;

	bool *is_given = NEW_ZEROED(bool, n);
	int *set = NEW_ARRAY(int, n);
	Wide *units = NULL;

	for (int i = 0; i < count; i++)
		is_given[members[i]] = true;

	int size = search_around(input, limit_to_half(input, &total, &units), is_given, set);
	SetNumbers grown = {value_of(input->edges, set, size),
	                    decimal_list_sum(input->amounts, set, size)};

	/* The search saw rounded weights and budgets, so the true ratios decide. */
	numbers.value = value_of(input->edges, members, count);
	if (sparsest_first(0, 1, (SetNumbers[]){grown, numbers}) <= 0 &&
	    may_be_pocket(input, &total, &grown.measure, set, size))
	{
		members = set;
		count = size;
		numbers = grown;
	}
	memcpy(valued_sets_append(&found, count, numbers), members, count * sizeof(int));
	host_free(is_given);
	host_free(set);
	host_free(units);
	return found;
}
