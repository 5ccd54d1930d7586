/*
 * Parts with the same ranges are of one kind, and each kind has a price. The cheapest cuts are a
 * shortest path along the row. A kind that the path uses too often gets dearer (Lagrangian
 * relaxation).
 */
#include "heuristic/split/initial/segments.h"

#include <math.h>

#include "heuristic/multilevel/bins.h"

/* A round takes a pass for each kind. */
#define MOST_KINDS SAMPLE_SIZE
#define MOST_ROUNDS SAMPLE_SIZE

typedef struct PartKind
{
	int part; /* one of them */
	int count;
	int nused;
	double price;

	/* Where a segment may begin that has the end in hand: from `first` up to `end`. */
	int first;
	int end;
	int cheapest; /* of those */
} PartKind;

/* The best way to a cut, which lies before the vertex at the same place in the row. */
typedef struct Cut
{
	int earliest; /* the cut from which the terms allow a segment to here */
	int previous;
	int kind;
	double cost;
} Cut;

typedef struct Cutter
{
	const Level *level;
	const Model *model;
	PartKind kinds[MOST_KINDS];
	int nkinds;
	Cut *cuts;
	Wide *totals; /* cut by cut: the loads before it */
} Cutter;

static bool
have_same_ranges(const Model *model, int part, int other)
{
	host_tick(model->nloads);
	for (int load = 0; load < model->nloads; load++)
		if (model_most(model, part, load) != model_most(model, other, load) ||
		    model_least(model, part, load) != model_least(model, other, load))
			return false;
	return true;
}

/* Returns false if there are too many. */
static bool
find_kinds(Cutter *cutter)
{
	const Model *model = cutter->model;

	for (int part = 0; part < model->nrows; part++)
	{
		int at = 0;

		while (at < cutter->nkinds && !have_same_ranges(model, part, cutter->kinds[at].part))
			at++;
		if (at == MOST_KINDS)
			return false;
		if (at == cutter->nkinds)
			cutter->kinds[cutter->nkinds++] = (PartKind){part, .price = 1};
		cutter->kinds[at].count += model->nparts / model->nrows;
	}
	return true;
}

/* Slides one bin along the row. A load of either sign is left to the search. */
static void
measure_row(Cutter *cutter, const int *row)
{
	const Level *level = cutter->level;
	const Model *model = cutter->model;
	Bins bins = bins_create(level, &model->rules, 1, model->rules.limits, false);

	for (int at = 0, first = 0; at < level->n; at++)
	{
		Wide *totals = cutter->totals + (size_t) at * level->nloads;

		level_spend(level, 4 + level->nloads);
		while (first <= at && !bins_place(&bins, row[at], 0))
			bins_move(&bins, row[first++], NO_BIN);
		cutter->cuts[at + 1].earliest = first;
		for (int load = 0; load < level->nloads; load++)
			totals[level->nloads + load] = totals[load] + level_loads(level, row[at])[load];
	}
	bins_destroy(&bins);
}

/* Whether the segment is past an upper limit of the part, or with a sign of -1 a lower. */
static bool
is_past(const Cutter *cutter, int part, int from, int to, int sign)
{
	int nloads = cutter->level->nloads;

	for (int load = 0; load < nloads; load++)
	{
		Wide total = cutter->totals[(size_t) to * nloads + load] -
		             cutter->totals[(size_t) from * nloads + load];

		if (!model_is_signed(cutter->model, load) &&
		    (sign > 0 ? total > model_most(cutter->model, part, load)
		              : total < model_least(cutter->model, part, load)))
			return true;
	}
	return false;
}

/* Of equally cheap beginnings it keeps the latest, so it seldom has to look at all again. */
static void
advance(const Cutter *cutter, PartKind *kind, int to)
{
	const Cut *cuts = cutter->cuts;

	while (kind->first < to &&
	       (kind->first < cuts[to].earliest || is_past(cutter, kind->part, kind->first, to, 1)))
		kind->first++;

	int at = kind->cheapest < kind->first ? kind->first : kind->end;

	kind->cheapest = GREATER(kind->cheapest, kind->first);
	while (kind->end < to && !is_past(cutter, kind->part, kind->end, to, -1))
		kind->end++;
	level_spend(cutter->level, 1 + cutter->level->nloads + GREATER(kind->end - at, 0) / 8);
	for (; at < kind->end; at++)
		kind->cheapest = cuts[at].cost <= cuts[kind->cheapest].cost ? at : kind->cheapest;
}

/* Returns false if there is none. */
static bool
find_path(Cutter *cutter, int64_t deadline)
{
	Cut *cuts = cutter->cuts;

	for (PartKind *kind = cutter->kinds; kind < cutter->kinds + cutter->nkinds; kind++)
		*kind = (PartKind){kind->part, kind->count, .price = kind->price};
	for (int to = 1; to <= cutter->level->n; to++)
	{
		if (effort_is_past(cutter->level->effort, deadline))
			return false;
		cuts[to].cost = INFINITY;
		for (int i = 0; i < cutter->nkinds; i++)
		{
			PartKind *kind = &cutter->kinds[i];

			advance(cutter, kind, to);
			if (kind->first < kind->end && cuts[kind->cheapest].cost + kind->price < cuts[to].cost)
				cuts[to] = (Cut){cuts[to].earliest, kind->cheapest, i,
				                 cuts[kind->cheapest].cost + kind->price};
		}
	}
	return cuts[cutter->level->n].cost < INFINITY;
}

/* Returns the number of segments that would find no part. */
static int
adapt_prices(Cutter *cutter, double step)
{
	int excess = 0;

	for (int at = cutter->level->n; at > 0; at = cutter->cuts[at].previous)
	{
		host_tick(1);
		cutter->kinds[cutter->cuts[at].kind].nused++;
	}
	for (PartKind *kind = cutter->kinds; kind < cutter->kinds + cutter->nkinds; kind++)
	{
		excess += GREATER(kind->nused - kind->count, 0);
		kind->price *= exp(step * (kind->nused - kind->count) / (kind->nused + kind->count));
	}
	return excess;
}

static void
label_segments(const Cutter *cutter, const int *row, int *segment)
{
	for (int at = cutter->level->n - 1, first = at + 1; at >= 0; at--)
	{
		host_tick_at(at);
		first = at < first ? cutter->cuts[first].previous : first;
		segment[row[at]] = first;
	}
}

void
cut_into_segments(const Level *level, const Model *model, const int *row, int *segment)
{
	Cutter cutter = {level, model};
	int64_t deadline = level->effort->spent + STALLED_WORK + (int64_t) PLACING_PASSES * level->n;

	if (!find_kinds(&cutter))
		return;
	cutter.cuts = NEW_ZEROED(Cut, (size_t) level->n + 1);
	cutter.totals = NEW_ZEROED(Wide, ((size_t) level->n + 1) * level->nloads);
	measure_row(&cutter, row);
	for (int round = 0, least = INT_MAX;
	     round < (cutter.nkinds > 1 ? MOST_ROUNDS : 1) && least > 0 && find_path(&cutter, deadline);
	     round++)
	{
		int excess = adapt_prices(&cutter, 1 / sqrt(1 + round));

		if (excess < least)
			label_segments(&cutter, row, segment);
		least = LESSER(least, excess);
	}
	host_free(cutter.cuts);
	host_free(cutter.totals);
}
