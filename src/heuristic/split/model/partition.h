/*
 * A level's vertices in parts, under one cost:
 *
 *     the cut + the assignment costs + the measures on the meters + each violation times its price
 *
 * Any limit may be broken at a price: the range of a part's load or of a meter, the members that
 * one value may have in a part, and the loads of the vertices that move. All else is a filter; see
 * filter.h.
 */
#ifndef SSFM_PARTITION_H
#define SSFM_PARTITION_H

#include "heuristic/multilevel/gain_cache.h"
#include "heuristic/split/model/contiguity.h"
#include "heuristic/split/model/meters.h"
#include "heuristic/split/model/movers.h"
#include "heuristic/split/model/penalties.h"
#include "heuristic/split/model/plan.h"

typedef struct Move
{
	int vertex;
	int part;
} Move;

/* What a load can rise and fall by, within its range. As reals, they are quick to price. */
typedef struct Leeway
{
	double up;
	double down;
} Leeway;

typedef struct Partition
{
	const Model *model;
	const Level *level;
	Penalties *penalties;
	Bins bins;
	int *part;  /* by vertex */
	int nparts; /* and the label of the vertices that are unassigned */
	int nunassigned;
	Wide *least; /* as in the model, but with the slack */
	Wide *most;
	GainCache cache;
	Meters *meters;         /* or NULL */
	Movers *movers;         /* or NULL */
	Contiguity *contiguity; /* or NULL */
	Urn *members;           /* see partition_members */
	int *place;
	Leeway *rooms;   /* part by part */
	double *amounts; /* the level's loads, after a row of zeroes for NO_VERTEX */
	Wide *scratch;   /* the loads of one part */

	Weight cost; /* the cut and the assignment costs, since it was created */
	Weight kept_cost;
	double kept_charge;
	double kept_violation;
	Move *log; /* since the state that was kept, each with the part that it left */
	size_t nlogged;
	size_t log_capacity;

	int64_t nunaudited; /* for the assertions, as is `first_cost` */
	Weight first_cost;
} Partition;

/* Frees the plan's labels. Each range is widened by `slack`, which is by load or NULL. */
extern Partition partition_create(const Model *model, const Level *level, Penalties *penalties,
                                  Plan plan, const Wide *slack);

/* Destroys it. The plan's violation leaves out the pieces. */
extern Plan partition_finish(Partition *partition);

/* The change in the penalty on one part alone, with its groups. Either vertex may be NO_VERTEX. */
extern double partition_penalty_at(const Partition *partition, int part, int joining, int leaving);

/* The same for the level's loads alone, which is quick. */
extern double partition_penalty_on_loads(const Partition *partition, int part, int joining,
                                         int leaving);

/* The whole penalty on the level's loads, if the part had these. */
extern double partition_penalty_with(const Partition *partition, int part, const Wide *loads);

/*
 * Of a move, while the partner, unless that is NO_VERTEX, goes the other way. If the two are
 * neighbours, the cut then falls less than this says.
 */
extern Delta partition_delta(const Partition *partition, Move move, int partner);

/* Unlike partition_apply, it cannot be taken back. */
extern void partition_move(Partition *partition, int vertex, int to);

/* These five are in journal.c. A move is logged, and asks no filter. */
extern void partition_apply(Partition *partition, Move move);

/* Takes moves back until the log has that length. */
extern void partition_undo(Partition *partition, size_t length);

/* Empties the log, so that this is the state to return to. */
extern void partition_keep(Partition *partition);

/* The same if it is less broken than that one, or else cheaper. If not, it may rewrite the log. */
extern bool partition_keep_if_better(Partition *partition);

/* The same, and also if it is just as good. It returns whether the state is kept. */
extern bool partition_keep_unless_worse(Partition *partition);

/* By label. It keeps them from the first call on. */
extern const Urn *partition_members(Partition *partition);

/* For the assertions: whether the cost and the violations are those of a count from scratch. */
extern bool partition_has_full_cost(const Partition *partition);

/* In mean elements, and without prices or pieces. It is 0 only if nothing is broken. */
extern double partition_violation(const Partition *partition);

static inline double
partition_charge(const Partition *partition)
{
	return partition->meters != NULL ? partition->meters->charge : 0;
}

/* What all but the violations cost more than in the state that was kept. */
static inline double
partition_rise(const Partition *partition)
{
	return (double) (partition->cost - partition->kept_cost) +
	       (partition_charge(partition) - partition->kept_charge);
}

/* What a mean element is worth, to compare a penalty with a cost. */
extern double partition_unit(const Partition *partition);

/* The limits are numbered: the codes, the moves, part by part the loads, and then the meters'. */
static inline int
limit_on_moves(const Partition *partition)
{
	return partition->model->rules.ncodes;
}

static inline int
limit_on_load(const Partition *partition, int part, int load)
{
	return limit_on_moves(partition) + 1 + part * partition->bins.nloads + load;
}

/* By load. */
static inline const Leeway *
partition_rooms(const Partition *partition, int part)
{
	return partition->rooms + (size_t) part * partition->bins.nloads;
}

/* The vertex's loads as reals. NO_VERTEX has none. */
static inline const double *
partition_amounts(const Partition *partition, int vertex)
{
	return partition->amounts + (size_t) (vertex + 1) * partition->level->nloads;
}

/* By how much the cut and the assignment costs would fall. */
static inline Weight
partition_gain(const Partition *partition, int vertex, int to)
{
	return connection_to(&partition->cache, vertex, to) - partition->cache.rows[vertex].own;
}

/* What the part can gain of a load, or with a sign of -1 lose. */
static inline Wide
partition_room(const Partition *partition, int part, int load, int sign)
{
	const Bins *bins = &partition->bins;

	if (sign > 0)
		return bins_room(bins, part, load);
	if (bins->bins[part].size == 0 && partition->model->may_be_empty)
		return 0;
	return bins_loads(bins, part)[load] - partition->least[(size_t) part * bins->stride + load];
}

/* A quick test of whether the part can gain the vertex's loads, or with a sign of -1 lose them. */
static inline bool
partition_fits(const Partition *partition, int vertex, int part, int sign)
{
	const Wide *loads = level_loads(partition->level, vertex);

	for (int load = 0; part < partition->nparts && load < partition->level->nloads; load++)
		if (loads[load] > 0
		        ? loads[load] > partition_room(partition, part, load, sign)
		        : loads[load] < 0 && -loads[load] > partition_room(partition, part, load, -sign))
			return false;
	return true;
}

#endif
