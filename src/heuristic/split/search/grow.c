/* Greedy growth, which asks every rule and so suits those that no bisection knows. */
#include "heuristic/split/search/grow.h"

#include "base/container/random.h"
#include "heuristic/multilevel/grower.h"
#include "heuristic/split/search/tuning.h"

int *
grow_bins(const Level *level, const Rules *rules, int most, int64_t credit, uint64_t *seed)
{
	Bins bins = bins_create(level, rules, level->n, rules->limits);
	Grower grower = grower_create(&bins);
	int *waiting = identity_array(level->n);
	int nwaiting = level->n;
	int bin = 0;
	int64_t deadline = level->effort->spent + credit;

	random_shuffle(seed, waiting, nwaiting);

	/* Each bin takes at least one vertex off the list. */
	for (; nwaiting > 0 && level->effort->spent < deadline; bin++)
	{
		int64_t offers = most >= level->n ? 1
		                 : bin < most     ? (int64_t) OFFERS * level->n / most
		                                  : OFFERS;

		for (int at = nwaiting - 1; at >= 0 && offers > 0; at--)
		{
			int vertex = waiting[at];

			offers -= bins.of[vertex] == NO_BIN;
			offers = level->effort->spent < deadline || bins.of[vertex] != NO_BIN ? offers : 0;
			if (grower_add(&grower, vertex, bin))
				while (level->effort->spent < deadline && grower_add_next(&grower, bin) >= 0)
					;
			if (bins.of[vertex] != NO_BIN)
				waiting[at] = waiting[--nwaiting];
			else if (bins.bins[bin].size == 0)
				bins_move(&bins, vertex, bin); /* only a fickle test refuses one vertex now */
		}
		grower_close(&grower, bin);
	}
	while (nwaiting-- > 0)
	{
		host_tick_at(nwaiting);
		if (bins.of[waiting[nwaiting]] == NO_BIN)
			bins_move(&bins, waiting[nwaiting], bin++);
	}
	grower_destroy(&grower);
	host_free(waiting);
	return bins_finish(&bins);
}
