/*
 * Next fit in sorted order, which needs the fewest bins for one window. It knows nothing of lower
 * limits or unequal parts, so every third turn cuts that order into segments that do.
 */
#include "heuristic/split/initial/pack.h"

#include "base/container/labels.h"
#include "heuristic/multilevel/bins.h"
#include "heuristic/split/initial/segments.h"

typedef struct Sorter
{
	const Level *level;
	int *class;      /* by vertex; a bin has only one */
	const Wide *low; /* by element, or NULL */
} Sorter;

static inline Wide
low_of(const Sorter *sorter, int v)
{
	const Buckets *elements = &sorter->level->elements;

	return sorter->low[elements->items[elements->first[v]]];
}

static int
compare_vertices(int left, int right, void *context)
{
	const Sorter *sorter = context;

	if (sorter->class[left] != sorter->class[right] || sorter->low == NULL)
		return sorter->class[left] - sorter->class[right];

	Wide difference = low_of(sorter, left) - low_of(sorter, right);

	return (difference > 0) - (difference < 0);
}

/* Splits the classes by each vertex's first value of the tally. One with none is a class itself. */
static void
tell_apart(Sorter *sorter, const Rules *rules, const Tally *tally)
{
	const Level *level = sorter->level;
	int end = tally + 1 < rules->tallies + rules->ntallies ? tally[1].first_code : rules->ncodes;
	int *label = identity_array(level->n);
	int *coarser = sorter->class;

	for (int v = 0; v < level->n; v++)
		foreach_entry (code, &level->codes, v)
			if (label[v] == v && code->head >= tally->first_code && code->head < end)
				label[v] = level->n + code->head;
	sorter->class = overlay_labels(coarser, level->n, label,
	                               renumber_labels(label, level->n, level->n + end), level->n);
	host_free(coarser);
	host_free(label);
}

static int *
sorted_vertices(const Sorter *sorter)
{
	int *order = identity_array(sorter->level->n);

	level_spend(sorter->level, 16 * (int64_t) sorter->level->n);
	sort_items(order, sorter->level->n, compare_vertices, (void *) sorter);
	return order;
}

static int *
fill_in_order(const Model *model, const Sorter *sorter, int share, int *count)
{
	const Level *level = sorter->level;
	int *order = sorted_vertices(sorter);
	Wide *limits = NEW_ARRAY(Wide, level->nloads);

	for (int load = 0; load < level->nloads; load++)
		limits[load] = model->rules.limits[load] / share;

	Bins bins = bins_create(level, &model->rules, level->n, limits, false);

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

	int *label = bins_finish(&bins);

	host_free(order);
	host_free(limits);
	return label;
}

int *
pack_by_value(const Level *level, const Model *model, int turn, int *count)
{
	const Rules *rules = &model->rules;
	Sorter sorter = {level, NEW_ZEROED(int, level->n)};
	bool has_classes = false;

	for (int i = 0; rules->rest != NULL && i < rules->rest->nterms && sorter.low == NULL; i++)
		sorter.low = spread_lows(rules->rest->terms[(i + turn / 3) % rules->rest->nterms]);
	if (sorter.low != NULL && turn % 3 == 0)
	{
		int *row = sorted_vertices(&sorter);

		cut_into_segments(level, model, row, sorter.class);
		host_free(row);
	}
	for (const Tally *tally = rules->tallies; tally < rules->tallies + rules->ntallies; tally++)
		if (limits_distinct_values(tally) && (sorter.low == NULL || turn % 3 == 2))
		{
			tell_apart(&sorter, rules, tally);
			has_classes = true;
		}

	int *label = has_classes || sorter.low != NULL
	                 ? fill_in_order(model, &sorter, turn % 3 == 2 ? CLUSTERS_A_PART : 1, count)
	                 : NULL;

	host_free(sorter.class);
	return label;
}
