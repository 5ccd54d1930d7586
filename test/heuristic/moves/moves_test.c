/* Orders of moves below SQL: replayed under the sanitizers, and with bounds on their steps. */
#include "base/container/union_find.h"
#include "constraint/term/terms.h"
#include "heuristic/moves/order.h"
#include "support/samples.h"

typedef struct Fleet
{
	int *start;
	int *finish;
	Wide *amounts;
	Wide most;
	MoveLimit limit;
	MoveLimit at_once;
	MoveRequest request;
	Order order;
} Fleet;

static Fleet *
fleet_create(int number, int n, int nparts)
{
	start_case(number);

	Fleet *fleet = NEW_ZEROED(Fleet, 1);

	*fleet = (Fleet){NEW_ARRAY(int, n), NEW_ARRAY(int, n), NEW_ARRAY(Wide, n)};
	fleet->request = (MoveRequest){
		n, nparts,         identity_array(n), fleet->start, fleet->finish, &fleet->limit,
		1, &fleet->at_once};
	return fleet;
}

static Wide *
loads_at(const Fleet *fleet, const int *part)
{
	Wide *loads = NEW_ZEROED(Wide, fleet->request.nparts);

	for (int v = 0; v < fleet->request.n; v++)
		loads[part[v]] += fleet->amounts[v];
	return loads;
}

/* The fullest part at the finish has that much to spare. */
static void
set_limits(Fleet *fleet, Wide spare, int at_once)
{
	const Wide *loads = loads_at(fleet, fleet->finish);
	int n = fleet->request.n;

	for (int part = 0; part < fleet->request.nparts; part++)
		fleet->most = GREATER(fleet->most, loads[part] + spare);
	fleet->limit.rules =
		rules_for_parts(condition_term(sum_term(fleet->amounts, &fleet->most)), n, 0);
	fleet->at_once.rules = rules_create(condition_size(at_once), n);
}

static void
solve(void *fleet)
{
	((Fleet *) fleet)->order = order_moves(&((Fleet *) fleet)->request);
}

static void
replay(const Fleet *fleet)
{
	const Schedule *schedule = &fleet->order.schedule;
	int *at = host_copy(fleet->start, fleet->request.n, sizeof(int));
	Wide *loads = loads_at(fleet, at);

	for (int begin = 0, end = 0; begin < schedule->count; begin = end)
	{
		for (; end < schedule->count && schedule->moves[end].wave == schedule->moves[begin].wave;
		     end++)
		{
			Transfer move = schedule->moves[end];

			CHECK(at[move.vertex] == move.source);
			CHECK((loads[move.target] += fleet->amounts[move.vertex]) <= fleet->most);
		}
		CHECK(end - begin <= fleet->at_once.rules.limits[0]);
		for (const Transfer *move = schedule->moves + begin; move < schedule->moves + end; move++)
		{
			loads[move->source] -= fleet->amounts[move->vertex];
			at[move->vertex] = move->target;
		}
	}
	CHECK(memcmp(at, fleet->finish, fleet->request.n * sizeof(int)) == 0);
}

/* Each run of vertices has like amounts, and one for each part at either end. */
static Fleet *
shuffled_fleet(int number, int nruns, int nparts, int largest)
{
	Fleet *fleet = fleet_create(number, nruns * nparts, nparts);
	uint64_t seed = number;

	for (int first = 0; first < fleet->request.n; first += nparts)
	{
		int amount = largest / (1 + roll(largest));

		for (int part = 0; part < nparts; part++)
		{
			fleet->start[first + part] = fleet->finish[first + part] = part;
			fleet->amounts[first + part] = amount;
		}
		random_shuffle(&seed, fleet->finish + first, nparts);
	}
	return fleet;
}

static void
tight_fleets_are_ordered_safely(void)
{
	int counts[3] = {0};

	for (int number = 0; number < 40; number++)
	{
		Fleet *fleet = shuffled_fleet(number, 2 + number / 2, 3 + number % 7, 20);

		set_limits(fleet, roll(8), 1 + roll(9));
		solve(fleet);

		int nmovers = 0;

		for (int v = 0; v < fleet->request.n; v++)
			nmovers += fleet->start[v] != fleet->finish[v];
		if (fleet->order.verdict == ORDER_FOUND)
			replay(fleet);
		counts[fleet->order.verdict == ORDER_FOUND ? fleet->order.schedule.count > nmovers : 2]++;
	}
	CHECK(counts[0] > 0 && counts[1] > 0 && counts[2] > 0);
}

/* The largest vertices need the room of half the parts together. */
static void
a_full_fleet_needs_no_stopover(void)
{
	const int64_t most = 120000000;
	Fleet *fleet = shuffled_fleet(1, 1000, 40, 100);

	set_limits(fleet, 5, 8);
	CHECK(work_of(solve, fleet, most) < most && fleet->order.verdict == ORDER_FOUND);
	replay(fleet);
	CHECK(fleet->order.schedule.count <= fleet->request.n);
}

/* Under OR, only asking tells that a part is full. */
static void
a_full_part_is_not_asked_about_all_who_wait(void)
{
	const int n = 20000;
	const int64_t most = 400000000;
	Fleet *fleet = fleet_create(1, n, 2);

	for (int v = 0; v < n; v++)
	{
		fleet->start[v] = fleet->finish[v ^ 1] = v % 2;
		fleet->amounts[v] = 1;
	}
	set_limits(fleet, 1, n);
	fleet->limit.rules = rules_for_parts(
		condition_join(CONDITION_OR, condition_term(sum_term(fleet->amounts, &fleet->most)),
	                   condition_size(1)),
		n, 0);
	CHECK(work_of(solve, fleet, most) < most && fleet->order.verdict == ORDER_FOUND);
	replay(fleet);
}

static void
many_knots_take_linear_work(void)
{
	const int n = 60000;
	const int64_t most = 150000000;

	for (int nspares = 0; nspares < 3; nspares++)
	{
		Fleet *fleet = fleet_create(nspares, n, n + nspares);

		for (int v = 0; v < n; v++)
		{
			fleet->start[v] = fleet->finish[v ^ 1] = v;
			fleet->amounts[v] = 1;
		}
		set_limits(fleet, 0, n);
		CHECK(work_of(solve, fleet, most) < most);
		CHECK((fleet->order.verdict == ORDER_FOUND) == (nspares > 0));
		CHECK(nspares == 0 || fleet->order.schedule.nwaves <= 3 * n / 2 / nspares + 3);
	}
}

const Test moves_tests[] = {
	{"tight_fleets_are_ordered_safely", tight_fleets_are_ordered_safely},
	{"a_full_fleet_needs_no_stopover", a_full_fleet_needs_no_stopover},
	{"a_full_part_is_not_asked_about_all_who_wait", a_full_part_is_not_asked_about_all_who_wait},
	{"many_knots_take_linear_work", many_knots_take_linear_work},
	{NULL, NULL},
};
