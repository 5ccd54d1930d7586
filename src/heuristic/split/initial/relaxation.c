/*
 * Lagrangian relaxation. Any prices give a bound, and the best give that of the linear programme.
 * They climb by subgradients with momentum, each at a pace of its own (Kingma and Ba's Adam).
 */
#include "heuristic/split/initial/relaxation.h"

#include "base/number/typical.h"

#define FEWEST_ROUNDS 12
#define MOST_ROUNDS 600
#define MOST_KEPT_COSTS 16000000
#define FIRST_STEP 0.7 /* in a limit's unit */
#define LAST_STEP 0.0005

static void
add_limit(Relaxation *relaxation, const Quantity *quantity, int source, int nholders)
{
	RelaxedLimit limit = {quantity,
	                      source,
	                      nholders,
	                      NEW_ARRAY(double, nholders),
	                      NEW_ARRAY(double, nholders),
	                      NEW_ZEROED(double, nholders)};

	relaxation->limits = host_resize(relaxation->limits, relaxation->nlimits + 1, sizeof(limit));
	relaxation->limits[relaxation->nlimits++] = limit;
}

static void
set_range(Relaxation *relaxation, int holder, Wide least, Wide most)
{
	RelaxedLimit *limit = &relaxation->limits[relaxation->nlimits - 1];

	host_tick(1);
	limit->least[holder] = least > -WIDE_LIMIT ? wide_as_real(least) : -INFINITY;
	limit->most[holder] = most < WIDE_LIMIT ? wide_as_real(most) : INFINITY;
}

static void
find_limits(Relaxation *relaxation)
{
	const Model *model = relaxation->model;

	for (int load = 0; load < model->rules.nloads; load++)
	{
		bool binds = model_is_signed(model, load);

		for (int part = 0; part < model->nrows; part++)
			binds |= model_most(model, part, load) < model->rules.totals[load] ||
			         model_least(model, part, load) > 0;
		if (binds)
			add_limit(relaxation, NULL, load, model->nparts);
		for (int part = 0; binds && part < model->nparts; part++)
			set_range(relaxation, part, model->least[model_row(model, part) + load],
			          model_most(model, part, load));
	}
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
	{
		int count = meter->nrows > 0 && meter->quantity->kind == QUANTITY_TOTAL
		                ? count_holders(meter->quantity, model->nparts)
		                : 0;

		if (count > 0)
			add_limit(relaxation, meter->quantity, meter->source, count);
		for (int holder = 0; holder < count; holder++)
			set_range(relaxation, holder, meter->least[meter->nrows > 1 ? holder : 0],
			          meter->most[meter->nrows > 1 ? holder : 0]);
	}
}

static void
find_costs(const Relaxation *relaxation, int vertex, double *costs)
{
	const Model *model = relaxation->model;
	const Level *level = relaxation->level;
	int pin = level->pinned != NULL ? level->pinned[vertex] : NO_PART;
	bool may_be_barred =
		pin != NO_PART || model->rules.neligibility > 0 || model->is_closed != NULL;

	level_spend(level, model->nparts / 4);
	memset(costs, 0, model->nparts * sizeof(double));
	for (int i = 0; i < level->ntables; i++)
		for (int part = 0; relaxation->weights[i] != 0 && part < model->nparts; part++)
			costs[part] += relaxation->weights[i] *
			               wide_as_real(pair_table_at(&level->tables[i], vertex, part));
	for (int part = 0; may_be_barred && part < model->nparts; part++)
		if (pin != NO_PART
		        ? part != pin
		        : !model_lets_in(model, level, vertex, part) || model_closes(model, part))
			costs[part] = INFINITY;
}

void
relaxed_costs(const Relaxation *relaxation, int vertex, double *costs)
{
	const Level *level = relaxation->level;
	int nparts = relaxation->model->nparts;

	level_spend(level, 2 + nparts / 8);
	if (relaxation->costs != NULL)
		memcpy(costs, relaxation->costs + (size_t) vertex * nparts, nparts * sizeof(double));
	else
		find_costs(relaxation, vertex, costs);
	for (const RelaxedLimit *limit = relaxation->limits;
	     limit < relaxation->limits + relaxation->nlimits; limit++)
	{
		const double *prices = limit->prices;
		double amount = relaxed_amount(level, limit, vertex, 0);

		level_spend(level, limit->quantity == NULL ? nparts / 16 : nparts / 3);
		if (limit->quantity == NULL)
			for (int part = 0; part < nparts; part++)
				costs[part] += prices[part] * amount;
		else
			for (int part = 0; part < nparts; part++)
				costs[part] += prices[relaxed_holder(limit, part)] *
				               relaxed_amount(level, limit, vertex, part);
	}
}

/* Arrays are by holder. */
typedef struct Climber
{
	double *loads;
	double *slopes;
	double *squares;
	double *best_prices;
} Climber;

static int
cheapest_part(const double *costs, int nparts)
{
	double least = costs[0];
	int best = 0;

	for (int part = 1; part < nparts; part++)
	{
		best = costs[part] < least ? part : best;
		least = LESSER(least, costs[part]);
	}
	return best;
}

static double
unit_of_prices(const Relaxation *relaxation, const RelaxedLimit *limit, double *costs)
{
	int nparts = relaxation->model->nparts;
	Typical *ratios = NEW_ZEROED(Typical, 1);

	for (int v = 0; v < relaxation->level->n && !host_counters.is_late; v++)
	{
		relaxed_costs(relaxation, v, costs);

		int best = cheapest_part(costs, nparts);
		double second = INFINITY;

		for (int part = 0; part < nparts; part++)
			second = costs[part] > costs[best] ? fmin(second, costs[part]) : second;
		typical_add(ratios, (second - costs[best]) /
		                        fabs(relaxed_amount(relaxation->level, limit, v, best)));
	}

	double unit = typical_value(ratios) * sqrt(nparts);

	host_free(ratios);
	return unit > 0 ? unit : 1;
}

/* Returns the bound at the prices in hand, and sets the loads that they lead to. */
static double
evaluate(const Relaxation *relaxation, Climber *climbers, double *costs)
{
	double total = 0;
	double size = 0;

	for (int i = 0; i < relaxation->nlimits; i++)
		for (int holder = 0; holder < relaxation->limits[i].nholders; holder++)
		{
			climbers[i].loads[holder] = 0;
			total -= relaxed_rent(&relaxation->limits[i], holder);
			size += 2 * fabs(relaxed_rent(&relaxation->limits[i], holder));
		}
	for (int v = 0; v < relaxation->level->n; v++)
	{
		if (host_counters.is_late)
			return -INFINITY;
		relaxed_costs(relaxation, v, costs);

		int part = cheapest_part(costs, relaxation->model->nparts);

		total += costs[part];
		size += fabs(costs[part]);
		for (int i = 0; i < relaxation->nlimits; i++)
			climbers[i].loads[relaxed_holder(&relaxation->limits[i], part)] +=
				relaxed_amount(relaxation->level, &relaxation->limits[i], v, part);
	}
	return isfinite(size) ? total - size * TIE_TOLERANCE : -INFINITY;
}

/* A price stops at 0 on its way from one end of the range to the other. */
static void
climb(RelaxedLimit *limit, Climber *climber, double step)
{
	for (int holder = 0; holder < limit->nholders; holder++)
	{
		double price = limit->prices[holder];
		double load = climber->loads[holder];
		bool is_high = price > 0 || (price == 0 && load > limit->most[holder]);
		bool is_low = price < 0 || (price == 0 && load < limit->least[holder]);
		double slope = is_high  ? load - limit->most[holder]
		               : is_low ? load - limit->least[holder]
		                        : 0;
		double *square = &climber->squares[holder];

		host_tick(4);
		climber->slopes[holder] += 0.4 * (slope - climber->slopes[holder]);
		*square = *square > 0 ? *square + 0.15 * (slope * slope - *square) : slope * slope;
		price += *square > 0 ? step * limit->unit * climber->slopes[holder] / sqrt(*square) : 0;
		limit->prices[holder] = is_high ? fmax(price, 0) : is_low ? fmin(price, 0) : 0;
	}
}

/* The credit says how many rounds there are, from what the first one took. */
static void
find_prices(Relaxation *relaxation, Climber *climbers, double *costs, int64_t credit)
{
	const Effort *effort = relaxation->level->effort;
	int64_t begun = effort->spent;
	int nrounds = 1;

	for (int round = 0; round < nrounds && !host_counters.is_late; round++)
	{
		double bound = evaluate(relaxation, climbers, costs);
		int64_t affordable = credit / GREATER(effort->spent - begun, 1);

		if (round == 0 && relaxation->nlimits > 0)
			nrounds = (int) LESSER(GREATER(affordable, FEWEST_ROUNDS), MOST_ROUNDS);
		for (int i = 0; i < relaxation->nlimits; i++)
		{
			RelaxedLimit *limit = &relaxation->limits[i];

			if (bound > relaxation->bound)
				memcpy(climbers[i].best_prices, limit->prices, limit->nholders * sizeof(double));
			climb(limit, &climbers[i],
			      FIRST_STEP * pow(LAST_STEP / FIRST_STEP, (double) round / nrounds));
		}
		relaxation->bound = fmax(relaxation->bound, bound);
	}
}

Relaxation
relaxation_create(const Model *model, const Level *level, const double *weights, int64_t credit)
{
	Relaxation relaxation = {model, level, weights, .bound = -INFINITY};
	size_t npairs = (size_t) level->n * model->nparts;
	double *kept = npairs <= MOST_KEPT_COSTS ? NEW_ARRAY(double, npairs) : NULL;

	for (int v = 0; kept != NULL && v < level->n; v++)
		find_costs(&relaxation, v, kept + (size_t) v * model->nparts);
	relaxation.costs = kept;
	find_limits(&relaxation);

	Climber *climbers = NEW_ARRAY(Climber, relaxation.nlimits);
	double *costs = NEW_ARRAY(double, model->nparts);

	for (int i = 0; i < relaxation.nlimits; i++)
	{
		size_t count = relaxation.limits[i].nholders;
		double *block = NEW_ZEROED(double, 4 * count);

		relaxation.limits[i].unit = unit_of_prices(&relaxation, &relaxation.limits[i], costs);
		climbers[i] = (Climber){block, block + count, block + 2 * count, block + 3 * count};
	}
	find_prices(&relaxation, climbers, costs, credit);
	for (int i = 0; i < relaxation.nlimits; i++)
	{
		memcpy(relaxation.limits[i].prices, climbers[i].best_prices,
		       relaxation.limits[i].nholders * sizeof(double));
		host_free(climbers[i].loads);
	}
	host_free(climbers);
	host_free(costs);
	return relaxation;
}

void
relaxation_destroy(Relaxation *relaxation)
{
	for (int i = 0; i < relaxation->nlimits; i++)
	{
		host_free(relaxation->limits[i].least);
		host_free(relaxation->limits[i].most);
		host_free(relaxation->limits[i].prices);
	}
	host_free(relaxation->limits);
	host_free(relaxation->costs);
}
