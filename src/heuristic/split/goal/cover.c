/* A knapsack with a dimension for each load. It sees only totals, so a choice may not pack. */
#include "heuristic/split/goal/cover.h"

#include <math.h>

#define STEPS_A_HOLDER 2000
#define MOST_STEPS 200000

Cover
cover_create(const Meter *meter, const Model *model, int nholders)
{
	const Rules *rules = &model->rules;
	Cover cover = {nholders, 0, NEW_ZEROED(double, (size_t) nholders * rules->nloads),
	               NEW_ARRAY(double, nholders)};
	int *loads = NEW_ARRAY(int, rules->nloads);
	int nparts = model->may_be_empty ? nholders : model->nparts;

	for (int load = 0; load < rules->nloads; load++)
		if (!model_is_signed(model, load) && rules->totals[load] > 0)
			loads[cover.nloads++] = load;
	for (int part = 0; part < nparts; part++)
	{
		int holder = holder_of(meter->quantity, part);
		double *shares = cover.shares + (size_t) holder * cover.nloads;

		host_tick(cover.nloads);
		cover.prices[holder] = meter_terms(meter, holder)->rate;
		for (int i = 0; i < cover.nloads; i++)
			shares[i] = fmin(shares[i] + fmax(wide_as_real(model_most(model, part, loads[i])), 0) /
			                                 wide_as_real(rules->totals[loads[i]]),
			                 1);
	}
	host_free(loads);
	return cover;
}

void
cover_destroy(Cover *cover)
{
	host_free(cover->shares);
	host_free(cover->prices);
}

/* At any rate for the load, a choice costs at least that rate, less what the cheaper ones save. */
static double
bound_for_load(const Cover *cover, int load)
{
	Keyed *by_rate = NEW_ARRAY(Keyed, cover->nholders);
	double rate = 0;
	double held = 0;

	for (int holder = 0; holder < cover->nholders; holder++)
	{
		double share = cover->shares[(size_t) holder * cover->nloads + load];

		by_rate[holder] = (Keyed){
			real_sort_key(share > 0 ? fabs(fmax(cover->prices[holder], 0)) / share : 0), holder};
	}
	sort_keyed(by_rate, cover->nholders);
	for (int i = 0; i < cover->nholders && held < 1 - TIE_TOLERANCE; i++)
	{
		double share = cover->shares[(size_t) by_rate[i].item * cover->nloads + load];

		held += share;
		rate = share > 0 ? fmax(cover->prices[by_rate[i].item], 0) / share : rate;
	}

	double bound = rate * (1 - TIE_TOLERANCE);

	for (int holder = 0; holder < cover->nholders; holder++)
		bound -= fmax(rate * cover->shares[(size_t) holder * cover->nloads + load] -
		                  cover->prices[holder],
		              0) *
		         (1 + TIE_TOLERANCE);
	host_free(by_rate);
	return bound;
}

double
cover_bound(const Cover *cover)
{
	double bound = -INFINITY;

	for (int load = 0; load < cover->nloads; load++)
		bound = fmax(bound, bound_for_load(cover, load));
	return bound;
}

typedef struct Choice
{
	const Cover *cover;
	bool *is_closed;
	double *held; /* by load */
	double cost;
} Choice;

static void
flip(Choice *choice, int holder)
{
	const Cover *cover = choice->cover;
	double sign = (choice->is_closed[holder] = !choice->is_closed[holder]) ? -1 : 1;

	host_tick(1 + cover->nloads);
	choice->cost += sign * cover->prices[holder];
	for (int load = 0; load < cover->nloads; load++)
		choice->held[load] += sign * cover->shares[(size_t) holder * cover->nloads + load];
}

static double
room_of(const Choice *choice)
{
	double room = INFINITY;

	for (int load = 0; load < choice->cover->nloads; load++)
		room = LESSER(room, choice->held[load]);
	return room;
}

/* Annealing, by one or two holders at a time. Past the budget, a price counts twice its room. */
bool
cover_improve(const Cover *cover, bool *is_closed, const bool *must_stay, double budget,
              uint64_t *seed)
{
	int count = cover->nholders;
	Choice choice = {cover, NEW_ARRAY(bool, count), NEW_ZEROED(double, cover->nloads)};
	int nsteps = (int) LESSER((int64_t) STEPS_A_HOLDER * count, MOST_STEPS);

	memset(choice.is_closed, true, count);
	for (int holder = 0; holder < count; holder++)
		if (!is_closed[holder])
			flip(&choice, holder);

	double most = room_of(&choice);
	double merit = most;

	for (int step = 0; step < nsteps && budget > 0; step++)
	{
		int one = random_below(seed, count);
		int other = random_below(seed, count);
		bool is_swap = choice.is_closed[one] != choice.is_closed[other];
		double heat = 0.2 / count * (1 - (double) step / nsteps);

		if (must_stay[one] || (is_swap && must_stay[other]))
			continue;
		for (int i = 0; i <= is_swap; i++)
			flip(&choice, i == 0 ? one : other);

		double next = room_of(&choice) - 2 * fmax(choice.cost / budget - 1, 0);

		if (next < merit + heat * log(random_share(seed)))
			for (int i = 0; i <= is_swap; i++)
				flip(&choice, i == 0 ? one : other);
		else if ((merit = next) > most + TIE_TOLERANCE && choice.cost <= budget)
		{
			most = merit;
			host_tick(count / 8);
			memcpy(is_closed, choice.is_closed, count);
		}
	}
	host_free(choice.is_closed);
	host_free(choice.held);
	return most >= 1 - TIE_TOLERANCE;
}
