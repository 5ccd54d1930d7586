/*
 * A kind of measure. It knows nothing of the moves. For the judge it has an exact value and bounds.
 * For the search it is a total of shares, one for each holder, and it can name ranges for the
 * holders within which it meets a target.
 */
#ifndef SSFM_MEASURE_H
#define SSFM_MEASURE_H

#include "heuristic/split/model/model.h"

/* What a measure is asked, and its answer. Arrays are by holder, and amounts are true ones. */
typedef struct Aim
{
	const Model *model;
	Meter *meter; /* whose pivot it sets */
	int sign;     /* 1 to be at most the target, and -1 to be at least that */
	double target;
	double total;  /* about what the holders have together */
	bool is_alone; /* nothing else counts in its goal */
	bool is_limit; /* its goal is made of soft limits, which are likely to be met */
	uint64_t *seed;

	int nholders;
	const double *amounts; /* in the best plan, as are the next two; NULL if there is none */
	const int *sizes;
	double value;
	const bool *must_stay; /* it cannot be empty */

	double *least; /* at first there is no limit, and none is closed */
	double *most;
	bool *is_closed;
	bool counts_parts; /* no other holders may be opened either */
	int nfilled;       /* where the count is open: so many parts must exist, or 0 */
	bool is_assured;   /* within those the target is met, so the search need not count the shares */
} Aim;

typedef struct MeasureOps
{
	/* Without its factor. With `is_open`, an empty holder does not exist. */
	Decimal (*value)(const Measure *measure, const Holdings *holdings, bool is_open);

	/* No feasible split has a lower value, or for a sign of -1 a higher. False if unknown. */
	bool (*bound)(const Meter *meter, const Model *model, int sign, Decimal *bound);

	/* The shares may stand in for the value, if they meet it at the target and else are worse. */
	double (*share)(const Meter *meter, int holder, double amount);

	/* About what the move of one element changes, if that is not its amount times the rate. */
	double (*grain)(const Meter *meter, double amount, int nholders);

	void (*aim)(Aim *aim);

	/* Or NULL; see Affinity. With `merge`, coarsening and local moving follow the measure. */
	double (*merge)(const Meter *meter, const Model *model, const Level *level, int one, int other);
	uint64_t (*place)(const Meter *meter, const Model *model, const Level *level, int vertex,
	                  uint64_t salt);
} MeasureOps;

static inline bool
holder_exists(const int *sizes, int holder, bool is_open)
{
	return !is_open || sizes == NULL || sizes[holder] > 0;
}

static inline bool
aim_counts(const Aim *aim, int holder)
{
	return holder_exists(aim->sizes, holder, aim->model->may_be_empty);
}

/* For a meter of scatter. */
static inline const Wide *
moments_of(const Meter *meter, const Level *level, int vertex)
{
	return level->tables[meter->source].amounts +
	       (size_t) vertex * meter->quantity->points->moments.nclasses;
}

/* The amount at the holder's rate, for the caller to free. */
extern Decimal rated_amount(const Measure *measure, int holder, const Decimal *amount);

/* How far the amount lies outside a part's range, added to the sum. */
extern void add_excess(Sum *sum, const Decimal *amount, const Bound *least, const Bound *most,
                       int part);

/* `part` is by element. With a part of `nparts` or more, an element is left out. */
extern Decimal goal_value(const SplitRequest *request, const Goal *goal, const int *part,
                          int nparts);

/* The bound on the measure with its soft limit, on the side that its goal prefers. */
extern bool measure_bound(const Meter *meter, const Model *model, Decimal *bound);

/* Frees the total, and returns it as the goal's value. */
extern Decimal finish_goal(const Goal *goal, Sum *total);

#endif
