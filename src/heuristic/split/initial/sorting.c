/*
 * Filling one cluster after another in sorted order needs the fewest for one window. Dealing in a
 * maximum-adjacency order of the conflicts finds two colours where they exist, and meets any
 * count_per.
 */
#include "heuristic/split/initial/sorting.h"

#include "base/container/labels.h"
#include "base/container/random.h"
#include "heuristic/multilevel/gain_queue.h"
#include "heuristic/multilevel/rating_map.h"
#include "heuristic/split/refine/insert.h"
#include "heuristic/split/search/tuning.h"

static int
first_element(const Level *level, int v)
{
	return level->elements.items[level->elements.first[v]];
}

typedef struct Sorter
{
	const Level *level;
	const int *class; /* by vertex; a cluster has only one */
	const Wide *low;  /* by element, or NULL */
} Sorter;

static int
compare_vertices(int left, int right, void *context)
{
	const Sorter *sorter = context;

	if (sorter->class[left] != sorter->class[right] || sorter->low == NULL)
		return sorter->class[left] - sorter->class[right];

	Wide difference = sorter->low[first_element(sorter->level, left)] -
	                  sorter->low[first_element(sorter->level, right)];

	return (difference > 0) - (difference < 0);
}

static int *
components_of(const Level *level)
{
	int *same = identity_array(level->n);
	int *component = links_pieces(&(Links){(Level *) level, same}, NULL, 1);

	host_free(same);
	return component;
}

/* Splits the classes by the term's codes. A vertex that has none is a class of its own. */
static int *
by_codes(int *class, const Level *level, const int *codes, int nelements)
{
	int *label = NEW_ARRAY(int, level->n);

	for (int v = 0; v < level->n; v++)
		label[v] =
			codes[first_element(level, v)] >= 0 ? codes[first_element(level, v)] : nelements + v;

	int count = renumber_labels(label, level->n, nelements + level->n);
	int *finer = overlay_labels(class, level->n, label, count, level->n);

	host_free(class);
	host_free(label);
	return finer;
}

static int *
fill_in_order(const Goal *goal, const Sorter *sorter, int share, int *count)
{
	const Level *level = sorter->level;
	const Rules *rules = goal->rules;
	int *order = identity_array(level->n);
	Wide *limits = NEW_ARRAY(Wide, rules->nloads);

	for (int load = 0; load < rules->nloads; load++)
		limits[load] = rules->limits[load] / share;

	Bins bins = bins_create(level, rules, level->n, limits);

	level_spend(level, 16 * (int64_t) level->n);
	sort_items(order, level->n, compare_vertices, (void *) sorter);
	*count = 0;
	for (int i = 0, open = NO_BIN; i < level->n; i++)
	{
		int v = order[i];

		if (level_is_pinned(level, v))
			bins_move(&bins, v, (*count)++);
		else if (open == NO_BIN || sorter->class[v] != sorter->class[order[i - 1]] ||
		         !bins_place(&bins, v, open))
			bins_move(&bins, v, open = (*count)++);
	}
	host_free(order);
	host_free(limits);
	return bins_finish(&bins);
}

int *
gather_alike(Goal *goal, const Level *level, int turn, int *count)
{
	const Family *rest = goal->rules->rest;
	int *class = NEW_ZEROED(int, level->n);
	Sorter sorter = {level};
	bool has_codes = false;

	for (int i = 0; rest != NULL && i < rest->nterms; i++)
	{
		const Term *term = rest->terms[(i + turn / 2) % rest->nterms];

		sorter.low = sorter.low != NULL ? sorter.low : spread_lows(term);
		if (distinct_codes(term) != NULL)
			class = by_codes(class, level, distinct_codes(term), goal->rules->nelements);
		has_codes |= distinct_codes(term) != NULL;
	}
	if (!has_codes && sorter.low == NULL)
	{
		host_free(class);
		class = components_of(level);
	}
	sorter.class = class;

	int nclasses = renumber_labels(class, level->n, level->n);
	int *label = nclasses > 1 || sorter.low != NULL
	                 ? fill_in_order(goal, &sorter, turn % 2 == 0 ? 1 : SHARES_AGAIN, count)
	                 : NULL;

	host_free(class);
	return label;
}

/* Each next vertex has the most conflicts among those before it. */
static int *
order_by_conflicts(const Level *conflicts, uint64_t *seed)
{
	int n = conflicts->n;
	int *order = NEW_ARRAY(int, n);
	int *starts = identity_array(n);
	int *waiting = identity_array(n); /* negative once it is in the order */
	Weight *attachment = NEW_ZEROED(Weight, n);
	RatingMap ratings = rating_map_create(n);
	GainQueue queue = {0};

	random_shuffle(seed, starts, n);
	for (int count = 0, next = 0; count < n;)
	{
		int v = queue.count > 0 ? gain_queue_pop(&queue, conflicts->effort).vertex : starts[next++];

		if (waiting[v] < 0)
			continue;
		waiting[order[count++] = v] = -1;
		rate_neighbours(&ratings, conflicts, waiting, v);
		for (int i = 0; i < ratings.nmet; i++)
			gain_queue_push(&queue, ratings.met[i],
			                attachment[ratings.met[i]] += ratings.sums[ratings.met[i]]);
		rating_map_clear(&ratings);
	}
	host_free(starts);
	host_free(waiting);
	host_free(attachment);
	host_free(queue.entries);
	rating_map_destroy(&ratings);
	return order;
}

int *
deal_out(Goal *goal, const Level *level)
{
	int *nowhere = filled_array(level->n, goal->most);
	Placement placement = placement_create(level, goal->table, NULL, nowhere, true);
	int *order =
		level->conflicts != NULL ? order_by_conflicts(level->conflicts, &goal->seed) : NULL;

	deal_unassigned(&placement, order, GROWING_PASSES * level_size(level) + LEAST_GROWING,
	                &goal->seed);
	host_free(nowhere);
	host_free(order);
	return placement_finish(&placement);
}
