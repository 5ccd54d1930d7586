/*
 * A vertex that would gain in a full part buys its way in: as many members leave as it takes, first
 * those that lose least for their bulk. They go wherever there is room. Jet does the like for all
 * vertices at once, and with many parts it takes back its good trades with its bad ones.
 */
#include "heuristic/split/refine/refiner.h"

/* The members of a part that are offered in a round. More cost time, and are seldom needed. */
#define MOST_LEAVERS 8
#define ROUNDS 2

/* They were the cheapest to leave, in this order, when the round first looked at the part. */
typedef struct Leavers
{
	int round;
	int count;
	int vertices[MOST_LEAVERS];
} Leavers;

typedef struct Trader
{
	Partition *partition;
	int round;
	Leavers *leavers; /* by part */
	int roomiest;     /* the part that takes those that fit beside no neighbour */
} Trader;

typedef struct Exit
{
	Move move;
	Weight loss;
} Exit;

static inline void
consider(const Partition *partition, Exit *best, int to, Weight loss, int vacated)
{
	int v = best->move.vertex;

	if (loss < best->loss && (to == vacated || partition_fits(partition, v, to, 1)) &&
	    filter_may_allow(partition, v, to))
		*best = (Exit){{v, to}, loss};
}

/* The part `vacated`, unless that is NO_PART, counts as having room. */
static inline Exit
cheapest_exit(const Trader *trader, int v, int vacated)
{
	const Partition *partition = trader->partition;
	const GainRow *row = &partition->cache.rows[v];
	const Arc *connections = connections_of(&partition->cache, v);
	Exit best = {{v, NO_PART}, WEIGHT_MAX};

	level_spend(partition->level, 2 + row->count);
	for (int i = 0; i < row->count; i++)
		consider(partition, &best, connections[i].head, row->own - connections[i].weight, vacated);
	consider(partition, &best, vacated != NO_PART ? vacated : trader->roomiest, row->own, vacated);
	return best;
}

static void
find_roomiest(Trader *trader)
{
	const Partition *partition = trader->partition;
	double most = 0;

	level_spend(partition->level, partition->nparts);
	for (int part = 0; part < partition->nparts; part++)
	{
		const Leeway *rooms = partition_rooms(partition, part);
		double room = HIGHEST_PRICE;

		for (int load = 0; load < partition->level->nloads; load++)
			room = LESSER(room, rooms[load].up * partition->model->scale[load]);
		trader->roomiest = room > most ? part : trader->roomiest;
		most = GREATER(most, room);
	}
}

static const Leavers *
leavers_of(Trader *trader, int part)
{
	Partition *partition = trader->partition;
	Leavers *leavers = &trader->leavers[part];
	double rates[MOST_LEAVERS] = {0};

	if (leavers->round == trader->round)
		return leavers;
	*leavers = (Leavers){trader->round};

	const Urn *members = &partition_members(partition)[part];

	for (int i = 0; i < members->count; i++)
	{
		int v = members->items[i];
		Weight loss = cheapest_exit(trader, v, NO_PART).loss;
		double bulk = model_bulk(partition->model, partition->level, v);
		double rate = (double) GREATER(LESSER(loss, partition->cache.rows[v].own), 0) / bulk;
		int at = leavers->count;

		if (bulk == 0 || (at == MOST_LEAVERS && rate >= rates[--at]))
			continue;
		for (leavers->count = at + 1; at > 0 && rates[at - 1] > rate; at--)
		{
			rates[at] = rates[at - 1];
			leavers->vertices[at] = leavers->vertices[at - 1];
		}
		rates[at] = rate;
		leavers->vertices[at] = v;
	}
	return leavers;
}

/* The one that the move would take furthest past its limit. */
static int
tightest_load(const Partition *partition, Move move)
{
	const Leeway *rooms = partition_rooms(partition, move.part);
	const double *amounts = partition_amounts(partition, move.vertex);
	const double *scale = partition->model->scale;
	int tightest = 0;

	for (int load = 1; load < partition->level->nloads; load++)
		if ((amounts[load] - rooms[load].up) * scale[load] >
		    (amounts[tightest] - rooms[tightest].up) * scale[tightest])
			tightest = load;
	return tightest;
}

/* Lists who would leave, and returns their number; or -1 if they would lose what the move gains. */
static int
choose_leavers(Trader *trader, Move move, Weight gain, int *chosen)
{
	const Partition *partition = trader->partition;
	const Leavers *leavers = leavers_of(trader, move.part);
	int from = partition->part[move.vertex];
	int load = tightest_load(partition, move);
	double amount = partition_amounts(partition, move.vertex)[load];
	double need = amount - partition_rooms(partition, move.part)[load].up;
	int count = 0;

	for (int i = 0; i < leavers->count && need > 0; i++)
	{
		int v = leavers->vertices[i];
		double own = partition_amounts(partition, v)[load];

		if (partition->part[v] != move.part)
			continue;

		bool fits_back = own <= partition_rooms(partition, from)[load].up + amount;
		Weight loss = cheapest_exit(trader, v, fits_back ? from : NO_PART).loss;

		if (loss >= gain)
			continue;
		gain -= loss;
		need -= own;
		chosen[count++] = v;
	}
	return need > 0 ? -1 : count;
}

/* The leavers may be its neighbours, or want the same room, so it may be taken back. */
static bool
trade(Trader *trader, Move move, Weight gain)
{
	Partition *partition = trader->partition;
	int chosen[MOST_LEAVERS];
	int count = choose_leavers(trader, move, gain, chosen);

	if (count < 0 || !filter_apply(partition, &move, 1, false))
		return false;
	for (int i = 0; i < count; i++)
	{
		Exit exit = cheapest_exit(trader, chosen[i], NO_PART);

		if (exit.move.part != NO_PART)
			filter_apply(partition, &exit.move, 1, false);
	}

	bool is_kept = partition_keep_unless_worse(partition);

	partition_undo(partition, 0);
	if (is_kept && count > 0)
		find_roomiest(trader);
	return is_kept;
}

static void
try_parts(Trader *trader, int v)
{
	const Partition *partition = trader->partition;
	const GainRow *row = &partition->cache.rows[v];

	level_spend(partition->level, 1 + row->count);
	for (int i = 0; i < row->count; i++)
	{
		Arc connection = connections_of(&partition->cache, v)[i];

		if (connection.weight > row->own && filter_may_allow(partition, v, connection.head) &&
		    trade(trader, (Move){v, connection.head}, connection.weight - row->own))
			return;
	}
}

/* Few members can leave a connected part for any other, and a trade uses up several moves. */
void
refine_by_trades(Partition *partition, Budget budget)
{
	if (partition->kept_violation > 0 || partition->contiguity != NULL || partition->movers != NULL)
		return;

	int n = partition->level->n;
	Trader trader = {partition, .leavers = NEW_ZEROED(Leavers, partition->nparts)};
	int *order = NEW_ARRAY(int, n);

	for (Weight before = WEIGHT_MAX; trader.round++ < ROUNDS && partition->cost < before;)
	{
		int count = 0;

		level_spend(partition->level, n / 2);
		for (int v = 0; v < n; v++)
		{
			order[count] = v;
			count += partition->cache.rows[v].count > 0;
		}
		before = partition->cost;
		find_roomiest(&trader);
		random_shuffle(budget.seed, order, count);
		for (int i = 0; i < count && !is_spent(partition, budget); i++)
			try_parts(&trader, order[i]);
	}
	host_free(order);
	host_free(trader.leavers);
}
