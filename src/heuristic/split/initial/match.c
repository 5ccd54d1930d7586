/* A greedy matching, heaviest overlap first. Refinement moves more than its losses come to. */
#include "heuristic/split/initial/match.h"

#include "heuristic/multilevel/rating_map.h"

typedef struct Overlaps
{
	Keyed *by_weight; /* an item is an index in `pairs` */
	int *pairs;       /* a label, and then a part */
	int count;
} Overlaps;

static void
rate_parts(RatingMap *ratings, const Level *level, int v)
{
	rate_row(ratings, &level->assignment_costs, v);
	if (level_is_pinned(level, v))
		rating_map_add(ratings, level->pinned[v], 1);
	if (level->pinned != NULL)
		rate_neighbours(ratings, level, level->pinned, v);
}

static Overlaps
find_overlaps(const Level *level, const Model *model, const int *part)
{
	Buckets members = buckets_by_label(part, level->n, model->nparts);
	RatingMap ratings = rating_map_create(model->nparts);
	Overlaps overlaps = {0};
	size_t capacities[2] = {0};

	for (int label = 0; label < model->nparts; label++)
	{
		for (int at = members.first[label]; at < members.first[label + 1]; at++)
			rate_parts(&ratings, level, members.items[at]);
		level_spend(level, 1 + members.first[label + 1] - members.first[label]);
		RESERVE(overlaps.by_weight, capacities[0], overlaps.count + ratings.nmet);
		RESERVE(overlaps.pairs, capacities[1], 2 * ((size_t) overlaps.count + ratings.nmet));
		for (int i = 0; i < ratings.nmet; i++, overlaps.count++)
		{
			overlaps.by_weight[overlaps.count] =
				(Keyed){~(uint64_t) ratings.sums[ratings.met[i]], overlaps.count};
			overlaps.pairs[2 * (size_t) overlaps.count] = label;
			overlaps.pairs[2 * (size_t) overlaps.count + 1] = ratings.met[i];
		}
		rating_map_clear(&ratings);
	}
	sort_keyed(overlaps.by_weight, overlaps.count);
	rating_map_destroy(&ratings);
	buckets_free(&members);
	return overlaps;
}

static bool
have_same_limits(const Model *model, int one, int other)
{
	for (int load = 0; load < model->nloads; load++)
		if (model_most(model, one, load) != model_most(model, other, load) ||
		    model_least(model, one, load) != model_least(model, other, load))
			return false;
	return true;
}

void
match_parts(const Level *level, const Model *model, int *part)
{
	if (level->assignment_costs.first == NULL && level->pinned == NULL)
		return;

	Overlaps overlaps = find_overlaps(level, model, part);
	int *name = identity_array(model->nparts);   /* by label */
	int *holder = identity_array(model->nparts); /* by part: the label that has its name */
	bool *is_settled = NEW_ZEROED(bool, model->nparts);

	for (int i = 0; i < overlaps.count; i++)
	{
		const int *pair = overlaps.pairs + 2 * (size_t) overlaps.by_weight[i].item;
		int other = holder[pair[1]];

		host_tick_at(i);
		if (is_settled[pair[0]] || is_settled[other] || !have_same_limits(model, pair[0], pair[1]))
			continue;
		holder[name[other] = name[pair[0]]] = other;
		holder[name[pair[0]] = pair[1]] = pair[0];
		is_settled[pair[0]] = true;
	}
	for (int v = 0; v < level->n; v++)
		part[v] = name[part[v]];
	host_free(overlaps.by_weight);
	host_free(overlaps.pairs);
	host_free(name);
	host_free(holder);
	host_free(is_settled);
}
