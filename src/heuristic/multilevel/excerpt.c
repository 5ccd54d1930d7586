/*
 * A sparsifier keeps the arcs over a cutoff, and a random share of those near it (after
 * Gottesbueren, Maas, Rosch, Sanders and Seemaier). An arc and its reverse fare alike.
 */
#include "heuristic/multilevel/excerpt.h"

#include "base/container/random.h"

/* Weights are graded by their highest bit and this many more. */
#define GRADE_BITS 3
#define NGRADES (64 << GRADE_BITS)

typedef struct Cutoff
{
	int grade;
	double share; /* of the arcs of that grade */
} Cutoff;

ExcerptWriter
excerpt_start(Level *excerpt, int nparts)
{
	ExcerptWriter writer = {excerpt, .folded = rating_map_create(nparts)};

	excerpt->stored = NULL;
	excerpt->first = NEW_ZEROED(int, excerpt->n + 1);
	excerpt->assignment_costs.first = NEW_ZEROED(int, excerpt->n + 1);
	excerpt->arcs = excerpt->assignment_costs.entries = NULL;
	return writer;
}

/* Leaves the own part, and the `most` others with the greatest sums. */
static void
keep_strongest(RatingMap *folded, int own, int most)
{
	int nkept = 0;

	for (; nkept < folded->nmet; nkept++)
	{
		int *met = folded->met;
		int best = nkept;

		for (int i = nkept + 1; i < folded->nmet && met[best] != own; i++)
			if (met[i] == own || folded->sums[met[i]] > folded->sums[met[best]])
				best = i;

		int part = met[best];

		if (part != own && most-- == 0)
			break;
		met[best] = met[nkept];
		met[nkept] = part;
	}
	while (folded->nmet > nkept)
		folded->sums[folded->met[--folded->nmet]] = 0;
}

void
excerpt_end_row(ExcerptWriter *writer, const Level *level, int vertex, int own, int most)
{
	Level *excerpt = writer->excerpt;
	RatingMap *folded = &writer->folded;
	int count = excerpt->assignment_costs.first[writer->nrows++];

	rate_row(folded, &level->assignment_costs, vertex);
	if (folded->nmet > most)
		keep_strongest(folded, own, most);
	RESERVE(excerpt->assignment_costs.entries, writer->cost_capacity, count + folded->nmet);
	for (int i = 0; i < folded->nmet; i++)
		excerpt->assignment_costs.entries[count++] =
			(Arc){folded->sums[folded->met[i]], folded->met[i]};
	rating_map_clear(folded);
	excerpt->first[writer->nrows] = writer->narcs;
	excerpt->assignment_costs.first[writer->nrows] = count;
}

void
excerpt_finish(ExcerptWriter *writer)
{
	Level *excerpt = writer->excerpt;
	int ncosts = excerpt->assignment_costs.first[writer->nrows];

	for (int row = writer->nrows; row < excerpt->n; row++)
	{
		host_tick_at(row);
		excerpt->first[row + 1] = writer->narcs;
		excerpt->assignment_costs.first[row + 1] = ncosts;
	}
	excerpt->arcs = host_resize(excerpt->arcs, writer->narcs, sizeof(Arc));
	excerpt->assignment_costs.entries =
		host_resize(excerpt->assignment_costs.entries, ncosts, sizeof(Arc));
	rating_map_destroy(&writer->folded);
}

static inline int
grade_of(Weight weight)
{
	int zeroes = __builtin_clzll(weight);

	return (62 - zeroes) * (1 << GRADE_BITS) +
	       (int) ((uint64_t) weight << zeroes >> (63 - GRADE_BITS));
}

static Cutoff
find_cutoff(const ArcFile *file, int64_t most)
{
	int64_t counts[NGRADES] = {0};
	int grade = NGRADES - 1;

	for (RowReader row = rows_in_order(file); rows_next(&row);)
		for (int i = 0; i < row.count; i++)
			counts[grade_of(row.arcs[i].weight)]++;
	for (; grade >= 0 && counts[grade] <= most; grade--)
		most -= counts[grade];
	return (Cutoff){grade, grade >= 0 ? (double) most / (double) counts[grade] : 0};
}

static inline bool
is_kept(Cutoff cutoff, int tail, Arc arc)
{
	int grade = grade_of(arc.weight);
	uint64_t ends = arc_key(32, LESSER(tail, arc.head), GREATER(tail, arc.head));

	return grade != cutoff.grade ? grade > cutoff.grade
	                             : (double) (random_mix(ends) >> 32) < cutoff.share * 0x1p32;
}

Level
level_sparsify(const Level *level, const int *part, int nparts)
{
	int64_t room =
		GREATER(level->room.bytes - level_bytes_for(level, level->n, 0), level->room.bytes / 4);
	Cutoff cutoff =
		find_cutoff(level->stored, LESSER(room / SEARCH_BYTES_AN_ARC, NETWORK_MAX_PINS / 2));
	Level sparse = *level;
	ExcerptWriter writer = excerpt_start(&sparse, nparts);
	RowReader row = rows_in_order(level->stored);

	level_spend(level, 2 * level_size(level));
	rows_next(&row);
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		for (int i = 0; row.vertex == v && i < row.count; i++)
			if (is_kept(cutoff, v, row.arcs[i]))
				excerpt_keep_arc(&writer, row.arcs[i]);
			else if (part != NULL && part[row.arcs[i].head] < nparts)
				rating_map_add(&writer.folded, part[row.arcs[i].head], row.arcs[i].weight);
		excerpt_end_row(&writer, level, v, part != NULL ? part[v] : NO_PART,
		                part != NULL ? PARTS_FOLDED : INT_MAX);
		if (row.vertex == v)
			rows_next(&row);
	}
	excerpt_finish(&writer);
	if (part == NULL && level->assignment_costs.first == NULL)
		sparse_rows_free(&sparse.assignment_costs);
	level_add_faint_arcs(&sparse);
	return sparse;
}

void
sparsifier_destroy(Level *sparse)
{
	host_free(sparse->first);
	host_free(sparse->arcs);
	sparse_rows_free(&sparse->assignment_costs);
}
