/* Keeps the bins, the gain cache and the other ledgers in step. Unassigned is NO_BIN to the bins.
 */
#include "heuristic/split/model/placement.h"

#include "heuristic/split/model/tuning.h"

Placement
placement_of_bins(Bins bins)
{
	Placement placement = {bins.level, NULL, bins, bins.count,
	                       host_copy(bins.of, bins.level->n, sizeof(int))};

	placement.cache = gain_cache_create(bins.level, placement.part, bins.count, true);
	return placement;
}

static inline int
bin_of(const Placement *placement, int part)
{
	return part == placement->unassigned ? NO_BIN : part;
}

static void
follow_in_distinct_counts(Placement *placement, int vertex, int part, int step)
{
	const PartTable *table = placement->table;
	const Buckets *elements = &placement->level->elements;

	for (int i = 0; part != placement->unassigned && i < table->ndistinct_counts; i++)
	{
		DistinctCount *distinct_count =
			&placement->distinct_counts[(size_t) part * table->ndistinct_counts + i];

		level_spend(placement->level, elements->first[vertex + 1] - elements->first[vertex]);
		for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
		{
			int code = table->distinct_counts[i]->codes[elements->items[at]];

			if (code >= 0 &&
			    (*code_map_at(&distinct_count->members_with, code) += step) == (step > 0))
				distinct_count->shortfall -= step;
		}
	}
}

static inline void
follow_in_ledgers(Placement *placement, int vertex, int from, int to)
{
	placement->nunassigned += (to == placement->unassigned) - (from == placement->unassigned);
	if (placement->movers != NULL)
		movers_follow(placement->movers, vertex, from, to);
	if (placement->distinct_counts == NULL)
		return;
	follow_in_distinct_counts(placement, vertex, from, -1);
	follow_in_distinct_counts(placement, vertex, to, 1);
}

static inline void
follow_in_cache(Placement *placement, int vertex, int to)
{
	int from = placement->part[vertex];

	placement->part[vertex] = to;
	gain_cache_follow(&placement->cache, vertex, from);
}

/* A lower limit that keeps a part from being empty goes on doing so. */
static void
set_ranges(Placement *placement, const Wide *slack)
{
	const PartTable *table = placement->table;
	int nloads = table->rules->nloads;
	size_t size = (size_t) table->count * nloads;

	memcpy(placement->bins.room, table->upper, size * sizeof(Wide));
	if (table->width != NULL)
		placement->width = host_copy(table->width, size, sizeof(Wide));
	for (size_t at = 0; slack != NULL && at < size; at++)
	{
		int load = (int) (at % nloads);
		Wide lower = part_lower(table, (int) (at / nloads), load);
		Wide above = table->upper[at] != 0 || table->is_signed[load] ? slack[load] : 0;
		Wide below = table->is_signed[load] ? slack[load] : LESSER(slack[load], lower / 2);

		host_tick_at(at);
		placement->bins.room[at] += above;
		if (table->width != NULL)
			placement->width[at] += above + below;
	}
}

/* Empties each part that breaks a rule, and fills it again with what it allows, pins first. */
static void
sort_out(Placement *placement)
{
	const Level *level = placement->level;
	Bins *bins = &placement->bins;
	Buckets members = buckets_by_label(bins->of, level->n, bins->count);
	int64_t deadline =
		level->effort->spent + SORTING_OUT_PASSES * level_size(level) + LEAST_SORTING_OUT;

	for (int bin = 0; bin < bins->count; bin++)
	{
		host_tick_at(bin);
		if (bins_obey(bins, bin))
			continue;
		for (int at = members.first[bin]; at < members.first[bin + 1]; at++)
			bins_move(bins, members.items[at], NO_BIN);
		for (int pinned = 1; pinned >= 0; pinned--)
			for (int at = members.first[bin]; at < members.first[bin + 1]; at++)
				if (level_is_pinned(level, members.items[at]) == pinned &&
				    (pinned || level->effort->spent < deadline))
					bins_try_move(bins, members.items[at], bin);
	}
	buckets_free(&members);
}

Placement
placement_create(const Level *level, const PartTable *table, const Wide *slack, const int *part,
                 bool obedient)
{
	size_t ndistinct_counts = (size_t) table->count * table->ndistinct_counts;
	Placement placement = {level,
	                       table,
	                       bins_create(level, table->rules, table->count, table->rules->limits),
	                       table->count,
	                       NEW_ARRAY(int, level->n),
	                       level->n};

	placement.bins.are_parts = true;
	set_ranges(&placement, slack);
	for (int v = 0; v < level->n; v++)
		placement.part[v] =
			level_is_pinned(level, v) ? level->pinned[v] : bin_of(&placement, part[v]);
	bins_fill(&placement.bins, placement.part);
	if (!obedient && placement.bins.rules != NULL)
		sort_out(&placement);
	if (table->moving != NULL)
		placement.movers = movers_create(table, level);
	if (ndistinct_counts > 0)
		placement.distinct_counts = NEW_ZEROED(DistinctCount, ndistinct_counts);
	for (size_t i = 0; i < ndistinct_counts; i++)
		placement.distinct_counts[i].shortfall = table->least_distinct[i];
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		placement.part[v] =
			placement.bins.of[v] != NO_BIN ? placement.bins.of[v] : placement.unassigned;
		follow_in_ledgers(&placement, v, placement.unassigned, placement.part[v]);
	}
	placement.cache = gain_cache_create(level, placement.part, table->count + 1, true);
	if (level->nlinks > 0)
		placement.contiguity = contiguity_create(level, placement.part);
	return placement;
}

int *
placement_finish(Placement *placement)
{
	size_t ndistinct_counts =
		placement->distinct_counts != NULL
			? (size_t) placement->unassigned * placement->table->ndistinct_counts
			: 0;

	for (size_t i = 0; i < ndistinct_counts; i++)
		code_map_release(&placement->distinct_counts[i].members_with);
	if (placement->movers != NULL)
		movers_destroy(placement->movers);
	if (placement->contiguity != NULL)
		contiguity_destroy(placement->contiguity);
	host_free(placement->distinct_counts);
	host_free(placement->width);
	gain_cache_destroy(&placement->cache);
	bins_destroy(&placement->bins);
	return placement->part;
}

void
placement_move(Placement *placement, int vertex, int to)
{
	bins_move(&placement->bins, vertex, bin_of(placement, to));
	follow_in_ledgers(placement, vertex, placement->part[vertex], to);
	follow_in_cache(placement, vertex, to);
}

static inline bool
keeps_pieces(const Placement *placement, int vertex, int to)
{
	Contiguity *contiguity = placement->contiguity;

	return contiguity == NULL ||
	       ((to == placement->unassigned ||
	         contiguity_may_join(contiguity, vertex, to, placement->bins.bins[to].size == 0)) &&
	        (placement->part[vertex] == placement->unassigned ||
	         contiguity_branch(contiguity, vertex, 0, NULL) == 0));
}

static double
shortfall_of(const Placement *placement, int part)
{
	const PartTable *table = placement->table;
	double total = 0;

	for (int i = 0; part != placement->unassigned && i < table->ndistinct_counts; i++)
	{
		size_t at = (size_t) part * table->ndistinct_counts + i;

		if (placement->distinct_counts[at].shortfall > 0)
			total += (double) placement->distinct_counts[at].shortfall / table->least_distinct[at];
	}
	return total;
}

static double
excess_of_movers(const Placement *placement)
{
	return placement->movers != NULL ? movers_excess(placement->movers) * placement->unassigned : 0;
}

bool
placement_try_move(Placement *placement, int vertex, int to)
{
	int from = placement->part[vertex];

	if (level_is_pinned(placement->level, vertex) || !keeps_pieces(placement, vertex, to) ||
	    !bins_try_move(&placement->bins, vertex, to))
		return false;
	if (placement->table != NULL)
	{
		double shortfall = shortfall_of(placement, from);
		double excess = excess_of_movers(placement);

		follow_in_ledgers(placement, vertex, from, to);
		if (shortfall_of(placement, from) > shortfall || excess_of_movers(placement) > excess)
		{
			follow_in_ledgers(placement, vertex, to, from);
			bins_move(&placement->bins, vertex, bin_of(placement, from));
			return false;
		}
	}
	follow_in_cache(placement, vertex, to);
	return true;
}

/* The move changes places with its reverse. */
static void
turn_round(Placement *placement, Move *move)
{
	int from = placement->part[move->vertex];

	placement->part[move->vertex] = move->part;
	move->part = from;
}

bool
placement_try_moves(Placement *placement, Move *moves, int count, bool is_connected)
{
	int ndone = 0;

	for (Move *move = moves; ndone < count; ndone++, move++)
	{
		if (level_is_pinned(placement->level, move->vertex) ||
		    (!is_connected && !keeps_pieces(placement, move->vertex, move->part)))
			break;
		bins_move(&placement->bins, move->vertex, bin_of(placement, move->part));
		turn_round(placement, move);
	}

	bool obeys = ndone == count;

	for (int i = 0, asked[2] = {NO_BIN, NO_BIN}; i < count && obeys; i++)
	{
		int bin = placement->bins.of[moves[i].vertex];

		if (bin == asked[0] || bin == asked[1])
			continue;
		obeys = bins_obey(&placement->bins, bin);
		asked[1] = asked[0];
		asked[0] = bin;
	}
	while (ndone > 0)
	{
		Move *move = &moves[--ndone];

		if (!obeys)
			bins_move(&placement->bins, move->vertex, bin_of(placement, move->part));
		turn_round(placement, move);
	}
	for (Move *move = moves; obeys && move < moves + count; move++)
	{
		int from = placement->part[move->vertex];

		move->gain = placement_gain(placement, move->vertex, move->part);
		follow_in_ledgers(placement, move->vertex, from, move->part);
		follow_in_cache(placement, move->vertex, move->part);
		move->part = from;
	}
	return obeys;
}

Buckets
placement_borders(const Placement *placement)
{
	const GainCache *cache = &placement->cache;
	Buckets borders = {NEW_ZEROED(int, placement->unassigned + 2)};

	for (int pass = 0; pass < 2; pass++)
	{
		for (int v = 0; v < placement->level->n; v++)
		{
			level_spend(placement->level, 1 + cache->rows[v].count);
			for (int i = 0; i < cache->rows[v].count; i++)
				if (pass == 0)
					borders.first[connections_of(cache, v)[i].head]++;
				else
					borders.items[--borders.first[connections_of(cache, v)[i].head]] = v;
		}
		if (pass == 0)
			borders.items =
				NEW_ARRAY(int, counts_to_ends(borders.first, placement->unassigned + 1));
	}
	return borders;
}

static int
add_conflict(int *conflicts, int count, int most, int other)
{
	for (int i = 0; i < count; i++)
		if (conflicts[i] == other)
			return count;
	if (count == most)
		return -1;
	conflicts[count] = other;
	return count + 1;
}

int
placement_conflicts(const Placement *placement, int vertex, int part, int most, int *conflicts)
{
	const Level *graph = placement->level->conflicts;
	int count = 0;

	if (graph == NULL)
		return 0;
	level_spend(graph, 1 + level_degree(graph, vertex));
	for (int a = graph->first[vertex]; a < graph->first[vertex + 1] && count >= 0; a++)
		if (placement->part[graph->arcs[a].head] == part)
			count = add_conflict(conflicts, count, most, graph->arcs[a].head);
	for (int i = graph->incidence.first[vertex];
	     i < graph->incidence.first[vertex + 1] && count >= 0; i++)
	{
		const int *first = &graph->nets.first_pin[graph->incidence.items[i]];

		level_spend(graph, (first[1] - first[0]) / 2);
		for (int at = first[0]; at < first[1] && count >= 0; at++)
			if (placement->part[graph->nets.pins[at]] == part)
				count = add_conflict(conflicts, count, most, graph->nets.pins[at]);
	}
	return count;
}

int
placement_foresee_distinct_count(const Placement *placement, int distinct_count, int vertex,
                                 int part)
{
	const PartTable *table = placement->table;
	const Buckets *elements = &placement->level->elements;
	const DistinctCount *codes =
		&placement->distinct_counts[(size_t) part * table->ndistinct_counts + distinct_count];
	bool leaves = placement->part[vertex] == part;
	int count = 0;

	level_spend(placement->level, elements->first[vertex + 1] - elements->first[vertex]);
	for (int at = elements->first[vertex]; at < elements->first[vertex + 1]; at++)
	{
		int code = table->distinct_counts[distinct_count]->codes[elements->items[at]];

		count += code >= 0 && code_map_get(&codes->members_with, code) == leaves;
	}
	return leaves ? count : -count;
}

double
placement_violation(const Placement *placement)
{
	const Level *level = placement->level;
	const double *scale = placement->table->scale;
	double violation = excess_of_movers(placement);

	level_spend(level, (int64_t) placement->unassigned * level->nloads);
	for (int part = 0; part < placement->unassigned; part++)
	{
		violation += shortfall_of(placement, part);
		for (int load = 0; load < level->nloads; load++)
			violation += (double) placement_misfit(placement, part, load, 0) * scale[load];
	}
	for (int v = 0; placement->nunassigned > 0 && v < level->n; v++)
	{
		host_tick_at(v);
		for (int load = 0; placement->part[v] == placement->unassigned && load < level->nloads;
		     load++)
			violation += 2 * (double) wide_abs(level_loads(level, v)[load]) * scale[load];
	}
	return violation;
}
