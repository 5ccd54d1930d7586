/*
 * Dissolves the lightest part into a pool, and finds its vertices other homes. One that fits
 * nowhere forces its way into the part that then loses least, and counts for more from then on
 * (after Nagata and Braysy's ejection pool). It needs only that subsets stay feasible.
 */
#include "heuristic/split/search/pack.h"

#include "base/container/labels.h"
#include "base/container/random.h"
#include "heuristic/multilevel/rating_map.h"
#include "heuristic/split/search/tuning.h"

#define NOT_MOVED (-2)

typedef struct Packer
{
	const Packing *options;
	Bins bins;
	int *open; /* the bins that are in use */
	int nopen;
	int cursor;     /* in `open`: where the latest vertex without a neighbour went */
	double *weight; /* by vertex: its bulk, raised whenever it fits nowhere */
	int *pool;
	int npooled;
	int *home; /* by vertex: its bin before the dissolution in hand, or NOT_MOVED */
	int *moved;
	int nmoved;
	Keyed *members; /* scratch */
	RatingMap ratings;
	int64_t credit;
} Packer;

/* Its shares of all the limits, added up. */
static double
bulk_of(const Packer *packer, int vertex)
{
	const Level *level = packer->bins.level;
	double bulk = 0;

	for (int load = 0; load < level->nloads; load++)
		if (level_loads(level, vertex)[load] > 0)
			bulk +=
				(double) level_loads(level, vertex)[load] / (double) packer->options->limits[load];
	return bulk;
}

static void
put_in_pool(Packer *packer, int vertex, int from)
{
	if (packer->home[vertex] == NOT_MOVED)
	{
		packer->home[vertex] = from;
		packer->moved[packer->nmoved++] = vertex;
	}
	packer->pool[packer->npooled++] = vertex;
}

static void
forget_moves(Packer *packer)
{
	level_spend(packer->bins.level, packer->nmoved);
	while (packer->nmoved > 0)
		packer->home[packer->moved[--packer->nmoved]] = NOT_MOVED;
}

static bool
place_beside_neighbours(Packer *packer, int vertex)
{
	RatingMap *ratings = &packer->ratings;
	bool placed = false;

	rate_neighbours(ratings, packer->bins.level, packer->bins.of, vertex);
	for (int tries = LESSER(ratings->nmet, PARTS_COMPARED); tries > 0 && !placed; tries--)
	{
		int best = ratings->met[0];

		level_spend(packer->bins.level, ratings->nmet);
		for (int i = 1; i < ratings->nmet; i++)
			if (ratings->sums[ratings->met[i]] > ratings->sums[best])
				best = ratings->met[i];
		placed = bins_place(&packer->bins, vertex, best);
		ratings->sums[best] = -1;
	}
	rating_map_clear(ratings);
	return placed;
}

/* Past the first few parts, each try costs credit. */
static bool
place_anywhere(Packer *packer, int vertex)
{
	for (int tried = 0; tried < packer->nopen && (tried < PARTS_COMPARED || packer->credit > 0);
	     tried++, packer->cursor++)
	{
		int64_t before = packer->bins.level->effort->spent;

		level_spend(packer->bins.level, 1);
		packer->cursor %= packer->nopen;
		if (bins_place(&packer->bins, vertex, packer->open[packer->cursor]))
			return true;
		packer->credit -= tried < PARTS_COMPARED ? 0 : packer->bins.level->effort->spent - before;
	}
	return false;
}

/* Empties the bin into `members`, lightest first but for some noise. Returns their number. */
static int
empty_bin(Packer *packer, int bin)
{
	int count = 0;

	for (int v; (v = packer->bins.bins[bin].first) >= 0;)
	{
		double noise = 1 + random_below(packer->options->seed, 1024) / 2048.0;

		level_spend(packer->bins.level, 4);
		packer->members[count++] = (Keyed){real_sort_key(packer->weight[v] * noise), v};
		bins_move(&packer->bins, v, NO_BIN);
	}
	sort_keyed(packer->members, count);
	return count;
}

/* Fills the bin anew, `vertex` first. Returns the weight that is left out. */
static double
refill(Packer *packer, int vertex, int bin, int *count)
{
	double lost = 0;

	*count = empty_bin(packer, bin);
	if (packer->options->table == NULL)
		bins_move(&packer->bins, vertex, bin);
	else if (!bins_place(&packer->bins, vertex, bin))
		return __builtin_inf();
	for (int i = *count - 1; i >= 0; i--)
		if (!bins_place(&packer->bins, packer->members[i].item, bin))
			lost += packer->weight[packer->members[i].item];
	return lost;
}

/* It stays out if no part would have it, even with nothing but its pins. */
static void
force_in(Packer *packer, int vertex)
{
	uint64_t *seed = packer->options->seed;
	int start = random_below(seed, packer->nopen);
	double least = __builtin_inf();
	Keyed *best = NULL;
	int nbest = 0;
	int best_bin = NO_BIN;

	for (int i = 0, ncompared = 0; i < packer->nopen && ncompared < PARTS_COMPARED; i++)
	{
		int bin = packer->open[(start + i) % packer->nopen];
		const PartTable *table = packer->options->table;
		int count;

		level_spend(packer->bins.level, 1);
		if (table != NULL && !part_may_take(table, bin, packer->bins.level, vertex))
			continue;
		ncompared++;

		double lost = refill(packer, vertex, bin, &count);
		int nlost = 0;

		bins_move(&packer->bins, vertex, NO_BIN);
		for (int j = 0; j < count; j++)
			if (packer->bins.of[packer->members[j].item] == NO_BIN)
			{
				bins_move(&packer->bins, packer->members[j].item, bin);
				packer->members[nlost++] = packer->members[j];
			}
		if (lost < least)
		{
			host_free(best);
			best = host_copy(packer->members, nbest = nlost, sizeof(Keyed));
			best_bin = bin;
			least = lost;
		}
	}
	for (int i = 0; i < nbest; i++)
	{
		bins_move(&packer->bins, best[i].item, NO_BIN);
		put_in_pool(packer, best[i].item, best_bin);
	}
	bins_move(&packer->bins, vertex, best_bin);
	host_free(best);
}

/* The pool grows only when a vertex forces its way in, and that always uses up credit. */
static void
drain_pool(Packer *packer)
{
	while (packer->npooled > 0)
	{
		int vertex = packer->pool[packer->npooled - 1];
		int64_t before = packer->bins.level->effort->spent;
		int64_t credit = packer->credit;
		bool placed = place_beside_neighbours(packer, vertex) || place_anywhere(packer, vertex);

		if (!placed && (packer->credit <= 0 || packer->options->optional))
			break;
		packer->npooled--;
		if (!placed)
		{
			packer->weight[vertex] += bulk_of(packer, vertex) * RAISE;
			force_in(packer, vertex);
		}
		if (!placed || packer->options->optional)
			packer->credit = credit - (packer->bins.level->effort->spent - before);
	}
}

/* Does nothing if it fails. The bin must have left `open`. */
static bool
dissolve(Packer *packer, int bin)
{
	for (int i = 0, count = empty_bin(packer, bin); i < count; i++)
		put_in_pool(packer, packer->members[i].item, bin);
	drain_pool(packer);
	for (int pass = 0; pass < 2 && packer->npooled > 0; pass++)
		for (int i = 0; i < packer->nmoved; i++)
			bins_move(&packer->bins, packer->moved[i],
			          pass == 0 ? NO_BIN : packer->home[packer->moved[i]]);
	forget_moves(packer);
	return packer->npooled == 0;
}

/* Keeps each vertex in its part if it fits, the largest first. Leaves them sorted in `members`. */
static void
adopt(Packer *packer, const int *part)
{
	Bins *bins = &packer->bins;
	int n = bins->level->n;

	for (int v = 0; v < n; v++)
	{
		level_spend(packer->bins.level, 2);
		packer->home[v] = NOT_MOVED;
		packer->weight[v] = level_is_pinned(bins->level, v) ? __builtin_inf() : bulk_of(packer, v);
		packer->members[v] = (Keyed){real_sort_key(packer->weight[v]), v};
	}
	sort_keyed(packer->members, n);
	for (int i = n - 1; i >= 0; i--)
	{
		int v = packer->members[i].item;

		level_spend(packer->bins.level, 2);
		if (part[v] >= bins->count)
			continue;
		if (!packer->options->obedient)
			bins_place(bins, v, part[v]);
		else if (level_is_pinned(bins->level, v) || bins_have_room(bins, v, part[v]))
			bins_move(bins, v, part[v]);
		if (bins->of[v] != NO_BIN && bins->bins[part[v]].size == 1)
			packer->open[packer->nopen++] = part[v];
	}
}

/* The vertices that were not adopted may open new bins. */
static void
place_the_rest(Packer *packer)
{
	Bins *bins = &packer->bins;
	int spare = 0;

	for (int i = bins->level->n - 1; i >= 0; i--)
	{
		int v = packer->members[i].item;

		level_spend(packer->bins.level, 1);
		if (bins->of[v] != NO_BIN || place_beside_neighbours(packer, v) ||
		    (packer->nopen >= packer->options->most && place_anywhere(packer, v)))
			continue;
		while (bins->bins[spare].size > 0)
			spare++;
		bins_move(bins, v, packer->open[packer->nopen++] = spare);
	}
}

static void
sort_open_bins_heaviest_first(Packer *packer)
{
	for (int i = 0; i < packer->nopen; i++)
	{
		double weight = 0;

		level_spend(packer->bins.level, packer->bins.bins[packer->open[i]].size);
		for (int v = packer->bins.bins[packer->open[i]].first; v >= 0; v = packer->bins.next[v])
			weight += packer->weight[v];
		packer->members[i] = (Keyed){~real_sort_key(weight), packer->open[i]};
	}
	sort_keyed(packer->members, packer->nopen);
	for (int i = 0; i < packer->nopen; i++)
		packer->open[i] = packer->members[i].item;
}

static void
pack_into_fewer(Packer *packer, const int *part)
{
	const Packing *options = packer->options;

	adopt(packer, part);
	place_the_rest(packer);
	sort_open_bins_heaviest_first(packer);
	while (packer->nopen > options->most && (!options->optional || packer->credit > 0) &&
	       dissolve(packer, packer->open[--packer->nopen]))
		;
}

/* Signed loads are not hereditary, and so not its business. */
static void
pack_into_table(Packer *packer, const int *part)
{
	const PartTable *table = packer->options->table;
	Bins *bins = &packer->bins;

	bins->are_parts = true;
	for (int bin = 0; bin < bins->count; bin++)
		for (int load = 0; load < bins->level->nloads; load++)
			if (!table->is_signed[load])
				bins_room(bins, bin)[load] = part_upper(table, bin, load);
	adopt(packer, part);
	for (packer->nopen = 0; packer->nopen < bins->count; packer->nopen++)
		packer->open[packer->nopen] = packer->nopen;
	for (int i = 0; i < bins->level->n; i++)
		if (bins->of[packer->members[i].item] == NO_BIN)
			put_in_pool(packer, packer->members[i].item, NO_BIN);
	drain_pool(packer);
	for (int v = 0; v < bins->level->n; v++)
		bins->of[v] = bins->of[v] != NO_BIN ? bins->of[v] : bins->count;
}

int
pack(const Level *level, int *part, int nparts, const Packing *options)
{
	int n = level->n;
	int nbins = options->table != NULL ? nparts : GREATER(n, nparts);
	Packer packer = {.options = options,
	                 .bins = bins_create(level, options->rules, nbins, options->limits),
	                 .open = NEW_ARRAY(int, nbins),
	                 .weight = NEW_ARRAY(double, n),
	                 .pool = NEW_ARRAY(int, n),
	                 .home = NEW_ARRAY(int, n),
	                 .moved = NEW_ARRAY(int, n),
	                 .members = NEW_ARRAY(Keyed, n),
	                 .ratings = rating_map_create(nbins),
	                 .credit = options->credit};

	bins_keep_lists(&packer.bins);
	(options->table != NULL ? pack_into_table : pack_into_fewer)(&packer, part);
	memcpy(part, packer.bins.of, n * sizeof(int));
	bins_destroy(&packer.bins);
	rating_map_destroy(&packer.ratings);
	host_free(packer.open);
	host_free(packer.weight);
	host_free(packer.pool);
	host_free(packer.home);
	host_free(packer.moved);
	host_free(packer.members);
	return options->table != NULL ? nparts : renumber_labels(part, n, nbins);
}
