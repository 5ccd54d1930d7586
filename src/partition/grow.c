/* Greedy growth, which asks every rule and so suits those that no bisection knows. */
#include "partition/grow.h"

#include "core/random.h"
#include "core/union_find.h"

/* A bin with no neighbour left is offered this many times its share of the other vertices. */
#define OFFERS 32

enum
{
	IN_HAND,
	CLOSED,
	NSIDES
};

Grower
grower_create(Bins *bins)
{
	Bins sides = bins_create(bins->level, NULL, NSIDES, bins->room);
	Grower grower = {bins, host_copy(&sides, 1, sizeof(Bins))};

	grower.ties = ties_create(grower.sides);
	return grower;
}

void
grower_destroy(Grower *grower)
{
	ties_destroy(&grower->ties);
	bins_destroy(grower->sides);
	host_free(grower->sides);
	host_free(grower->queue.entries);
	host_free(grower->members);
}

static inline Weight
gain_of(const Grower *grower, int vertex)
{
	return tie_to(&grower->ties, vertex, IN_HAND) - grower->ties.rows[vertex].own;
}

bool
grower_add(Grower *grower, int vertex, int bin)
{
	Ties *ties = &grower->ties;

	host_tick(1);
	if (grower->bins->of[vertex] != NO_BIN || !bins_place(grower->bins, vertex, bin))
		return false;
	RESERVE(grower->members, grower->capacity, grower->count + 1);
	grower->members[grower->count++] = vertex;
	grower->sides->of[vertex] = IN_HAND;
	ties_follow(ties, vertex, NO_BIN);
	for (size_t i = 0; i < ties->nrisen; i++)
		if (grower->sides->of[ties->risen[i]] == NO_BIN)
			gain_queue_push(&grower->queue, ties->risen[i], gain_of(grower, ties->risen[i]));
	return true;
}

static void
close_bin(Grower *grower)
{
	grower->queue.count = 0;
	while (grower->count > 0)
	{
		int vertex = grower->members[--grower->count];

		grower->sides->of[vertex] = CLOSED;
		ties_follow(&grower->ties, vertex, IN_HAND);
	}
}

int
grower_add_next(Grower *grower, int bin)
{
	while (grower->queue.count > 0)
	{
		int vertex = gain_queue_pop(&grower->queue).vertex;

		if (grower_add(grower, vertex, bin))
			return vertex;
	}
	return -1;
}

int *
grow_bins(const Level *level, const Rules *rules, int most, int64_t credit, uint64_t *seed)
{
	Bins bins = bins_create(level, rules, level->n, rules->limits);
	Grower grower = grower_create(&bins);
	int *waiting = identity_array(level->n);
	int nwaiting = level->n;
	int64_t deadline = host_counters.work + credit;

	random_shuffle(seed, waiting, nwaiting);
	for (int bin = 0; nwaiting > 0; bin++)
	{
		int64_t offers = most >= level->n ? 1
		                 : bin < most     ? (int64_t) OFFERS * level->n / most
		                                  : OFFERS;

		for (int at = nwaiting - 1; at >= 0 && offers > 0; at--)
		{
			int vertex = waiting[at];

			offers -= bins.of[vertex] == NO_BIN;
			offers = host_counters.work < deadline || bins.of[vertex] != NO_BIN ? offers : 0;
			if (grower_add(&grower, vertex, bin))
				while (host_counters.work < deadline && grower_add_next(&grower, bin) >= 0)
					;
			if (bins.of[vertex] != NO_BIN)
				waiting[at] = waiting[--nwaiting];
			else if (bins.bins[bin].size == 0)
				bins_move(&bins, vertex, bin); /* only a fickle test refuses one vertex now */
		}
		close_bin(&grower);
	}
	grower_destroy(&grower);
	host_free(waiting);
	return bins_finish(&bins);
}
