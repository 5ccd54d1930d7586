/*
 * A net connects a pin to a bin by `per_part` if another of its pins is there, and by `once` more
 * if all the others are. So a move reads a net's pins only where a count is near 0 or near all.
 */
#include "heuristic/multilevel/gain_cache.h"

#include "heuristic/multilevel/rating_map.h"

/* Reading this many entries counts as one step. */
#define SHORT_ROW 16

#define LEAST_POOL_GROWTH 512

/* The most entries that a vertex of a graph can have. */
static inline int
longest_row(const GainCache *cache, int v)
{
	const Level *level = cache->level;
	int ncosts = row_length(&level->assignment_costs, v);

	return LESSER(level->first[v + 1] - level->first[v] + ncosts, cache->nbins);
}

/*
 * For at least so many entries. A row's old place is lost, so in a graph it moves once at most, and
 * the pool stays in proportion to the arcs.
 */
static void
make_room(GainCache *cache, GainRow *row, int count)
{
	int capacity = row->capacity > 0 ? 2 * count : count;

	if (cache->level->nets.nedges == 0)
	{
		int longest = longest_row(cache, (int) (row - cache->rows));

		capacity = row->capacity > 0 || longest <= 4 * count ? longest : count + count / 2;
	}
	ASSERT(capacity >= count);
	if (cache->pool_size + capacity > cache->pool_capacity)
	{
		cache->pool_capacity =
			cache->pool_size + cache->pool_size / 4 + capacity + LEAST_POOL_GROWTH;
		cache->pool = host_resize(cache->pool, cache->pool_capacity, sizeof(Arc));
	}
	memcpy(cache->pool + cache->pool_size, cache->pool + row->start, row->count * sizeof(Arc));
	row->start = cache->pool_size;
	row->capacity = capacity;
	cache->pool_size += capacity;
}

static inline void
append_to_row(GainCache *cache, GainRow *row, int bin, Weight amount)
{
	if (row->count == row->capacity)
		make_room(cache, row, row->count + 1);
	cache->pool[row->start + row->count++] = (Arc){amount, bin};
}

/* Returns the bin's new amount. An entry goes when it reaches 0. */
static inline Weight
add_to_row(GainCache *cache, GainRow *row, int bin, Weight amount)
{
	Arc *entries = cache->pool + row->start;

	if (row->count > SHORT_ROW)
		level_spend(cache->level, row->count / SHORT_ROW);
	for (int i = 0; i < row->count; i++)
		if (entries[i].head == bin)
		{
			amount = entries[i].weight += amount;
			ASSERT(amount >= 0);
			if (amount == 0)
				entries[i] = entries[--row->count];
			return amount;
		}
	append_to_row(cache, row, bin, amount);
	return amount;
}

static inline Weight
net_connection(const Net *cost, int size, Weight others_there)
{
	return (others_there > 0 ? cost->per_part : 0) + (others_there == size - 1 ? cost->once : 0);
}

/* The ratings' labels are bins plus one. */
static void
store_row(GainCache *cache, GainRow *row, RatingMap *ratings)
{
	if (ratings->nmet > 0)
		make_room(cache, row, ratings->nmet);
	for (int i = 0; i < ratings->nmet; i++)
		cache->pool[row->start + row->count++] =
			(Arc){ratings->sums[ratings->met[i]], ratings->met[i] - 1};
	rating_map_clear(ratings);
}

static void
gather_row(GainCache *cache, int v, RatingMap *ratings)
{
	const Level *level = cache->level;
	const int *bin_of = cache->bin_of;
	Weight own = 0;

	level_spend(level, 1 + level->first[v + 1] - level->first[v]);
	for (int a = level->first[v]; a < level->first[v + 1]; a++)
		if (bin_of[level->arcs[a].head] == bin_of[v])
			own += level->arcs[a].weight;
		else
			rating_map_add(ratings, bin_of[level->arcs[a].head] + 1, level->arcs[a].weight);
	for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1]; i++)
	{
		int net = level->incidence.items[i];
		int size = level->nets.first_pin[net + 1] - level->nets.first_pin[net];
		const GainRow *row = &cache->net_rows[net];

		level_spend(level, row->count);
		for (const Arc *pins = cache->pool + row->start;
		     pins < cache->pool + row->start + row->count; pins++)
			if (pins->head == bin_of[v])
				own += net_connection(&level->costs[net], size, pins->weight - 1);
			else
				rating_map_add(ratings, pins->head + 1,
				               net_connection(&level->costs[net], size, pins->weight));
	}
	level_spend(level, level->starts.first != NULL ? row_length(&level->assignment_costs, v) : 0);
	foreach_entry (cost, &level->assignment_costs, v)
		if (cost->head == bin_of[v])
			own += cost->weight;
		else
			rating_map_add(ratings, cost->head + 1, cost->weight);
	cache->rows[v].own = own;
	store_row(cache, &cache->rows[v], ratings);
}

static int64_t
room_for_entries(const Level *level)
{
	return ENTRIES_A_PIN * (int64_t) level->nets.first_pin[level->nets.nedges] + FREE_ENTRIES;
}

/*
 * A net adds an entry to each pin's row for each bin that it spans. Where that would outgrow the
 * pins, the nets that span most are left out: they stay cut, whatever one move does.
 */
static void
leave_out_wide_nets(GainCache *cache, int nbins)
{
	const Level *level = cache->level;
	const Network *nets = &level->nets;
	int64_t room = room_for_entries(level);
	int widest = 0;

	if (nets->nedges == 0 || (int64_t) level->n * (nbins - 1) <= room)
		return;

	int64_t *entries = NEW_ZEROED(int64_t, nbins + 2); /* by span */

	for (int net = 0; net < nets->nedges; net++)
	{
		int span = cache->net_rows[net].count;

		host_tick_at(net);
		entries[span] += (span - 1) * (int64_t) (nets->first_pin[net + 1] - nets->first_pin[net]);
	}
	while (widest <= nbins && (room -= entries[widest + 1]) >= 0)
		widest++;
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		if (cache->net_rows[net].count <= widest)
			continue;
		cache->net_rows[net].count = 0;
		cache->is_exact = false;
	}
	host_free(entries);
}

/* The rows and the pool must be empty. */
static void
fill_rows(GainCache *cache)
{
	const Level *level = cache->level;
	const Network *nets = &level->nets;
	RatingMap ratings = rating_map_create(cache->nbins);

	for (int net = 0; net < nets->nedges; net++)
	{
		level_spend(level, nets->first_pin[net + 1] - nets->first_pin[net]);
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
			rating_map_add(&ratings, cache->bin_of[nets->pins[at]] + 1, 1);
		store_row(cache, &cache->net_rows[net], &ratings);
	}
	leave_out_wide_nets(cache, cache->nbins - 1);
	for (int v = 0; v < level->n; v++)
		gather_row(cache, v, &ratings);
	rating_map_destroy(&ratings);

	int64_t growth = GROWN_ENTRIES * room_for_entries(level) + level_arc_count(level);

	cache->largest_pool = nets->nedges > 0 ? 2 * cache->pool_size + growth : SIZE_MAX;
}

/* Moves spread the nets, so some may now be too wide. The pool's growth has paid for this. */
static void
refill_rows(GainCache *cache)
{
	memset(cache->rows, 0, cache->level->n * sizeof(GainRow));
	memset(cache->net_rows, 0, cache->level->nets.nedges * sizeof(GainRow));
	cache->pool_size = 0;
	fill_rows(cache);
}

GainCache
gain_cache_create(const Level *level, const int *bin_of, int nbins)
{
	GainCache cache = {level,
	                   bin_of,
	                   nbins + 1,
	                   NEW_ZEROED(GainRow, level->n),
	                   NEW_ZEROED(GainRow, level->nets.nedges),
	                   .is_exact = level->stored == NULL};

	RESERVE(cache.pool, cache.pool_capacity, 1);
	fill_rows(&cache);
	return cache;
}

void
gain_cache_destroy(GainCache *cache)
{
	host_free(cache->rows);
	host_free(cache->net_rows);
	host_free(cache->pool);
	host_free(cache->risen);
}

/* The vertex's connection to `from` falls by `lost`, and that to `to` rises by `won`. */
static inline void
shift_connections(GainCache *cache, int vertex, int from, Weight lost, int to, Weight won)
{
	GainRow *row = &cache->rows[vertex];
	int bin = cache->bin_of[vertex];

	if (bin == from)
		row->own -= lost;
	else if (lost > 0)
		add_to_row(cache, row, from, -lost);
	if (bin == to)
		row->own += won;
	else if (won > 0)
		add_to_row(cache, row, to, won);
	cache->risen[cache->nrisen] = vertex;
	cache->nrisen += bin != to && (won > 0 || (bin == from && lost > 0));
}

/* As shift_connections for each head. Most of a search is spent here, so it seldom branches. */
static inline void
follow_in_arcs(GainCache *cache, const Arc *arcs, int degree, int from, int to)
{
	GainRow *rows = cache->rows;
	const int *bin_of = cache->bin_of;
	int *risen = cache->risen;
	int nrisen = 0;
	int64_t nread = 0;

	for (const Arc *arc = arcs; arc < arcs + degree; arc++)
		__builtin_prefetch(cache->pool + rows[arc->head].start);
	for (const Arc *arc = arcs; arc < arcs + degree; arc++)
	{
		GainRow *row = &rows[arc->head];
		Arc *end = cache->pool + row->start + row->count;
		Weight weight = arc->weight;
		int bin = bin_of[arc->head];
		Arc *falling = NULL;
		Arc *rising = NULL;

		for (Arc *entry = end - row->count; entry < end; entry++)
		{
			falling = entry->head == from ? entry : falling;
			rising = entry->head == to ? entry : rising;
		}
		nread += row->count;
		risen[nrisen] = arc->head;
		nrisen += bin != to;
		row->own += ((bin == to) - (bin == from)) * weight;
		if (rising != NULL)
			rising->weight += weight;
		if (falling != NULL && (falling->weight -= weight) == 0)
		{
			*falling = end[-1];
			row->count--;
		}
		if (rising == NULL && bin != to)
			append_to_row(cache, row, to, weight);
	}
	cache->nrisen = nrisen;
	level_spend(cache->level, nread / SHORT_ROW);
}

static void
follow_in_net(GainCache *cache, int net, int vertex, int from, int to)
{
	const Level *level = cache->level;
	const Net *cost = &level->costs[net];
	const int *pins = level->nets.pins + level->nets.first_pin[net];
	int size = level->nets.first_pin[net + 1] - level->nets.first_pin[net];
	Weight left = add_to_row(cache, &cache->net_rows[net], from, -1);
	Weight joined = add_to_row(cache, &cache->net_rows[net], to, 1);

	level_spend(level, 2);
	if (left > 1 && left < size - 2 && joined > 2 && joined < size - 1)
		return;
	level_spend(level, size);
	RESERVE(cache->risen, cache->risen_capacity, cache->nrisen + size);
	for (int i = 0; i < size; i++)
	{
		int bin = cache->bin_of[pins[i]];
		Weight in_from = left - (bin == from);
		Weight in_to = joined - (bin == to);

		if (pins[i] != vertex)
			shift_connections(
				cache, pins[i], from,
				net_connection(cost, size, in_from + 1) - net_connection(cost, size, in_from), to,
				net_connection(cost, size, in_to) - net_connection(cost, size, in_to - 1));
	}
}

void
gain_cache_follow(GainCache *cache, int vertex, int from)
{
	const Level *level = cache->level;
	GainRow *row = &cache->rows[vertex];
	int to = cache->bin_of[vertex];
	Weight left = row->own;

	ASSERT(from != to);
	row->own = connection_to(cache, vertex, to);
	if (row->own > 0)
		add_to_row(cache, row, to, -row->own);
	if (left > 0)
		add_to_row(cache, row, from, left);

	int degree = level->first[vertex + 1] - level->first[vertex];

	level_spend(level, 4 + 2 * (int64_t) degree);
	RESERVE(cache->risen, cache->risen_capacity, degree);
	follow_in_arcs(cache, level->arcs + level->first[vertex], degree, from, to);
	for (int i = level->incidence.first[vertex]; i < level->incidence.first[vertex + 1]; i++)
		if (cache->net_rows[level->incidence.items[i]].count > 0)
			follow_in_net(cache, level->incidence.items[i], vertex, from, to);
	if (cache->pool_size > cache->largest_pool)
		refill_rows(cache);
}

double
gain_cache_boundary(const GainCache *cache)
{
	double total = 0;

	for (int v = 0; v < cache->level->n; v++)
	{
		host_tick_at(v);
		for (int i = 0; i < cache->rows[v].count; i++)
			total += (double) connections_of(cache, v)[i].weight;
	}
	return total / 2;
}
