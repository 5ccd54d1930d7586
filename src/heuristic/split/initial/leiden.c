/*
 * Traag, Waltman and van Eck's Leiden method. Vertices move to their best cluster, each cluster is
 * merged anew from within, and those smaller clusters are the vertices of the next level.
 *
 * One run settles in a poor minimum. So what a few runs agree on is contracted, for as long as that
 * shrinks the graph, and the best of them is refined on the way back (Ovelgönne and Geyer-Schulz).
 */
#include "heuristic/split/initial/leiden.h"

#include <math.h>

#include "base/container/labels.h"
#include "base/container/urn.h"
#include "heuristic/multilevel/coarsen.h"
#include "heuristic/multilevel/rating_map.h"
#include "heuristic/split/goal/measures.h"

typedef struct Leiden
{
	const Model *model;
	int load;    /* the volume */
	double pull; /* a vertex pays that much for each unit of its volume times its cluster's */
	uint64_t *seed;
} Leiden;

/* One level's vertices in clusters. */
typedef struct Clusters
{
	const Leiden *leiden;
	const Level *level;
	Bins bins;
	RatingMap ratings;
	double *charges; /* by cluster: its volume times the pull */
} Clusters;

static const Meter *
only_meter(const Model *model)
{
	const Meter *found = NULL;

	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (meter->goal == 0 && meter->worth != 0)
		{
			if (found != NULL)
				return NULL;
			found = meter;
		}
	return found;
}

bool
seeks_communities(const Model *model, const Level *level)
{
	const Meter *meter = only_meter(model);

	return meter != NULL && meter->measure->ops == &squares_measure && meter->worth > 0 &&
	       model->may_be_empty && model->nnamed == 0 && !model->has_lower_limits &&
	       model->ntables == 0 && level->stored == NULL &&
	       (level->nlinks == 0 || (level->nlinks == 1 && level->links->are_own));
}

static inline double
volume_of(const Leiden *leiden, const Wide *loads)
{
	return wide_as_real(loads[leiden->load]);
}

static inline void
note_charge(Clusters *self, int cluster)
{
	self->charges[cluster] =
		self->leiden->pull * volume_of(self->leiden, bins_loads(&self->bins, cluster));
}

static Clusters
clusters_create(const Leiden *leiden, const Level *level, const int *label)
{
	Clusters self = {
		leiden, level,
		bins_create(level, &leiden->model->rules, level->n, leiden->model->most, false),
		rating_map_create(level->n), NEW_ARRAY(double, level->n)};

	bins_fill(&self.bins, label);
	for (int cluster = 0; cluster < level->n; cluster++)
		note_charge(&self, cluster);
	return self;
}

/* Returns the labels. */
static int *
clusters_finish(Clusters *self, int *count)
{
	int *label = bins_finish(&self->bins);

	rating_map_destroy(&self->ratings);
	host_free(self->charges);
	*count = renumber_labels(label, self->level->n, self->level->n);
	return label;
}

/* To the best cluster that takes it: a neighbour's in its zone, or the spare one. */
static bool
move_to_best(Clusters *self, int v, const int *zone, int spare)
{
	const Level *level = self->level;
	RatingMap *ratings = &self->ratings;
	int from = self->bins.of[v];
	double volume = volume_of(self->leiden, level_loads(level, v));
	int best = NO_BIN;

	level_spend(level, 4 + level_degree(level, v));
	rate_arcs(ratings, level->arcs + level->first[v], level_degree(level, v), self->bins.of);

	double own_charge = volume * (self->charges[from] - self->leiden->pull * volume);
	double staying = (double) ratings->sums[from] - own_charge + own_charge * TIE_TOLERANCE;

	for (int tries = 0; tries < MAX_REFUSALS; tries++)
	{
		double most = spare != NO_BIN ? GREATER(staying, 0) : staying;

		best = most > staying ? spare : NO_BIN;
		for (const int *cluster = ratings->met; cluster < ratings->met + ratings->nmet; cluster++)
		{
			double gain = (double) ratings->sums[*cluster] - volume * self->charges[*cluster];

			if (gain > most && *cluster != from && (zone == NULL || zone[*cluster] == zone[v]) &&
			    bins_have_room(&self->bins, v, *cluster))
			{
				most = gain;
				best = *cluster;
			}
		}
		if (best == NO_BIN || bins_place(&self->bins, v, best))
			break;
		ratings->sums[best] = -WEIGHT_LIMIT * (best != spare);
		best = NO_BIN;
	}
	rating_map_clear(ratings);
	if (best == NO_BIN)
		return false;
	note_charge(self, from);
	note_charge(self, best);
	return true;
}

static int *
shuffled_vertices(const Leiden *leiden, const Level *level)
{
	int *order = identity_array(level->n);

	random_shuffle(leiden->seed, order, level->n);
	return order;
}

/* Frees the labels, and returns new ones. Each move lowers the cost, so the queue runs empty. */
static int *
move_locally(const Leiden *leiden, const Level *level, int *label, int *count)
{
	Clusters self = clusters_create(leiden, level, label);
	int *queue = shuffled_vertices(leiden, level);
	bool *is_done = NEW_ZEROED(bool, level->n);
	Urn spares = {0};

	for (int cluster = 0; cluster < level->n; cluster++)
		if (self.bins.bins[cluster].size == 0)
			urn_append(&spares, cluster);
	for (int64_t first = 0, end = level->n; first < end && !host_counters.is_late; first++)
	{
		int v = queue[first % level->n];
		int from = self.bins.of[v];
		int spare = spares.count > 0 ? spares.items[spares.count - 1] : NO_BIN;

		is_done[v] = true;
		if (!move_to_best(&self, v, NULL, spare))
			continue;
		spares.count -= self.bins.of[v] == spare;
		if (self.bins.bins[from].size == 0)
			urn_append(&spares, from);
		for (const Arc *arc = level->arcs + level->first[v];
		     arc < level->arcs + level->first[v + 1]; arc++)
			if (is_done[arc->head] && self.bins.of[arc->head] != self.bins.of[v])
				is_done[queue[end++ % level->n] = arc->head] = false;
	}
	host_free(label);
	host_free(queue);
	host_free(is_done);
	host_free(spares.items);
	return clusters_finish(&self, count);
}

/* Only a lone vertex moves, so each cluster is connected, and has its first vertex's number. */
static int *
merge_within(const Leiden *leiden, const Level *level, const int *zone, int *count)
{
	int *order = identity_array(level->n);
	Clusters self = clusters_create(leiden, level, order);

	random_shuffle(leiden->seed, order, level->n);
	for (int i = 0; i < level->n; i++)
		if (self.bins.bins[self.bins.of[order[i]]].size == 1)
			move_to_best(&self, order[i], zone, NO_BIN);
	host_free(order);
	return clusters_finish(&self, count);
}

/* Frees the labels, and returns better ones. */
static int *
iterate(const Leiden *leiden, const Level *level, int *label)
{
	Steps steps = steps_of(level);

	for (int count;; level = coarsest(&steps))
	{
		label = move_locally(leiden, level, label, &count);
		if (count == level->n || host_counters.is_late)
			break;

		int *merged = merge_within(leiden, level, label, &count);

		if (level->n - count <= level->n / 100)
		{
			host_free(merged);
			break;
		}
		label = steps_climb(&steps, merged, count, label);
	}
	while (steps.count > 1)
		label = steps_descend(&steps, label);
	steps_free(&steps);
	return label;
}

static double
cost_of(const Leiden *leiden, const Level *level, const int *label)
{
	Wide *volumes = NEW_ZEROED(Wide, level->n);
	double squares = 0;

	level_spend(level, level->n);
	for (int v = 0; v < level->n; v++)
		volumes[label[v]] += level_loads(level, v)[leiden->load];
	for (int cluster = 0; cluster < level->n; cluster++)
		squares += wide_as_real(volumes[cluster]) * wide_as_real(volumes[cluster]);
	host_free(volumes);
	return (double) level_cost(level, label, level->n) + leiden->pull / 2 * squares;
}

/* Replaces the best with any run that is better. Returns what they and it all keep together. */
static int *
agree(const Leiden *leiden, const Level *level, int **best, int *count)
{
	double least = *best != NULL ? cost_of(leiden, level, *best) : INFINITY;
	int *shared =
		*best != NULL ? host_copy(*best, level->n, sizeof(int)) : NEW_ZEROED(int, level->n);

	for (int run = 0; run < LEIDEN_RUNS && (*best == NULL || !host_counters.is_late); run++)
	{
		int *label = iterate(leiden, level, identity_array(level->n));
		int *narrower = overlay_labels(shared, level->n, label, level->n, level->n);
		double cost = cost_of(leiden, level, label);
		bool is_better = *best == NULL || cost < least;

		host_free(shared);
		shared = narrower;
		host_free(is_better ? *best : label);
		*best = is_better ? label : *best;
		least = LESSER(least, cost);
	}
	*count = renumber_labels(shared, level->n, level->n);
	return shared;
}

static int *
converge(const Leiden *leiden, const Level *level, int *label)
{
	double cost = cost_of(leiden, level, label);

	for (int nidle = 0; nidle < 2 && !host_counters.is_late;)
	{
		double before = cost;

		label = iterate(leiden, level, label);
		cost = cost_of(leiden, level, label);
		nidle = before - cost > LEIDEN_GAIN * before ? 0 : nidle + 1;
	}
	return label;
}

int *
find_communities(const Model *model, const Level *level, const int *known, uint64_t *seed,
                 int *count)
{
	const Meter *meter = only_meter(model);
	Leiden leiden = {model, meter->source, 2 * meter->worth * meter->unit * meter->unit, seed};
	Steps steps = steps_of(level);
	int *best = known != NULL ? host_copy(known, level->n, sizeof(int)) : NULL;

	if (best != NULL)
		renumber_labels(best, level->n, model->nparts + 1);
	for (;;)
	{
		int *shared = agree(&leiden, coarsest(&steps), &best, count);

		if (coarsest(&steps)->n - *count <= coarsest(&steps)->n / 10 || host_counters.is_late)
		{
			host_free(shared);
			break;
		}
		best = steps_climb(&steps, shared, *count, best);
	}
	for (best = converge(&leiden, coarsest(&steps), best); steps.count > 1;)
	{
		best = steps_descend(&steps, best);
		best = converge(&leiden, coarsest(&steps), best);
	}
	steps_free(&steps);
	*count = renumber_labels(best, level->n, level->n);
	return best;
}
