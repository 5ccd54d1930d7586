/*
 * Each vertex offers a reward for being taken, and each part takes what pays it best within one of
 * its limits (Fisher, Jaikumar and Van Wassenhove). The other limits keep their prices. Sizes are
 * rounded down to a small capacity, which lets a part take more, and so keeps it a bound.
 */
#include <math.h>

#include "heuristic/split/initial/relaxation.h"

#define MOST_CAPACITY 1024
#define MOST_PAIRS 40000 /* past which fractions gain a bound too little */
#define MOST_ROUNDS 300

typedef struct Packer
{
	const Level *level;
	int nparts;
	double *costs; /* vertex by vertex, as are the sizes */
	int *sizes;
	int *capacities; /* by part */
	double *rewards; /* by vertex, as are the next two */
	int *ntakers;
	int *items;
	bool *is_taken; /* by item and room */
	double rents;   /* of the other limits */
} Packer;

/* The upper limit on each part that is dearest in all, if no amount in it is negative. */
static const RelaxedLimit *
dearest_limit(const Relaxation *relaxation)
{
	const RelaxedLimit *dearest = NULL;
	double most = 0;

	for (const RelaxedLimit *limit = relaxation->limits;
	     limit < relaxation->limits + relaxation->nlimits; limit++)
	{
		bool suits = limit->quantity == NULL || limit->quantity->groups.of == NULL;
		double rents = 0;

		for (int part = 0; suits && part < limit->nholders; part++)
		{
			host_tick(relaxation->level->n);
			rents += relaxed_rent(limit, part);
			suits =
				limit->prices[part] >= 0 && limit->most[part] >= 0 && isfinite(limit->most[part]);
			for (int v = 0; v < relaxation->level->n; v++)
				suits &= relaxed_amount(relaxation->level, limit, v, part) >= 0;
		}
		dearest = suits && rents > most ? limit : dearest;
		most = suits ? fmax(most, rents) : most;
	}
	return dearest;
}

/* At first a vertex offers what it costs with the prices, which gives at least their bound. */
static void
fill_tables(Packer *packer, const Relaxation *relaxation, const RelaxedLimit *packed)
{
	for (int v = 0; v < packer->level->n; v++)
	{
		double *costs = packer->costs + (size_t) v * packer->nparts;

		relaxed_costs(relaxation, v, costs);
		packer->rewards[v] = INFINITY;
		for (int part = 0; part < packer->nparts; part++)
		{
			double amount = relaxed_amount(packer->level, packed, v, part);
			double most = packed->most[part];
			double size =
				most > MOST_CAPACITY ? amount / most * MOST_CAPACITY * (1 - TIE_TOLERANCE) : amount;

			packer->rewards[v] = fmin(packer->rewards[v], costs[part]);
			costs[part] -= packed->prices[part] * amount;
			packer->sizes[(size_t) v * packer->nparts + part] = (int) fmin(size, MOST_CAPACITY + 1);
			packer->capacities[part] = (int) fmin(most, MOST_CAPACITY);
		}
	}
	for (const RelaxedLimit *limit = relaxation->limits;
	     limit < relaxation->limits + relaxation->nlimits; limit++)
		for (int holder = 0; limit != packed && holder < limit->nholders; holder++)
			packer->rents += relaxed_rent(limit, holder);
}

/* Returns the part's greatest profit, and counts it as a taker of those that give that. */
static double
pack(Packer *packer, int part)
{
	double best[MOST_CAPACITY + 1] = {0}; /* by room */
	size_t width = packer->capacities[part] + 1;
	int count = 0;

	for (int v = 0; v < packer->level->n; v++)
	{
		double profit = packer->rewards[v] - packer->costs[(size_t) v * packer->nparts + part];
		int size = packer->sizes[(size_t) v * packer->nparts + part];

		level_spend(packer->level, profit > 0 ? 1 + (int64_t) width / 8 : v % 4 == 0);
		if (!(profit > 0))
			continue;

		bool *is_taken = memset(packer->is_taken + count * width, false, width);

		packer->items[count++] = v;
		for (int room = (int) width - 1; room >= size; room--)
			if ((is_taken[room] = best[room - size] + profit > best[room]))
				best[room] = best[room - size] + profit;
	}
	for (int room = (int) width - 1; count-- > 0;)
		if (packer->is_taken[count * width + room])
		{
			packer->ntakers[packer->items[count]]++;
			room -= packer->sizes[(size_t) packer->items[count] * packer->nparts + part];
		}
	return best[width - 1];
}

/* Returns the bound. A vertex that no part takes then offers more, and one taken twice less. */
static double
run_round(Packer *packer, double step)
{
	double total = -packer->rents;
	double size = fabs(packer->rents);

	for (int part = 0; part < packer->nparts; part++)
	{
		double profit = pack(packer, part);

		total -= profit;
		size += profit;
	}
	for (int v = 0; v < packer->level->n; v++)
	{
		total += packer->rewards[v];
		size += fabs(packer->rewards[v]);
		packer->rewards[v] += step * (1 - packer->ntakers[v]);
		packer->ntakers[v] = 0;
	}
	return isfinite(size) ? total - size * TIE_TOLERANCE : -INFINITY;
}

double
knapsack_bound(const Relaxation *relaxation, int64_t credit)
{
	const Level *level = relaxation->level;
	size_t n = level->n;
	int nparts = relaxation->model->nparts;
	const RelaxedLimit *packed = n * nparts <= MOST_PAIRS ? dearest_limit(relaxation) : NULL;
	double bound = relaxation->bound;

	if (packed == NULL || !isfinite(bound) ||
	    n * MOST_CAPACITY > (size_t) credit / FEW_TRIES / FEW_TRIES)
		return bound;

	Packer packer = {level,
	                 nparts,
	                 NEW_ARRAY(double, n *nparts),
	                 NEW_ARRAY(int, n *nparts),
	                 NEW_ARRAY(int, nparts),
	                 NEW_ARRAY(double, n),
	                 NEW_ZEROED(int, n),
	                 NEW_ARRAY(int, n),
	                 NEW_ARRAY(bool, n *(MOST_CAPACITY + 1))};
	int64_t deadline = level->effort->spent + credit;
	double step = 0;

	fill_tables(&packer, relaxation, packed);
	for (int part = 0; part < nparts; part++)
		step += relaxed_rent(packed, part) / (double) n / SAMPLE_SIZE;
	for (int round = 0; round < MOST_ROUNDS && !effort_is_past(level->effort, deadline); round++)
		bound = fmax(bound, run_round(&packer, step *= PRICE_FALL));
	host_free(packer.costs);
	host_free(packer.sizes);
	host_free(packer.capacities);
	host_free(packer.rewards);
	host_free(packer.ntakers);
	host_free(packer.items);
	host_free(packer.is_taken);
	return bound;
}
