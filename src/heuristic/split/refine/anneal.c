/*
 * Simulated annealing on the cost plus a price for each broken limit. A price rises for as long as
 * its limit is broken and then sinks again, as in Morris's breakout method, so the search keeps to
 * the edge of what is feasible and finds the cheapest repairs first. While a part breaks a limit,
 * most proposals are about that part.
 */
#include "heuristic/split/refine/anneal.h"

#include <math.h>

#include "base/container/random.h"
#include "heuristic/split/refine/tuning.h"

/* A set of numbers that can be drawn from at random. */
typedef struct Urn
{
	int *items;
	int count;
	size_t capacity;
} Urn;

typedef struct Annealer
{
	Placement *placement;
	const Level *level;
	uint64_t *seed;
	double unit; /* of heat and prices */
	double heat;
	int nlimits;    /* of a part: the loads, then the distinct_counts */
	double *prices; /* part by part; unassigned's first is for its vertices, and its second for
	                   movers */
	double *breach; /* by part */
	Urn *members;   /* by part */
	int *place;     /* by vertex: its index there */
	Urn broken;     /* the parts with a breach */
	int *broken_place;
	double total_breach;
	Weight cost; /* since the start */

	Weight best_cost;
	double best_breach;
	int *best;   /* by vertex */
	Urn changed; /* those that may have moved since */
	bool *has_changed;
} Annealer;

static void
urn_add(Urn *urn, int *place, int item)
{
	RESERVE(urn->items, urn->capacity, urn->count + 1);
	if (place != NULL)
		place[item] = urn->count;
	urn->items[urn->count++] = item;
}

static void
urn_remove(Urn *urn, int *place, int item)
{
	int last = urn->items[--urn->count];

	urn->items[place[last] = place[item]] = last;
}

static inline int
draw(Annealer *annealer, int limit)
{
	return random_below(annealer->seed, limit);
}

static inline int
urn_draw(Annealer *annealer, const Urn *urn)
{
	return urn->count > 0 ? urn->items[draw(annealer, urn->count)] : -1;
}

/* In shares of a mean part, if the part gained one vertex and lost another. Either may be -1. */
static inline double
breach_of(const Annealer *annealer, int part, int limit, int gained, int lost)
{
	const Placement *placement = annealer->placement;
	const Level *level = annealer->level;

	if (limit < level->nloads)
	{
		Wide change = (gained >= 0 ? level_loads(level, gained)[limit] : 0) -
		              (lost >= 0 ? level_loads(level, lost)[limit] : 0);
		Wide misfit = placement_misfit(placement, part, limit, change);

		return misfit == 0 ? 0 : (double) misfit * placement->table->scale[limit];
	}

	int distinct_count = limit - level->nloads;
	size_t at = (size_t) part * placement->table->ndistinct_counts + distinct_count;
	int shortfall =
		placement->distinct_counts[at].shortfall +
		(gained >= 0 ? placement_foresee_distinct_count(placement, distinct_count, gained, part)
	                 : 0) +
		(lost >= 0 ? placement_foresee_distinct_count(placement, distinct_count, lost, part) : 0);

	return shortfall <= 0 ? 0
	                      : (double) shortfall / GREATER(placement->table->least_distinct[at], 1);
}

static double *
prices_of(const Annealer *annealer, int part)
{
	return annealer->prices + (size_t) part * annealer->nlimits;
}

/* A vertex in unassigned counts as two mean ones past a limit. */
static double
share_in_unassigned(const Annealer *annealer)
{
	return 2.0 * annealer->placement->unassigned / annealer->level->n;
}

static inline double
fine_for(const Annealer *annealer, int part, int gained, int lost)
{
	const double *prices = prices_of(annealer, part);
	double fine = 0;

	if (part == annealer->placement->unassigned)
		return prices[0] * share_in_unassigned(annealer) * ((gained >= 0) - (lost >= 0));
	for (int limit = 0; limit < annealer->nlimits; limit++)
		fine += prices[limit] *
		        (breach_of(annealer, part, limit, gained, lost) -
		         (annealer->breach[part] > 0 ? breach_of(annealer, part, limit, -1, -1) : 0));
	return fine;
}

static void
measure(Annealer *annealer, int part)
{
	const Placement *placement = annealer->placement;
	double breach =
		part == placement->unassigned ? placement->nunassigned * share_in_unassigned(annealer) : 0;

	for (int limit = 0; part != placement->unassigned && limit < annealer->nlimits; limit++)
		breach += breach_of(annealer, part, limit, -1, -1);
	if (breach > 0 && annealer->breach[part] == 0)
		urn_add(&annealer->broken, annealer->broken_place, part);
	else if (breach == 0 && annealer->breach[part] > 0)
		urn_remove(&annealer->broken, annealer->broken_place, part);
	annealer->total_breach += breach - annealer->breach[part];
	annealer->total_breach =
		annealer->broken.count > 0 ? GREATER(annealer->total_breach, breach) : 0;
	annealer->breach[part] = breach;
}

static double
excess_of_movers(const Annealer *annealer)
{
	Movers *movers = annealer->placement->movers;

	return movers != NULL ? movers_excess(movers) * annealer->placement->unassigned : 0;
}

/* Rounding may leave the running total at 0 or under, which must not pass for no breach. */
static void
note_if_best(Annealer *annealer)
{
	double breach = excess_of_movers(annealer) +
	                (annealer->broken.count > 0 ? GREATER(annealer->total_breach, 1e-300) : 0);

	if (breach >= annealer->best_breach * (1 - TIE_TOLERANCE) &&
	    (breach > annealer->best_breach || annealer->cost >= annealer->best_cost))
		return;
	annealer->best_breach = breach;
	annealer->best_cost = annealer->cost;
	while (annealer->changed.count > 0)
	{
		int v = annealer->changed.items[--annealer->changed.count];

		annealer->best[v] = annealer->placement->part[v];
		annealer->has_changed[v] = false;
	}
}

/* After the placement has made them. */
static void
follow(Annealer *annealer, const Move *moves, int count)
{
	const int *part = annealer->placement->part;

	for (const Move *move = moves; move < moves + count; move++)
	{
		urn_remove(&annealer->members[move->part], annealer->place, move->vertex);
		urn_add(&annealer->members[part[move->vertex]], annealer->place, move->vertex);
		annealer->cost -= move->gain;
		if (!annealer->has_changed[move->vertex])
			urn_add(&annealer->changed, NULL, move->vertex);
		annealer->has_changed[move->vertex] = true;
	}
	measure(annealer, moves[0].part);
	measure(annealer, part[moves[0].vertex]);
	note_if_best(annealer);
}

/* The rise that one proposal may bring. */
static double
tolerance(Annealer *annealer)
{
	return -annealer->heat * log((draw(annealer, 1 << 23) + 1.0) / (1 << 23));
}

static double
fines_of(const Annealer *annealer, int one, int other)
{
	double fine =
		prices_of(annealer, annealer->placement->unassigned)[1] * excess_of_movers(annealer);

	for (int limit = 0; limit < annealer->nlimits; limit++)
		fine += prices_of(annealer, one)[limit] * breach_of(annealer, one, limit, -1, -1) +
		        prices_of(annealer, other)[limit] * breach_of(annealer, other, limit, -1, -1);
	return fine;
}

/* The second vertex, unless it is -1, goes the other way. */
static void
propose(Annealer *annealer, int v, int to, int partner)
{
	Placement *placement = annealer->placement;
	int from = placement->part[v];
	double rise = fine_for(annealer, from, partner, v) + fine_for(annealer, to, v, partner);
	Move moves[2] = {{v, to}, {partner, from}};
	int count = 1 + (partner >= 0);
	double gain = 0;

	for (int i = 0; i < count; i++)
	{
		gain += (double) placement_gain(placement, moves[i].vertex, moves[i].part);
		if (placement->movers != NULL)
			movers_consider(placement->movers, moves[i].vertex, i == 0 ? from : to, moves[i].part);
	}
	if (placement->movers != NULL)
		rise += prices_of(annealer, placement->unassigned)[1] * placement->unassigned *
		        movers_foresee(placement->movers);
	if (rise - gain > 16 * annealer->heat)
		return;

	double least_gain = rise - tolerance(annealer);

	if (gain < least_gain || !placement_try_moves(placement, moves, count, false))
		return;

	/* Two neighbours that change places gain less than each would alone. */
	if (count == 1 || (double) (moves[0].gain + moves[1].gain) >= least_gain)
		follow(annealer, moves, count);
	else
		for (int i = 1; i >= 0; i--)
			placement_move(placement, moves[i].vertex, moves[i].part);
}

/* The vertex's conflicts in the other part change places with it, and theirs with them. */
static void
propose_chain(Annealer *annealer, int v, int to)
{
	Placement *placement = annealer->placement;
	int from = placement->part[v];
	Move moves[LONGEST_CHAIN] = {{v, to}};
	int count = 1;
	double rise = -fines_of(annealer, from, to);

	for (int at = 0; at < count; at++)
	{
		int conflicts[LONGEST_CHAIN];
		int nconflicts = placement_conflicts(placement, moves[at].vertex, moves[at].part,
		                                     LONGEST_CHAIN, conflicts);

		for (int i = 0; i < nconflicts; i++)
		{
			int same = 0;

			while (same < count && moves[same].vertex != conflicts[i])
				same++;
			if (same == LONGEST_CHAIN)
				return;
			if (same == count)
				moves[count++] = (Move){conflicts[i], from + to - moves[at].part};
		}
	}
	level_spend(annealer->level, 4 * (int64_t) count);
	if (!placement_try_moves(placement, moves, count, false))
		return;
	rise += fines_of(annealer, from, to);
	for (int i = 0; i < count; i++)
		rise -= (double) moves[i].gain;
	if (rise <= tolerance(annealer))
		follow(annealer, moves, count);
	else
		while (count-- > 0)
			placement_move(placement, moves[count].vertex, moves[count].part);
}

/* One with a neighbour in the other part, if a few draws find one. */
static int
draw_member(Annealer *annealer, int part, int other)
{
	const GainCache *cache = &annealer->placement->cache;
	int v = -1;

	for (int tries = draw(annealer, 4) == 0 ? 1 : PARTNERS_TRIED; tries > 0; tries--)
	{
		v = urn_draw(annealer, &annealer->members[part]);
		if (v < 0 || (other < 0 ? cache->rows[v].count > 0 : connection_to(cache, v, other) > 0))
			break;
	}
	return v;
}

static void
take_step(Annealer *annealer)
{
	const Placement *placement = annealer->placement;
	int dice = draw(annealer, 256);
	int from = annealer->broken.count > 0 && dice % 4 > 0
	               ? urn_draw(annealer, &annealer->broken)
	               : placement->part[draw(annealer, annealer->level->n)];
	int v = draw_member(annealer, from, -1);
	int nconnections = v >= 0 ? placement->cache.rows[v].count : 0;
	bool goes_far = dice / 4 % 4 == 0 && (placement->contiguity == NULL || dice / 64 == 0);
	int to = nconnections > 0 && !goes_far
	             ? connections_of(&placement->cache, v)[draw(annealer, nconnections)].head
	             : draw(annealer, placement->unassigned);

	level_spend(annealer->level, 4 + 2 * annealer->nlimits + nconnections / 2);
	if (to == from || to == placement->unassigned ||
	    (placement->contiguity != NULL && v >= 0 && (goes_far || nconnections == 0) &&
	     annealer->members[to].count > 0))
		return;

	/* The vertex goes, or one comes the other way, or both. */
	int kind = v < 0 ? 0 : dice / 16 % 4;
	int partner = kind == 1 ? -1 : draw_member(annealer, to, from);

	if (kind == 3 && annealer->level->conflicts != NULL && from != placement->unassigned)
		propose_chain(annealer, v, to);
	else if (kind == 0 && partner >= 0 && placement_may_move(placement, partner, from))
		propose(annealer, partner, from, -1);
	else if (kind > 0 && placement_may_move(placement, v, to) &&
	         (partner < 0 || (from == placement->unassigned && placement->contiguity == NULL) ||
	          placement_may_move(placement, partner, from)))
		propose(annealer, v, to, partner);
}

static void
change_price(const Annealer *annealer, double *price, bool is_broken, double fall)
{
	double vertices_a_part = (double) annealer->level->n / annealer->placement->unassigned;

	*price = is_broken ? LESSER(*price * PRICE_RISE, 1e200)
	                   : GREATER(*price * fall, LEAST_PRICE * annealer->unit * vertices_a_part);
}

/* A limit is then broken for about one period in so many as there are parts. */
static void
change_prices(Annealer *annealer)
{
	int nparts = annealer->placement->unassigned;
	double fall = pow(PRICE_RISE, -1.0 / nparts);

	level_spend(annealer->level, (int64_t) nparts * annealer->nlimits);
	for (int part = 0; part < nparts; part++)
		for (int limit = 0; limit < annealer->nlimits; limit++)
			change_price(annealer, &prices_of(annealer, part)[limit],
			             annealer->breach[part] > 0 && breach_of(annealer, part, limit, -1, -1) > 0,
			             fall);
	change_price(annealer, &prices_of(annealer, nparts)[0], annealer->breach[nparts] > 0, fall);
	change_price(annealer, &prices_of(annealer, nparts)[1], excess_of_movers(annealer) > 0, fall);
}

/* The mean connection across a boundary; or inside the parts, if nothing is cut. */
static double
typical_connection(const Placement *placement)
{
	const GainCache *cache = &placement->cache;
	double across = 0;
	double inside = 1;
	int64_t count = 0;

	for (int v = 0; v < placement->level->n; v++)
	{
		level_spend(placement->level, 1 + cache->rows[v].count);
		inside += (double) cache->rows[v].own;
		count += cache->rows[v].count;
		for (int i = 0; i < cache->rows[v].count; i++)
			across += (double) connections_of(cache, v)[i].weight;
	}
	return count > 0 ? across / (double) count : inside / placement->level->n;
}

static Annealer
annealer_create(Placement *placement, uint64_t *seed)
{
	const Level *level = placement->level;
	int nlabels = placement->unassigned + 1;
	int nlimits = level->nloads + placement->table->ndistinct_counts;
	size_t nprices = (size_t) nlabels * nlimits + 1;
	Annealer annealer = {placement,
	                     level,
	                     seed,
	                     typical_connection(placement),
	                     .nlimits = nlimits,
	                     .prices = NEW_ARRAY(double, nprices),
	                     .breach = NEW_ZEROED(double, nlabels),
	                     .members = NEW_ZEROED(Urn, nlabels),
	                     .place = NEW_ARRAY(int, level->n),
	                     .broken = {.items = NEW_ARRAY(int, nlabels), .capacity = nlabels},
	                     .broken_place = NEW_ARRAY(int, nlabels),
	                     .best_breach = INFINITY,
	                     .best = host_copy(placement->part, level->n, sizeof(int)),
	                     .has_changed = NEW_ZEROED(bool, level->n)};

	for (size_t i = 0; i < nprices; i++)
		annealer.prices[i] = FIRST_PRICE * annealer.unit * level->n / placement->unassigned;
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		urn_add(&annealer.members[placement->part[v]], annealer.place, v);
	}
	for (int part = 0; part < nlabels; part++)
		measure(&annealer, part);
	note_if_best(&annealer);
	return annealer;
}

static void
annealer_destroy(Annealer *annealer)
{
	for (int part = 0; part <= annealer->placement->unassigned; part++)
		host_free(annealer->members[part].items);
	host_free(annealer->prices);
	host_free(annealer->breach);
	host_free(annealer->members);
	host_free(annealer->place);
	host_free(annealer->broken.items);
	host_free(annealer->broken_place);
	host_free(annealer->best);
	host_free(annealer->changed.items);
	host_free(annealer->has_changed);
}

void
anneal(Placement *placement, double heat, int64_t credit, uint64_t *seed)
{
	const Effort *effort = placement->level->effort;
	int64_t start = effort->spent;
	Annealer annealer = annealer_create(placement, seed);
	int period = PRICE_PERIOD + placement->unassigned * annealer.nlimits;

	while (effort->spent < start + credit && (heat > 0 || annealer.best_breach > 0))
	{
		double done = (double) (effort->spent - start) / (double) credit;

		annealer.heat =
			annealer.unit * (heat > 0 ? heat * pow(LAST_HEAT / heat, done) : REPAIRING_HEAT);
		for (int i = 0;
		     i < period && (heat > 0 || annealer.best_breach > 0) && effort->spent < start + credit;
		     i++)
			take_step(&annealer);
		change_prices(&annealer);
	}
	for (int i = 0; i < annealer.changed.count; i++)
	{
		int v = annealer.changed.items[i];

		if (placement->part[v] != annealer.best[v])
			placement_move(placement, v, annealer.best[v]);
	}
	annealer_destroy(&annealer);
}
