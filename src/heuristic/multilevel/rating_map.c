/* A net counts as if its cost were spread evenly over its other pins. */
#include "heuristic/multilevel/rating_map.h"

RatingMap
rating_map_create(int nlabels)
{
	return (RatingMap){NEW_ZEROED(Weight, nlabels), NEW_ARRAY(int, nlabels + 1)};
}

void
rating_map_destroy(RatingMap *ratings)
{
	host_free(ratings->sums);
	host_free(ratings->met);
}

void
rating_map_drain(RatingMap *ratings, SparseRows *rows, int row, size_t *capacity)
{
	int count = rows->first[row];

	host_tick(1 + ratings->nmet);
	RESERVE(rows->entries, *capacity, count + ratings->nmet);
	for (int i = 0; i < ratings->nmet; i++)
		rows->entries[count++] = (Arc){ratings->sums[ratings->met[i]], ratings->met[i]};
	rows->first[row + 1] = count;
	rating_map_clear(ratings);
}

static int
place_among(const int *sorted, int count, int item)
{
	int place = 0;

	for (; count > 1; count -= count / 2)
		place += sorted[place + count / 2] <= item ? count / 2 : 0;
	return place;
}

/* Of a large net it sees only the pins that are listed next to it. */
void
rate_neighbours(RatingMap *ratings, const Level *level, const int *label, int vertex)
{
	const Network *nets = &level->nets;
	int narcs = level->first[vertex + 1] - level->first[vertex];

	level_spend(level, 1 + narcs);
	rate_arcs(ratings, level->arcs + level->first[vertex], narcs, label);
	if (nets->nedges == 0)
		return;

	RatingMap local = *ratings;

	for (int i = level->incidence.first[vertex]; i < level->incidence.first[vertex + 1]; i++)
	{
		int net = level->incidence.items[i];
		int size = nets->first_pin[net + 1] - nets->first_pin[net];
		Weight cost = level->costs[net].per_part + level->costs[net].once;
		const int *pins = nets->pins + nets->first_pin[net];
		bool is_large = size > LARGEST_RATED_NET;
		int count = is_large ? SAMPLED_PINS : size;
		int at = is_large ? (place_among(pins, size, vertex) + size - count / 2) % size : 0;
		Weight share = 1 + cost / (size - 1);

		level_spend(level, count);
		for (; count-- > 0; at = at + 1 < size ? at + 1 : 0)
			if (pins[at] != vertex)
				rating_map_add(&local, label[pins[at]], share);
	}
	ratings->nmet = local.nmet;
}
