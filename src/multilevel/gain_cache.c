/*
 * A net ties a pin to a bin by `per_part` if another of its pins is there, and by `once` more if
 * all the others are. So a move reads a net's pins only where a count is near 0 or near all.
 */
#include "multilevel/gain_cache.h"

/* Reading this many entries counts as one step. */
#define SHORT_ROW 16

/* The rows may take this many entries for each pin, and a few besides. */
#define ENTRIES_A_PIN 3
#define FREE_ENTRIES 20000

static void
make_room(Ties *ties, TieRow *row, int capacity)
{
	RESERVE(ties->pool, ties->pool_capacity, ties->pool_size + capacity);
	memcpy(ties->pool + ties->pool_size, ties->pool + row->start, row->count * sizeof(Arc));
	row->start = ties->pool_size;
	row->capacity = capacity;
	ties->pool_size += capacity;
}

/* Returns the bin's new amount. An entry goes when it reaches 0. */
static inline Weight
add_to_row(Ties *ties, TieRow *row, int bin, Weight amount)
{
	Arc *entries = ties->pool + row->start;

	if (row->count > SHORT_ROW)
		host_tick(row->count / SHORT_ROW);
	for (int i = 0; i < row->count; i++)
		if (entries[i].head == bin)
		{
			amount = entries[i].weight += amount;
			if (amount == 0)
				entries[i] = entries[--row->count];
			return amount;
		}
	if (row->count == row->capacity)
		make_room(ties, row, 2 * row->capacity + 1);
	ties->pool[row->start + row->count++] = (Arc){amount, bin};
	return amount;
}

static inline Weight
net_tie(const Net *cost, int size, Weight others_there)
{
	return (others_there > 0 ? cost->per_part : 0) + (others_there == size - 1 ? cost->once : 0);
}

/* The gatherer's labels are bins plus one. */
static void
store_row(Ties *ties, TieRow *row, Gatherer *gatherer)
{
	if (gatherer->nmet > 0)
		make_room(ties, row, gatherer->nmet);
	for (int i = 0; i < gatherer->nmet; i++)
		ties->pool[row->start + row->count++] =
			(Arc){gatherer->sums[gatherer->met[i]], gatherer->met[i] - 1};
	gatherer_clear(gatherer);
}

static void
gather_row(Ties *ties, int v, Gatherer *gatherer)
{
	const Level *level = ties->bins->level;
	const int *bin_of = ties->bins->of;
	Weight own = 0;

	host_tick(1 + level->first[v + 1] - level->first[v]);
	for (int a = level->first[v]; a < level->first[v + 1]; a++)
		if (bin_of[level->arcs[a].head] == bin_of[v])
			own += level->arcs[a].weight;
		else
			gatherer_add(gatherer, bin_of[level->arcs[a].head] + 1, level->arcs[a].weight);
	for (int i = level->incidence.first[v]; i < level->incidence.first[v + 1]; i++)
	{
		int net = level->incidence.items[i];
		int size = level->nets.first_pin[net + 1] - level->nets.first_pin[net];
		const TieRow *row = &ties->net_rows[net];

		host_tick(row->count);
		for (const Arc *pins = ties->pool + row->start; pins < ties->pool + row->start + row->count;
		     pins++)
			if (pins->head == bin_of[v])
				own += net_tie(&level->costs[net], size, pins->weight - 1);
			else
				gatherer_add(gatherer, pins->head + 1,
				             net_tie(&level->costs[net], size, pins->weight));
	}
	ties->rows[v].own = own;
	store_row(ties, &ties->rows[v], gatherer);
}

/*
 * A net adds an entry to each pin's row for each bin that it spans. Where that would outgrow the
 * pins, the nets that span most are left out: they stay cut, whatever one move does.
 */
static void
leave_out_wide_nets(Ties *ties)
{
	const Level *level = ties->bins->level;
	const Network *nets = &level->nets;
	int64_t room = ENTRIES_A_PIN * (int64_t) nets->first_pin[nets->nedges] + FREE_ENTRIES;
	int widest = 0;

	if (nets->nedges == 0 || (int64_t) level->n * (ties->bins->count - 1) <= room)
		return;

	int64_t *entries = NEW_ZEROED(int64_t, ties->bins->count + 2); /* by span */

	for (int net = 0; net < nets->nedges; net++)
	{
		int span = ties->net_rows[net].count;

		host_tick_at(net);
		entries[span] += (span - 1) * (int64_t) (nets->first_pin[net + 1] - nets->first_pin[net]);
	}
	while (widest <= ties->bins->count && (room -= entries[widest + 1]) >= 0)
		widest++;
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		if (ties->net_rows[net].count > widest)
			ties->net_rows[net].count = 0;
	}
	host_free(entries);
}

Ties
ties_create(Bins *bins)
{
	const Network *nets = &bins->level->nets;
	Ties ties = {bins, NEW_ZEROED(TieRow, bins->level->n), NEW_ZEROED(TieRow, nets->nedges)};
	Gatherer gatherer = gatherer_create(bins->count + 1);

	RESERVE(ties.pool, ties.pool_capacity, 1);
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick(nets->first_pin[net + 1] - nets->first_pin[net]);
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
			gatherer_add(&gatherer, bins->of[nets->pins[at]] + 1, 1);
		store_row(&ties, &ties.net_rows[net], &gatherer);
	}
	leave_out_wide_nets(&ties);
	for (int v = 0; v < bins->level->n; v++)
		gather_row(&ties, v, &gatherer);
	gatherer_destroy(&gatherer);
	return ties;
}

void
ties_destroy(Ties *ties)
{
	host_free(ties->rows);
	host_free(ties->net_rows);
	host_free(ties->pool);
	host_free(ties->risen);
}

/* The vertex's tie to `from` falls by `lost`, and that to `to` rises by `won`. */
static inline void
shift_ties(Ties *ties, int vertex, int from, Weight lost, int to, Weight won)
{
	TieRow *row = &ties->rows[vertex];
	int bin = ties->bins->of[vertex];

	if (bin == from)
		row->own -= lost;
	else if (lost > 0)
		add_to_row(ties, row, from, -lost);
	if (bin == to)
		row->own += won;
	else if (won > 0)
		add_to_row(ties, row, to, won);
	ties->risen[ties->nrisen] = vertex;
	ties->nrisen += bin != to && (won > 0 || (bin == from && lost > 0));
}

static void
follow_in_net(Ties *ties, int net, int vertex, int from, int to)
{
	const Level *level = ties->bins->level;
	const Net *cost = &level->costs[net];
	const int *pins = level->nets.pins + level->nets.first_pin[net];
	int size = level->nets.first_pin[net + 1] - level->nets.first_pin[net];
	Weight left = add_to_row(ties, &ties->net_rows[net], from, -1);
	Weight joined = add_to_row(ties, &ties->net_rows[net], to, 1);

	host_tick(2);
	if (left > 1 && left < size - 2 && joined > 2 && joined < size - 1)
		return;
	host_tick(size);
	RESERVE(ties->risen, ties->risen_capacity, ties->nrisen + size);
	for (int i = 0; i < size; i++)
	{
		int bin = ties->bins->of[pins[i]];
		Weight in_from = left - (bin == from);
		Weight in_to = joined - (bin == to);

		if (pins[i] != vertex)
			shift_ties(ties, pins[i], from,
			           net_tie(cost, size, in_from + 1) - net_tie(cost, size, in_from), to,
			           net_tie(cost, size, in_to) - net_tie(cost, size, in_to - 1));
	}
}

void
ties_follow(Ties *ties, int vertex, int from)
{
	const Level *level = ties->bins->level;
	TieRow *row = &ties->rows[vertex];
	int to = ties->bins->of[vertex];
	Weight left = row->own;

	row->own = tie_to(ties, vertex, to);
	if (row->own > 0)
		add_to_row(ties, row, to, -row->own);
	if (left > 0)
		add_to_row(ties, row, from, left);

	int degree = level->first[vertex + 1] - level->first[vertex];

	host_tick(4 + 2 * (int64_t) degree);
	ties->nrisen = 0;
	RESERVE(ties->risen, ties->risen_capacity, degree);
	for (const Arc *arc = level->arcs + level->first[vertex]; degree-- > 0; arc++)
		shift_ties(ties, arc->head, from, arc->weight, to, arc->weight);
	for (int i = level->incidence.first[vertex]; i < level->incidence.first[vertex + 1]; i++)
		if (ties->net_rows[level->incidence.items[i]].count > 0)
			follow_in_net(ties, level->incidence.items[i], vertex, from, to);
}
