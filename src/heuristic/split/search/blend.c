/* A few huge weights or prices, which say "never", are capped so that the others stay apart. */
#include "heuristic/split/search/blend.h"

#include "base/number/rounding.h"
#include "base/number/typical.h"
#include "heuristic/multilevel/rating_map.h"
#include "heuristic/split/model/measure.h"

#define WIDEST_RATIO 0x1p24 /* of a weight or a price to a typical one */
#define HIGHEST_GRAIN 1e100
#define TIER_BITS 16      /* between one goal and the next, at most... */
#define ALL_TIERS_BITS 32 /* ...and between the first and the last */
#define LAST_TIER 0x1p30  /* the cost of the last goal's grain, if the level has room */

/* The prices go into the level up to these numbers. Past them, its rows would be slow and large. */
#define MOST_LISTED_PARTS 64
#define MOST_LISTED_PAIRS 16000000
#define BYTES_A_LISTED_PAIR 256

/* True weights or prices: what one vertex's move typically changes, and all of them, capped. */
typedef struct Spread
{
	double grain;
	double total;
	double cap;
} Spread;

/* The totals are in whole units, so that the order of the rows cannot change their rounding. */
static Spread
spread_of_edges(const EdgeStream *edges, double *uncapped)
{
	Typical *weights = NEW_ZEROED(Typical, 1);
	double largest = 0;
	Wide units[2] = {0};

	for (EdgeCursor at = stream_start(edges); stream_next(&at);)
	{
		double weight = decimal_to_real(true_weight(at.edges, at.edge));

		host_tick(2);
		typical_add(weights, weight);
		largest = fmax(largest, weight);
	}

	Spread spread = {typical_value(weights), .cap = typical_value(weights) * WIDEST_RATIO};
	double caps[2] = {fmin(spread.cap, largest), largest};

	for (EdgeCursor at = stream_start(edges); largest > 0 && stream_next(&at);)
	{
		double weight = decimal_to_real(true_weight(at.edges, at.edge));
		const Network *network = &at.edges->network;
		int size = network_first_pin(network, at.edge + 1) - network_first_pin(network, at.edge);

		host_tick(2);
		for (int i = 0; i < 2; i++)
			units[i] += (Wide) size * (int64_t) ldexp(fmin(weight / caps[i], 1), SCALED_BITS);
	}
	spread.total = ldexp(wide_as_real(units[0]), -SCALED_BITS) * caps[0];
	*uncapped = ldexp(wide_as_real(units[1]), -SCALED_BITS) * caps[1];
	host_free(weights);
	return spread;
}

/* Of what a vertex has in a part over its least, times `sign`. `mean` gets that of those least. */
static Spread
spread_of_table(const PairTable *table, int n, int sign, double *mean)
{
	Typical *regrets = NEW_ZEROED(Typical, 1);
	size_t width = table->pairs->nclasses;
	Spread spread = {0};

	*mean = 0;
	for (int pass = 0; pass < 2; pass++, spread.cap = typical_value(regrets) * WIDEST_RATIO)
		for (int v = 0; v < n; v++)
		{
			const Wide *row = table->amounts + v * width;
			bool stays = table->first != NULL && table->first[v + 1] > table->first[v];
			double stay = stays ? fabs(wide_as_real(table->stays[table->first[v]].amount)) : 0;
			double least = INFINITY;
			double second = stay > 0 ? stay : INFINITY;
			double most = stay;

			host_tick((int64_t) width);
			for (size_t class = 0; class < width; class ++)
				least = fmin(least, sign * wide_as_real(row[class]));
			for (size_t class = 0; class < width; class ++)
			{
				double regret = sign * wide_as_real(row[class]) - least;

				second = regret > 0 ? fmin(second, regret) : second;
				most = fmax(most, regret + stay);
			}
			if (pass == 0)
				typical_add(regrets, second);
			spread.total += pass * fmin(most, spread.cap);
			*mean += pass * (fabs(least) + (least == 0 && isfinite(second) ? second : 0)) / n;
		}
	spread.grain = typical_value(regrets);
	host_free(regrets);
	return spread;
}

static double
real_at(const Bound *bound, int part, double otherwise)
{
	if (bound->values == NULL)
		return otherwise;

	const Decimal *value = bound_at(bound, part);

	return value->mantissa != 0 && value->exponent >= INFINITE_EXPONENT
	           ? (double) value->mantissa * INFINITY
	           : decimal_to_real(*value);
}

static void
set_terms(Meter *meter, const Model *model)
{
	const Measure *measure = meter->measure;
	const Bound *allowed = &measure->of.allowed;

	meter->nterms = differs_by_part(measure) ? count_holders(meter->quantity, model->nparts) : 1;
	meter->terms = NEW_ARRAY(HolderTerms, meter->nterms);
	for (int holder = 0; holder < meter->nterms; holder++)
	{
		int part = first_part_of(&meter->quantity->groups, holder);

		host_tick(8);
		meter->terms[holder] =
			(HolderTerms){real_at(&measure->times, part, 1) / real_at(&measure->over, part, 1),
		                  real_at(&measure->least, part, -INFINITY),
		                  real_at(&measure->most, part, INFINITY), real_at(allowed, part, 0)};
	}
	meter->limit = (HolderTerms){1, real_at(&measure->floor, 0, -INFINITY),
	                             real_at(&measure->ceiling, 0, INFINITY)};
	meter->allowed = allowed->nparts > 0 ? NEW_ARRAY(Wide, allowed->nparts + 1) : NULL;
	for (int part = 0; allowed->nparts > 0 && part <= allowed->nparts; part++)
		meter->allowed[part] = bound_most(allowed, part, 0);
}

/* `amount` is what a typical move changes in a holder's. */
static void
set_up_measure(Meter *meter, const Model *model, double amount)
{
	const Quantity *quantity = meter->quantity;
	const MeasureOps *ops = meter->measure->ops;
	double rate = 0;

	set_terms(meter, model);
	meter->extent = extent_of(quantity, model->rules.nelements, model->nparts);
	meter->last_place = quantity->pairs != NULL     ? pair_amounts_exponent(quantity->pairs)
	                    : quantity->amounts != NULL ? decimal_list_exponent(quantity->amounts)
	                                                : 0;
	meter->has_bound = measure_bound(meter, model, &meter->exact_bound);
	meter->bound = meter->has_bound ? decimal_to_real(meter->exact_bound) : NAN;
	for (int holder = 0; holder < meter->nterms; holder++)
		rate += fabs(meter->terms[holder].rate) / meter->nterms;
	meter->grain =
		ops->grain != NULL
			? ops->grain(meter, amount * rate,
	                     model->may_be_empty ? 2 : count_holders(quantity, model->nparts))
			: amount * rate;
	meter->grain = is_constant(meter->measure) ? 0 : fmin(meter->grain, HIGHEST_GRAIN);
}

typedef struct Mixer
{
	Model *model;
	Spread edges;
	double all_edges;
	Spread *tables;
	double *factors;              /* by meter */
	double worths[MAX_GOALS + 1]; /* of a unit of each goal, and of a guide after them */
} Mixer;

static void
set_up_meters(Mixer *mixer, const PairTable *tables)
{
	Model *model = mixer->model;
	int n = model->rules.nelements;

	for (Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
	{
		double amount = meter->unit / meter->scale;

		if (has_table(meter))
		{
			int sign = meter->measure != NULL ? factor_sign(meter->measure) : 1;

			mixer->tables[meter->source] =
				spread_of_table(&tables[meter->source], n, sign, &amount);
			meter->scale = 1 / fmax(amount, 1);
			amount = meter->unit * (is_priced(meter) ? mixer->tables[meter->source].grain : amount);
		}
		if (is_of_edges(meter->quantity))
		{
			amount = mixer->edges.grain;
			meter->unit =
				exp2(ceil(log2(fmax(mixer->all_edges, 1 / HIGHEST_GRAIN))) - SCALED_BITS - 1);
			meter->scale = meter->unit * n / fmax(mixer->edges.total, meter->unit);
		}
		if (meter->measure != NULL)
			set_up_measure(meter, model, amount);
	}
}

/* Where a factor only says "this first", the gap to the lesser measures of its goal is narrowed. */
static void
set_factors(Mixer *mixer)
{
	Model *model = mixer->model;
	Keyed *by_size = NEW_ARRAY(Keyed, model->nmeters);
	double shrinkages[MAX_GOALS] = {0};

	for (int i = 0; i < model->nmeters; i++)
	{
		const Meter *meter = &model->meters[i];

		mixer->factors[i] = meter->measure != NULL ? decimal_to_real(meter->measure->factor) : 0;
		by_size[i] = (Keyed){real_sort_key(fabs(mixer->factors[i]) * meter->grain), i};
	}
	sort_keyed(by_size, model->nmeters);
	for (const Keyed *at = by_size; at < by_size + model->nmeters; at++)
	{
		int goal = model->meters[at->item].goal;
		double size = fabs(mixer->factors[at->item]) * model->meters[at->item].grain;
		double *lesser = &model->grains[goal];

		if (size == 0)
			continue;
		shrinkages[goal] = *lesser > 0 ? fmax(shrinkages[goal], size / *lesser / WIDEST_RATIO) : 1;
		mixer->factors[at->item] /= shrinkages[goal];
		*lesser = size / shrinkages[goal];
	}
	host_free(by_size);
}

/* Sets the goals' worths as if the first one's grain cost 1. Returns the cost of the last one's. */
static double
set_tiers(Mixer *mixer, int ngoals)
{
	double *grains = mixer->model->grains;
	double ratio = exp2(LESSER(TIER_BITS, (double) ALL_TIERS_BITS / GREATER(ngoals - 1, 1)));
	double tier = 1;

	for (int goal = 0; goal < ngoals; goal++, tier /= ratio)
	{
		mixer->worths[goal] = tier / (grains[goal] > 0 ? fmax(grains[goal], 1 / HIGHEST_GRAIN) : 1);
		grains[goal] = tier;
	}
	mixer->worths[ngoals] =
		mixer->edges.grain > 0 ? tier * ratio / SAMPLE_SIZE / SAMPLE_SIZE / mixer->edges.grain : 0;
	return tier * ratio;
}

/* Returns what the level's costs then total. Edges that a meter wants uncut guide the search. */
static double
take_linear_measures(Mixer *mixer, Blend *blend, int ngoals)
{
	Model *model = mixer->model;
	bool needs_guide = false;
	double total = 0;

	for (Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
	{
		if (meter->measure == NULL || is_constant(meter->measure))
			continue;
		meter->worth = mixer->worths[meter->goal] * mixer->factors[meter - model->meters];
		if (is_plain_crossing(meter->measure))
		{
			blend->metrics[meter->quantity->metric] += meter->worth;
			blend->edges.rate += meter->worth;
		}
		else if (is_of_edges(meter->quantity))
		{
			blend->metered = (WeightScale){.rate = 1 / (2 * meter->unit), .most = INFINITY};
			needs_guide |= meter->worth > 0;
		}
		else if (is_priced(meter))
		{
			blend->prices[meter->source] = meter->worth * meter->unit;
			blend->dearest = fmax(blend->dearest, fabs(blend->prices[meter->source]) *
			                                          mixer->tables[meter->source].cap);
			total += blend->has_prices
			             ? fabs(blend->prices[meter->source]) * mixer->tables[meter->source].total *
			                   model->nparts / SAMPLE_SIZE
			             : 0;
		}
		meter->worth = is_plain_crossing(meter->measure) || (is_priced(meter) && blend->has_prices)
		                   ? 0
		                   : meter->worth;
	}
	if (needs_guide && blend->edges.rate == 0)
		blend->edges.rate = blend->metrics[METRIC_VALUE] = mixer->worths[ngoals];
	return total + blend->edges.rate * mixer->edges.total;
}

/* In id order, for the sake of its rounding. */
static double
total_of_moves(const MigrationCost *migration, double worth, double most)
{
	DecimalList costs =
		migration->request->start != NULL ? migration_costs(migration) : (DecimalList){0};
	double total = 0;

	for (size_t i = 0; i < costs.count; i++)
	{
		host_tick(2);
		total += fmin(
			worth * decimal_to_real(decimal_list_get(&costs, migration->request->by_id[i])), most);
	}
	decimal_list_free(&costs);
	return total;
}

/* An arc has twice its edge's scaled weight, and so has a move. */
static void
scale_up(Blend *blend, Model *model, double factor, int ngoals)
{
	for (int metric = 0; metric < 3 && blend->edges.rate > 0; metric++)
		blend->metrics[metric] /= blend->edges.rate;
	blend->edges.rate *= factor / 2;
	blend->edges.most *= blend->edges.rate;
	blend->moves.rate *= factor / 2;
	blend->moves.most *= factor / 2;
	blend->dearest *= factor;
	for (int i = 0; i < model->ntables; i++)
		blend->prices[i] *= factor;
	for (int i = 0; i < model->nmeters; i++)
		model->meters[i].worth *= factor;
	for (int goal = 0; goal < ngoals; goal++)
		model->grains[goal] *= factor;
}

Blend
blend_create(const MigrationCost *migration, Model *model, const PairTable *tables)
{
	const SplitRequest *request = migration->request;
	int64_t npairs = (int64_t) model->rules.nelements * model->nparts;
	Mixer mixer = {model, .tables = NEW_ZEROED(Spread, model->ntables),
	               .factors = NEW_ARRAY(double, model->nmeters)};
	Blend blend = {.prices = NEW_ZEROED(double, model->ntables),
	               .has_prices = !model->may_be_empty && model->nparts <= MOST_LISTED_PARTS &&
	                             npairs <= MOST_LISTED_PAIRS &&
	                             (request->room.bytes == 0 ||
	                              npairs * BYTES_A_LISTED_PAIR <= request->room.bytes)};
	bool has_edges = false;

	for (int i = 0; i < model->nmeters; i++)
		has_edges |= is_of_edges(model->meters[i].quantity);
	if (has_edges)
		mixer.edges = spread_of_edges(request->edges, &mixer.all_edges);
	set_up_meters(&mixer, tables);
	set_factors(&mixer);

	double last = set_tiers(&mixer, request->ngoals);
	double total = take_linear_measures(&mixer, &blend, request->ngoals);

	blend.has_prices &= blend.dearest > 0;
	blend.edges.most = mixer.edges.cap;
	blend.moves = (WeightScale){.rate = mixer.worths[GREATER(request->ngoals - 1, 0)],
	                            .most = last * WIDEST_RATIO};
	total += total_of_moves(migration, blend.moves.rate, blend.moves.most);
	scale_up(&blend, model, fmin(exp2(SCALED_BITS) / total, LAST_TIER / last), request->ngoals);
	host_free(mixer.tables);
	host_free(mixer.factors);
	return blend;
}

/* A vertex pays an entry unless it is in that part, so each is what that saves on the dearest. */
void
blend_add_prices(const Blend *blend, const Model *model, Level *level)
{
	if (!blend->has_prices)
		return;

	RatingMap savings = rating_map_create(model->nparts);
	double *costs = NEW_ARRAY(double, model->nparts);
	double dearest = fmin(blend->dearest, (double) WEIGHT_LIMIT / 4 / model->nparts / level->n);
	size_t capacity = 0;

	level->starts = level->assignment_costs;
	level->starts.first =
		level->starts.first != NULL ? level->starts.first : NEW_ZEROED(int, level->n + 1);
	level->assignment_costs = (SparseRows){NEW_ZEROED(int, level->n + 1)};
	for (int v = 0; v < level->n; v++)
	{
		double least = INFINITY;
		double most = -INFINITY;

		host_tick((int64_t) model->nparts * level->ntables);
		for (int part = 0; part < model->nparts; part++)
		{
			costs[part] = 0;
			for (int i = 0; i < level->ntables; i++)
				costs[part] +=
					blend->prices[i] * wide_as_real(pair_table_at(&level->tables[i], v, part));
			least = fmin(least, costs[part]);
			most = fmax(most, costs[part]);
		}
		rate_row(&savings, &level->starts, v);
		for (int part = 0; part < model->nparts; part++)
		{
			double saving = round(fmin(most - least, dearest) - (costs[part] - least));

			if (saving > 0)
				rating_map_add(&savings, part, (Weight) saving);
		}
		rating_map_drain(&savings, &level->assignment_costs, v, &capacity);
	}
	for (int i = 0; i < level->ntables; i++)
		level->tables[i].is_dormant = blend->prices[i] != 0;
	rating_map_destroy(&savings);
	host_free(costs);
}
