/* Keeps the bins, the gain cache and the violations in step. */
#include "heuristic/split/model/partition.h"

#include <math.h>

/* An unassigned vertex counts as so many past a limit. */
#define UNASSIGNED_VIOLATION 2

/* Of a load that is so far outside its range. */
static inline double
violation_for(const Partition *partition, int load, double outside)
{
	return violation_in_elements(GREATER(outside, 0) * partition->model->scale[load],
	                             partition->model->step[load]);
}

static inline Leeway
room_for(const Partition *partition, int part, int load, const Wide *loads)
{
	size_t at = (size_t) part * partition->bins.stride + load;

	return (Leeway){wide_as_real(partition->most[at] - loads[load]),
	                partition->least[at] > -WIDE_LIMIT
	                    ? wide_as_real(loads[load] - partition->least[at])
	                    : INFINITY};
}

static inline double
violation_of(const Partition *partition, int load, Leeway room, bool is_empty)
{
	return is_empty && partition->model->may_be_empty
	           ? 0
	           : violation_for(partition, load, -LESSER(room.up, room.down));
}

static inline void
note_loads(Partition *partition, int part)
{
	for (int load = 0; part < partition->nparts && load < partition->bins.nloads; load++)
	{
		Leeway room = partition->rooms[(size_t) part * partition->bins.nloads + load] =
			room_for(partition, part, load, bins_loads(&partition->bins, part));

		penalties_note(partition->penalties, limit_on_load(partition, part, load),
		               violation_of(partition, load, room, partition->bins.bins[part].size == 0));
	}
}

static inline void
note_vertex(Partition *partition, int vertex, int from)
{
	int to = partition->part[vertex];

	partition->nunassigned += (to == partition->nparts) - (from == partition->nparts);
	foreach_entry (code, &partition->level->codes, vertex)
		penalties_note(partition->penalties, code->head,
		               partition->bins.tallies->excess[code->head]);
	if (partition->movers == NULL)
		return;
	movers_follow(partition->movers, vertex, from, to);
	penalties_note(partition->penalties, limit_on_moves(partition),
	               movers_violation(partition->movers, NO_VERTEX, NO_VERTEX, 0, 0, &(double){0}));
}

/* New meters, which see the vertices come in another order, must read the same. */
static void
fill_and_audit_meters(const Partition *partition, Bins *bins)
{
	const Meters *own = partition->meters;
	const Level *metered = partition->level->metered;
	Penalties penalties = {0};
	Meters *meters = meters_create(partition->model, bins, &penalties, own->first_limit);

	penalties_start(&penalties, own->end_of_limits);
	meters_fill(meters, bins, partition->part);
	for (int i = 0; i < own->count && (metered == NULL || metered->stored == NULL); i++)
		ASSERT(memcmp(own->dials[i].readings, meters->dials[i].readings,
		              own->dials[i].nholders * sizeof(Wide)) == 0);
	meters_destroy(meters);
	penalties_destroy(&penalties);
}

/* It leaves no trace in the counts of steps. */
static Weight
full_cost(const Partition *partition)
{
	const Level *level = partition->level;
	HostCounters counters = host_counters;
	Effort effort = *level->effort;
	Rules unfiltered = partition->model->rules;

	unfiltered.rest = NULL;

	Bins bins = bins_create(level, &unfiltered, partition->nparts, partition->most, true);
	Weight cost = level_cost(level, partition->part, partition->nparts + 1);

	if (partition->meters != NULL)
		fill_and_audit_meters(partition, &bins);
	else
		bins_fill(&bins, partition->part);
	for (int part = 0; part < partition->nparts; part++)
	{
		for (int load = 0; load < bins.nloads; load++)
			ASSERT(partition->penalties->violations[limit_on_load(partition, part, load)] ==
			       violation_of(partition, load,
			                    room_for(partition, part, load, bins_loads(&bins, part)),
			                    bins.bins[part].size == 0));
	}
	for (int code = 0; code < unfiltered.ncodes; code++)
		ASSERT(partition->penalties->violations[code] == bins.tallies->excess[code]);
	bins_destroy(&bins);
	*level->effort = effort;
	host_counters = counters;
	return cost;
}

bool
partition_has_full_cost(const Partition *partition)
{
	return full_cost(partition) == partition->first_cost + partition->cost ||
	       !partition->cache.is_exact;
}

/* A lower limit that keeps a part from being empty goes on doing so. */
static void
widen_ranges(Partition *partition, const Wide *slack)
{
	const Model *model = partition->model;

	for (int part = 0; part < model->nrows; part++)
		for (int load = 0; load < partition->level->nloads; load++)
		{
			size_t at = (size_t) part * model->nloads + load;
			bool is_signed = model_is_signed(model, load);

			host_tick_at(at);
			partition->most[at] += model->most[at] != 0 || is_signed ? slack[load] : 0;
			partition->least[at] -= model->least[at] == -WIDE_LIMIT ? 0
			                        : is_signed
			                            ? slack[load]
			                            : LESSER(slack[load], model_least(model, part, load) / 2);
		}
}

static void
fill_parts(Partition *partition, const int *part)
{
	int nlimits = limit_on_load(partition, partition->nparts, 0);
	Meters *meters = partition->meters =
		meters_create(partition->model, &partition->bins, partition->penalties, nlimits);

	penalties_start(partition->penalties, meters != NULL ? meters->end_of_limits : nlimits);
	if (meters != NULL)
		meters_fill(meters, &partition->bins, part);
	else
		bins_fill(&partition->bins, part);
}

Partition
partition_create(const Model *model, const Level *level, Penalties *penalties, Plan plan,
                 const Wide *slack)
{
	size_t size = (size_t) model->nrows * model->nloads;
	Partition partition = {model,
	                       level,
	                       penalties,
	                       .nparts = plan.nparts,
	                       .nunassigned = level->n,
	                       .least = host_copy(model->least, size, sizeof(Wide)),
	                       .most = host_copy(model->most, size, sizeof(Wide)),
	                       .scratch = NEW_ZEROED(Wide, model->nloads),
	                       .rooms = NEW_ARRAY(Leeway, (size_t) plan.nparts * model->nloads),
	                       .amounts = NEW_ARRAY(double, ((size_t) level->n + 1) * level->nloads)};

	if ((int64_t) plan.nparts * (model->nloads + model->nmeters) >= INT_MAX - model->rules.ncodes)
		host_fail("the parts have more than two billion limits");
	if (slack != NULL)
		widen_ranges(&partition, slack);
	partition.bins = bins_create(level, &model->rules, plan.nparts, partition.most, true);
	partition.bins.stride = model->nrows > 1 ? model->nloads : 0;
	partition.part = partition.bins.of;
	fill_parts(&partition, plan.part);
	host_free(plan.part);
	partition.movers = model->moving != NULL ? movers_create(model, level, plan.nparts) : NULL;
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		note_vertex(&partition, v, plan.nparts);
	}
	for (int64_t at = -level->nloads; at < (int64_t) level->n * level->nloads; at++)
		partition.amounts[at + level->nloads] = at >= 0 ? wide_as_real(level->loads[at]) : 0;
	level_spend(level, plan.nparts);
	for (int part = 0; part < plan.nparts; part++)
		note_loads(&partition, part);
	partition.cache = gain_cache_create(level, partition.part, plan.nparts + 1);
	partition.contiguity = level->nlinks > 0 ? contiguity_create(level, partition.part) : NULL;
	partition.kept_violation = partition_violation(&partition);
	partition.kept_charge = partition_charge(&partition);
	partition.first_cost = ASSERTING ? full_cost(&partition) : 0;
	return partition;
}

Plan
partition_finish(Partition *partition)
{
	Plan plan = {NULL, partition->nparts, partition_violation(partition),
	             .charge = partition_charge(partition)};

	ASSERT(partition_has_full_cost(partition));
	for (int part = 0; part <= partition->nparts; part++)
	{
		host_tick_at(part);
		host_free(partition->members != NULL ? partition->members[part].items : NULL);
	}
	if (partition->meters != NULL)
		meters_destroy(partition->meters);
	if (partition->movers != NULL)
		movers_destroy(partition->movers);
	if (partition->contiguity != NULL)
		contiguity_destroy(partition->contiguity);
	gain_cache_destroy(&partition->cache);
	host_free(partition->members);
	host_free(partition->place);
	host_free(partition->least);
	host_free(partition->most);
	host_free(partition->scratch);
	host_free(partition->rooms);
	host_free(partition->amounts);
	host_free(partition->log);
	plan.part = bins_finish(&partition->bins);
	return plan;
}

/* The vertices come from the other part and go there. It may be NO_PART. */
static double
penalty_on_tallies(const Partition *partition, int part, int other, int joining, int leaving)
{
	const Level *level = partition->level;
	const Bins *bins = &partition->bins;
	const Penalties *penalties = partition->penalties;
	const Wide *before = bins_loads(bins, part);
	Wide *after = partition->scratch;

	for (int load = 0; load < bins->nloads; load++)
		after[load] =
			before[load] +
			(joining != NO_VERTEX && load < level->nloads ? level_loads(level, joining)[load] : 0) -
			(leaving != NO_VERTEX && load < level->nloads ? level_loads(level, leaving)[load] : 0);

	double penalty =
		tallies_foresee(bins->tallies, part, other < partition->nparts ? other : NO_PART, joining,
	                    leaving, after + level->nloads, penalties->prices);

	for (int load = level->nloads, limit = limit_on_load(partition, part, load);
	     load < bins->nloads; load++, limit++)
		if (partition->model->scale[load] > 0)
			penalty += penalties->prices[limit] *
			           (violation_of(partition, load, room_for(partition, part, load, after),
			                         after[0] == 0) -
			            penalties->violations[limit]);
	return penalty;
}

double
partition_penalty_on_loads(const Partition *partition, int part, int joining, int leaving)
{
	if (part == partition->nparts)
		return 0;

	int nloads = partition->level->nloads;
	const double *in = partition_amounts(partition, joining);
	const double *out = partition_amounts(partition, leaving);
	const Leeway *rooms = partition_rooms(partition, part);
	const double *prices = partition->penalties->prices + limit_on_load(partition, part, 0);
	const double *violations = partition->penalties->violations + limit_on_load(partition, part, 0);
	double stays = !(joining == NO_VERTEX && partition->model->may_be_empty &&
	                 partition->bins.bins[part].size == 1);
	double penalty = 0;

	for (int load = 0; load < nloads; load++)
	{
		double change = in[load] - out[load];

		penalty +=
			prices[load] *
			(stays * violation_for(partition, load,
		                           GREATER(change - rooms[load].up, -change - rooms[load].down)) -
		     violations[load]);
	}
	return penalty;
}

double
partition_penalty_with(const Partition *partition, int part, const Wide *loads)
{
	const double *prices = partition->penalties->prices + limit_on_load(partition, part, 0);
	double penalty = 0;

	for (int load = 0; load < partition->level->nloads; load++)
		penalty += prices[load] *
		           violation_of(partition, load, room_for(partition, part, load, loads), false);
	return penalty;
}

static inline double
penalty_in_bins(const Partition *partition, int part, int other, int joining, int leaving)
{
	return (part < partition->nparts && partition->bins.tallies != NULL
	            ? penalty_on_tallies(partition, part, other, joining, leaving)
	            : 0) +
	       partition_penalty_on_loads(partition, part, joining, leaving);
}

double
partition_penalty_at(const Partition *partition, int part, int joining, int leaving)
{
	int other = joining != NO_VERTEX && leaving == NO_VERTEX && partition->model->has_groups
	                ? partition->part[joining]
	                : NO_PART;

	return penalty_in_bins(partition, part, other, joining, leaving) +
	       (partition->meters != NULL ? meters_penalty_at(partition->meters, part, joining, leaving)
	                                  : 0);
}

Delta
partition_delta(const Partition *partition, Move move, int partner)
{
	int from = partition->part[move.vertex];
	Delta delta = {-partition_gain(partition, move.vertex, move.part) -
	                   (partner != NO_VERTEX ? partition_gain(partition, partner, from) : 0),
	               .penalty = penalty_in_bins(partition, from, move.part, partner, move.vertex) +
	                          penalty_in_bins(partition, move.part, from, move.vertex, partner)};

	if (partition->meters != NULL)
		meters_foresee(partition->meters, move.vertex, move.part, partner, &delta);
	if (partition->movers != NULL)
	{
		double price = partition->penalties->prices[limit_on_moves(partition)];
		double after =
			movers_violation(partition->movers, move.vertex, partner, from, move.part, &delta.toll);

		delta.penalty +=
			price * (after - partition->penalties->violations[limit_on_moves(partition)]);
		delta.toll *= price;
	}
	return delta;
}

void
partition_move(Partition *partition, int vertex, int to)
{
	int from = partition->part[vertex];

	partition->cost -= partition_gain(partition, vertex, to);
	if (partition->meters != NULL)
		meters_move(partition->meters, &partition->bins, vertex, to);
	else
		bins_move(&partition->bins, vertex, to);
	note_loads(partition, from);
	note_loads(partition, to);
	note_vertex(partition, vertex, from);
	gain_cache_follow(&partition->cache, vertex, from);
	if (partition->members == NULL)
		return;
	urn_remove(&partition->members[from], partition->place, vertex);
	urn_add(&partition->members[to], partition->place, vertex);
}

const Urn *
partition_members(Partition *partition)
{
	if (partition->members != NULL)
		return partition->members;
	partition->members = NEW_ZEROED(Urn, (size_t) partition->nparts + 1);
	partition->place = NEW_ARRAY(int, partition->level->n);
	for (int v = 0; v < partition->level->n; v++)
	{
		level_spend(partition->level, 1);
		urn_add(&partition->members[partition->part[v]], partition->place, v);
	}
	return partition->members;
}

double
partition_violation(const Partition *partition)
{
	return partition->penalties->total +
	       (partition->movers != NULL && !movers_obey(partition->movers)) +
	       (double) UNASSIGNED_VIOLATION * partition->nunassigned *
	           partition->model->rules.nelements / partition->level->n;
}

/*
 * From the meters, and the mean connection across a boundary. That counts less where vertices are
 * held but loosely inside their parts, since there many more moves cost little.
 */
double
partition_unit(const Partition *partition)
{
	const GainCache *cache = &partition->cache;
	int n = partition->level->n;
	double across = 0;
	double inside = 1;
	int64_t count = 0;

	for (int v = 0; v < n; v++)
	{
		level_spend(partition->level, 1 + cache->rows[v].count);
		inside += (double) cache->rows[v].own;
		count += cache->rows[v].count;
		for (int i = 0; i < cache->rows[v].count; i++)
			across += (double) connections_of(cache, v)[i].weight;
	}
	across = count > 0 ? across / (double) count : inside / n;

	double unit =
		LESSER(across, inside / n / 2 + across / 16) * n / partition->model->rules.nelements;

	for (int i = 0; i < partition->model->nmeters; i++)
		unit += fabs(partition->model->meters[i].weight) * partition->model->meters[i].grain;
	return unit;
}
