/*
 * At the best prices many vertices tie, and only some choice among those fills the parts. So each
 * price then follows its load, ever more stiffly, while the vertices take turns to choose again (an
 * augmented Lagrangian).
 */
#include "heuristic/split/initial/priced.h"

#include <math.h>

/* In units of price, for a load that is off by its whole limit. */
#define FIRST_STIFFNESS 0.1
#define LAST_STIFFNESS 100.0

/* Ties go by a turn that differs from vertex to vertex. Out of time, any parts will do. */
Shortlist
shortlist_create(const Relaxation *relaxation)
{
	const Level *level = relaxation->level;
	int nparts = relaxation->model->nparts;
	int length = shortlist_length(nparts);
	Shortlist shortlist = {level, length, NEW_ARRAY(int, (size_t) level->n *length)};
	double *costs = NEW_ZEROED(double, nparts);

	for (int v = 0; v < level->n; v++)
	{
		int *parts = shortlist.parts + (size_t) v * length;
		int count = host_counters.is_late ? length : nparts;

		if (!host_counters.is_late)
			relaxed_costs(relaxation, v, costs);
		for (int i = 0, part = (int) (random_mix(v) % nparts); i < count;
		     i++, part = (part + 1) % nparts)
		{
			int at = LESSER(i, length);

			for (; at > 0 && costs[part] < costs[parts[at - 1]]; at--)
				if (at < length)
					parts[at] = parts[at - 1];
			if (at < length)
				parts[at] = part;
		}
	}
	host_free(costs);
	return shortlist;
}

/* What the holder's price gains at that load. It changes sign only by way of 0. */
static inline double
surcharge(const RelaxedLimit *limit, int holder, double load, double stiffness)
{
	double price = limit->prices[holder];
	double most = limit->most[holder];
	double least = limit->least[holder];
	double high =
		most < INFINITY ? GREATER(price, 0) + stiffness * (load - most) / (fabs(most) + 1) : 0;
	double low =
		least > -INFINITY ? LESSER(price, 0) + stiffness * (load - least) / (fabs(least) + 1) : 0;

	return GREATER(high, 0) + LESSER(low, 0) - price;
}

typedef struct Rounder
{
	const Relaxation *relaxation;
	double **loads; /* by limit and holder */
	double *costs;
	int *part;
} Rounder;

static void
count_vertex(Rounder *rounder, int v, int sign)
{
	const Relaxation *relaxation = rounder->relaxation;

	for (int i = 0; i < relaxation->nlimits && rounder->part[v] < relaxation->model->nparts; i++)
		rounder->loads[i][relaxed_holder(&relaxation->limits[i], rounder->part[v])] +=
			sign * relaxed_amount(relaxation->level, &relaxation->limits[i], v, rounder->part[v]);
}

/* The vertex takes its cheapest part, at prices that follow the loads. */
static void
respond(Rounder *rounder, int v, double stiffness)
{
	const Relaxation *relaxation = rounder->relaxation;
	int nparts = relaxation->model->nparts;
	double least = INFINITY;

	count_vertex(rounder, v, -1);
	relaxed_costs(relaxation, v, rounder->costs);
	for (int part = 0; part < nparts; part++)
	{
		double cost = rounder->costs[part];

		for (int i = 0; i < relaxation->nlimits && stiffness > 0; i++)
		{
			const RelaxedLimit *limit = &relaxation->limits[i];
			int holder = relaxed_holder(limit, part);
			double amount = relaxed_amount(relaxation->level, limit, v, part);

			cost += amount * surcharge(limit, holder, rounder->loads[i][holder] + amount / 2,
			                           stiffness * limit->unit);
		}
		rounder->part[v] = cost < least ? part : rounder->part[v];
		least = LESSER(least, cost);
	}
	level_spend(relaxation->level, (int64_t) nparts * relaxation->nlimits / 4);
	count_vertex(rounder, v, 1);
}

Plan
plan_by_prices(const Relaxation *relaxation, int nsweeps)
{
	int n = relaxation->level->n;
	int nparts = relaxation->model->nparts;
	Rounder rounder = {relaxation, NEW_ARRAY(double *, relaxation->nlimits),
	                   NEW_ARRAY(double, nparts), filled_array(n, nparts)};

	for (int i = 0; i < relaxation->nlimits; i++)
		rounder.loads[i] = NEW_ZEROED(double, relaxation->limits[i].nholders);
	for (int sweep = 0; sweep <= nsweeps; sweep++)
		for (int v = 0; v < n && !host_counters.is_late; v++)
			respond(&rounder, v,
			        sweep > 0 ? FIRST_STIFFNESS *
			                        pow(LAST_STIFFNESS / FIRST_STIFFNESS, (double) sweep / nsweeps)
			                  : 0);

	/* Cut short, it overfills the cheap parts with no time to mend that. Insertion does not. */
	for (int v = 0; v < n && host_counters.is_late; v++)
		rounder.part[v] = nparts;
	for (int i = 0; i < relaxation->nlimits; i++)
		host_free(rounder.loads[i]);
	host_free((void *) rounder.loads);
	host_free(rounder.costs);
	return (Plan){rounder.part, nparts};
}
