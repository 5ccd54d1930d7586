/* The cheapest part for each vertex, where limits on totals have a price and others are ignored. */
#ifndef SSFM_RELAXATION_H
#define SSFM_RELAXATION_H

#include "heuristic/split/model/model.h"

/* The limits on one load or table. Arrays are by holder, and in its units. */
typedef struct RelaxedLimit
{
	const Quantity *quantity; /* or NULL, for a load of each part */
	int source;
	int nholders;
	double *least;
	double *most;
	double *prices; /* of a unit: positive at the upper limit, and negative at the lower */
	double unit;    /* of those: about the price at which a vertex would take its second choice */
} RelaxedLimit;

typedef struct Relaxation
{
	const Model *model;
	const Level *level;
	const double *weights; /* by table of the level: what a unit of it costs */
	double *costs;         /* vertex by vertex, without the prices; or NULL if they are too many */
	RelaxedLimit *limits;
	int nlimits;
	double bound; /* no feasible plan costs less; it has allowed for its own rounding */
} Relaxation;

/* Finds prices within about so many steps. It borrows the weights. */
extern Relaxation relaxation_create(const Model *model, const Level *level, const double *weights,
                                    int64_t credit);
extern void relaxation_destroy(Relaxation *relaxation);

/* By part: what the vertex costs with the prices, or infinity where it may not be. */
extern void relaxed_costs(const Relaxation *relaxation, int vertex, double *costs);

static inline int
relaxed_holder(const RelaxedLimit *limit, int part)
{
	return limit->quantity != NULL ? holder_of(limit->quantity, part) : part;
}

static inline double
relaxed_amount(const Level *level, const RelaxedLimit *limit, int vertex, int part)
{
	return wide_as_real(limit->quantity != NULL && limit->quantity->pairs != NULL
	                        ? pair_table_at(&level->tables[limit->source], vertex, part)
	                        : level_loads(level, vertex)[limit->source]);
}

/* What the holder's limit is worth at its price. */
static inline double
relaxed_rent(const RelaxedLimit *limit, int holder)
{
	double price = limit->prices[holder];

	return price == 0 ? 0 : price * (price > 0 ? limit->most[holder] : limit->least[holder]);
}

/* knapsacks.c: a bound that is no lower, since no part may hold a fraction of a vertex. */
extern double knapsack_bound(const Relaxation *relaxation, int64_t credit);

#endif
