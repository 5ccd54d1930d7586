/*
 * The charge is slight while a set holds a fair part of the ties, and steep below that: a pocket
 * nearby may have a tenth of the ratio of the seeds' own group. Shares are whole units, so that
 * moves and their undoing leave no error.
 */
#include "heuristic/pocket/ties.h"

#include <math.h>

#include "heuristic/pocket/pagerank.h"
#include "heuristic/pocket/tuning.h"

#define ALL_TIES 0x1p50
#define LEAST_SHARE 0.01 /* keeps the charge finite */

/* A net's share goes to its other pins alike. It waits in `by_net`, as many seeds may be pins. */
static void
share_out(const Level *level, int seed, double total, Weight *to, Weight *by_net)
{
	double rate = total / pagerank_degree(level, seed);

	level_spend(level, 1 + level_degree(level, seed));
	for (int a = level->first[seed]; a < level->first[seed + 1]; a++)
		to[level->arcs[a].head] += (Weight) (rate * (double) level->arcs[a].weight);
	for (int i = level->incidence.first[seed]; i < level->incidence.first[seed + 1]; i++)
	{
		int net = level->incidence.items[i];
		int nothers = level_stop_degree(level, level->n + net) - 1;
		Weight share = (Weight) (rate * pagerank_net_weight(level, net) / nothers);

		by_net[net] += share;
		to[seed] -= share;
	}
}

Ties
ties_create(const Level *level, const int *seeds, int count)
{
	const Network *nets = &level->nets;
	Ties ties = {NEW_ZEROED(Weight, level->n)};
	Weight *by_net = NEW_ZEROED(Weight, nets->nedges);

	for (int i = 0; i < count; i++)
		share_out(level, seeds[i], ALL_TIES / count, ties.to, by_net);
	for (int net = 0; net < nets->nedges; net++)
	{
		host_tick_at(net);
		if (by_net[net] == 0)
			continue;
		level_spend(level, nets->first_pin[net + 1] - nets->first_pin[net]);
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
			ties.to[nets->pins[at]] += by_net[net];
	}
	host_free(by_net);
	return ties;
}

void
ties_destroy(Ties *ties)
{
	host_free(ties->to);
}

static inline double
share_held(const Ties *ties, Weight held)
{
	return LEAST_SHARE + (double) held / (double) (ties->attainable + 1);
}

double
ties_charge(const Ties *ties, Weight held)
{
	double share = share_held(ties, held);

	return 1 + pow(FAIR_SHARE / share, CHARGE_POWER);
}

double
ties_relief(const Ties *ties, Weight held)
{
	double share = share_held(ties, held);
	double steep = pow(FAIR_SHARE / share, CHARGE_POWER);

	return CHARGE_POWER * steep / (1 + steep) / share / (double) (ties->attainable + 1);
}
