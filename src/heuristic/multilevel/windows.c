/*
 * A first reading ranks the vertices by how hard their own part holds them. The loosest are taken,
 * and more while all fit in one window: on a mesh that is a band along each boundary. A second
 * reading, in the same order, loads them (after Faraj and Schulz's buffered streaming).
 */
#include "heuristic/multilevel/windows.h"

#include "heuristic/multilevel/contraction.h"
#include "heuristic/multilevel/rating_map.h"

typedef enum Hold
{
	HOLD_LOOSE,
	HOLD_FIRM, /* it is on a boundary. The layers behind those follow. */
	HOLD_DEEP = HOLD_FIRM + MOST_LAYERS + 1,
	HOLD_PINNED
} Hold;

static Hold
hold_of(Windows *windows, RatingMap *ratings, const RowReader *row)
{
	const Level *level = windows->level;
	int own = windows->part[row->vertex];
	Weight most = 0;

	rate_arcs(ratings, row->arcs, row->count, windows->part);
	rate_row(ratings, &level->assignment_costs, row->vertex);
	for (int i = 0; i < ratings->nmet; i++)
		if (ratings->met[i] != own)
		{
			most = GREATER(most, ratings->sums[ratings->met[i]]);
			windows->boundary += (double) ratings->sums[ratings->met[i]] / 2;
		}

	bool is_loose = own == windows->nparts || most * MOST_HOLD >= ratings->sums[own];

	rating_map_clear(ratings);
	if (level_is_pinned(level, row->vertex))
		return HOLD_PINNED;
	return is_loose ? HOLD_LOOSE : most > 0 ? HOLD_FIRM : HOLD_DEEP;
}

/* Lists each row's vertex and degree, and returns the holds by vertex. */
static uint8_t *
rank_vertices(Windows *windows, uint64_t seed)
{
	const Level *level = windows->level;
	RatingMap ratings = rating_map_create(windows->nparts + 1);
	uint8_t *holds = NEW_ARRAY(uint8_t, level->n);

	for (RowReader row = rows_at_random(level->stored, seed); rows_next(&row);)
	{
		holds[row.vertex] = hold_of(windows, &ratings, &row);
		windows->movable[windows->nmovable] = row.vertex;
		windows->degrees[windows->nmovable++] = row.count;
	}
	rating_map_destroy(&ratings);
	return holds;
}

/* The parts' own vertices may leave a window little, but never under a quarter of the room. */
static bool
would_fit(const Windows *windows, int64_t n, int64_t narcs)
{
	const Level *level = windows->level;

	return level_would_fit(level, n + windows->nparts, narcs) ||
	       level_would_fit(level, 4 * n, 4 * narcs);
}

static void
mark_layer(const Level *level, uint8_t *holds, int layer)
{
	level_spend(level, level_size(level) / 2);
	for (RowReader row = rows_in_order(level->stored); rows_next(&row);)
		for (int i = 0; holds[row.vertex] < layer && i < row.count; i++)
			if (holds[row.arcs[i].head] == HOLD_DEEP)
				holds[row.arcs[i].head] = layer;
}

/* The firmest that is taken. */
static int
choose_hold(const Windows *windows, uint8_t *holds)
{
	for (int hold = HOLD_FIRM;; hold++)
	{
		int64_t count = 0;
		int64_t narcs = 0;

		for (int i = 0; i < windows->nmovable; i++)
		{
			host_tick_at(i);
			count += holds[windows->movable[i]] <= hold;
			narcs += holds[windows->movable[i]] <= hold ? windows->degrees[i] : 0;
		}
		if (!would_fit(windows, count, narcs))
			return hold - 1;
		if (hold + 1 == HOLD_DEEP || narcs > windows->level->stored->narcs / BAND_SHARE)
			return hold;
		mark_layer(windows->level, holds, hold + 1);
	}
}

static void
choose_vertices(Windows *windows, uint8_t *holds)
{
	int firmest = choose_hold(windows, holds);
	int count = 0;

	for (int i = 0; i < windows->nmovable; i++)
	{
		host_tick_at(i);
		if (holds[windows->movable[i]] > firmest || !would_fit(windows, 1, windows->degrees[i]))
			continue;
		windows->movable[count] = windows->movable[i];
		windows->degrees[count++] = windows->degrees[i];
	}
	windows->nmovable = count;
}

Windows
windows_start(const Level *level, int *part, int nparts, uint64_t seed)
{
	Windows windows = {level, part, nparts, 0, NEW_ARRAY(int, level->n), NEW_ARRAY(int, level->n)};
	uint8_t *holds = rank_vertices(&windows, seed);

	choose_vertices(&windows, holds);
	host_free(holds);
	level_spend(level, 2 * level_size(level));
	windows.rows = rows_at_random(level->stored, seed);
	return windows;
}

/* Sets the window's vertices, but not their arcs, and returns their split. */
static int *
gather_vertices(Windows *windows, int *label)
{
	Level contents = *windows->level;
	int nfree = windows->end - windows->first;
	int *split = NEW_ARRAY(int, (size_t) nfree + windows->nparts + 1);
	int *rest_of = filled_array(windows->nparts + 1, NO_VERTEX); /* by part */
	int n = nfree;

	for (int i = 0; i < nfree; i++)
		label[windows->movable[windows->first + i]] = i;
	for (int v = 0; v < contents.n; v++)
	{
		int part = windows->part[v];

		host_tick_at(v);
		if (label[v] == NO_VERTEX)
			label[v] = rest_of[part] != NO_VERTEX ? rest_of[part] : (rest_of[part] = n++);
		split[label[v]] = part;
	}
	contents.stored = NULL;
	contents.assignment_costs = (SparseRows){0};
	contents.pinned = NULL;
	contents.conflicts = NULL;
	windows->window = level_contract(&contents, label, n);
	windows->window->pinned = filled_array(n, NO_PART);
	for (int v = nfree; v < n; v++)
		windows->window->pinned[v] = split[v] < windows->nparts ? split[v] : NO_PART;
	host_free(rest_of);
	return split;
}

/* An arc to a vertex that stays out ties its tail to that one's part, as an assignment cost. */
static void
load_arcs(Windows *windows, const int *label, int narcs)
{
	Level *window = windows->window;
	SparseRows *costs = &window->assignment_costs;
	RatingMap folded = rating_map_create(windows->nparts + 1);
	RowReader *row = &windows->rows;
	int nfree = windows->end - windows->first;
	size_t capacity = 0;

	window->arcs = host_resize(window->arcs, narcs, sizeof(Arc));
	costs->first = NEW_ZEROED(int, window->n + 1);
	for (int v = 0; v < window->n; v++)
	{
		int *end = &window->first[v + 1];

		host_tick_at(v);
		*end = window->first[v];
		while (v < nfree && rows_next(row) && label[row->vertex] != v)
			;
		for (int i = 0; v < nfree && i < row->count; i++)
			if (label[row->arcs[i].head] < nfree)
				window->arcs[(*end)++] = (Arc){row->arcs[i].weight, label[row->arcs[i].head]};
			else
				rating_map_add(&folded, windows->part[row->arcs[i].head], row->arcs[i].weight);
		rate_row(&folded, &windows->level->assignment_costs, v < nfree ? row->vertex : NO_VERTEX);
		rating_map_drain(&folded, costs, v, &capacity);
	}
	window->arcs = host_resize(window->arcs, window->first[window->n], sizeof(Arc));
	rating_map_destroy(&folded);
	level_add_faint_arcs(window);
}

int *
windows_next(Windows *windows)
{
	int64_t narcs = 0;

	windows->first = windows->end;
	while (windows->end < windows->nmovable && would_fit(windows, windows->end - windows->first + 1,
	                                                     narcs + windows->degrees[windows->end]))
	{
		host_tick_at(windows->end);
		narcs += windows->degrees[windows->end++];
	}
	if (windows->first == windows->end)
	{
		rows_stop(&windows->rows);
		host_free(windows->movable);
		host_free(windows->degrees);
		return NULL;
	}

	int *label = filled_array(windows->level->n, NO_VERTEX);
	int *split = gather_vertices(windows, label);

	load_arcs(windows, label, (int) narcs);
	host_free(label);
	return split;
}

void
windows_apply(Windows *windows, int *split)
{
	for (int i = windows->first; i < windows->end; i++)
	{
		host_tick_at(i);
		windows->part[windows->movable[i]] = split[i - windows->first];
	}
	host_free(split);
	level_destroy(windows->window);
}
