/*
 * The rows are read once. Edges that outgrow memory go to a temporary file, and those of a shard
 * stay there at first. Their degrees bound the least cut, and the graph is thinned to what matters
 * under that bound. A graph that surely fits skips all this, and any other is solved whole as a
 * last resort.
 */
#include "pg/server.h"

#include "base/footprint.h"
#include "exact/thin/degree_bound.h"
#include "exact/thin/passes.h"
#include "exact/thin/thinner.h"
#include "pg/problem/large.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"
#include "pg/shard/shards.h"

/* A thinned graph still has an edge for each vertex. */
#define LEAST_EDGES_A_VERTEX 2

#define LEAST_ROOM_IN_EDGES 64

/* Each array is counted in whole pieces of a slab. */
#define ROUNDING_BYTES ((int64) 1 << 20)

#define TOO_MANY_VERTICES                                                                          \
	"Thinning cannot help, since the vertices take too much memory themselves."

/* NULL if the edges may be thinned. */
static const char *
reason_to_keep_edges(const Problem *problem)
{
	if (problem->source->shape != SHAPE_GRAPH)
		return "A hypergraph cannot be thinned, so all its edges must fit.";
	if (problem->constraint->own_shape != NULL)
		return psprintf("%s() needs all the edges, so they cannot be thinned.",
		                problem->constraint->own_shape);
	return NULL;
}

static bool
fits(const Problem *problem, int64 bytes_an_edge)
{
	const EdgeList *edges = &problem->edges;

	return bytes_an_edge * edge_list_stored(edges) +
	           VERTEX_ALLOWANCE * (int64) problem->nendpoints <=
	       run_room() + edge_list_bytes(edges);
}

static bool
is_sparse(const Problem *problem)
{
	return edge_list_stored(&problem->edges) <=
	       LEAST_EDGES_A_VERTEX * (int64) problem->vertices->count;
}

static bool
needs_thinning(Problem *problem)
{
	if (is_sparse(problem))
		problem->why_whole = "Thinning cannot help, since the graph has few edges for each vertex.";
	return !is_sparse(problem) &&
	       !fits(problem, edge_allowance(edge_list_has_decimals(&problem->edges)));
}

/* Returns false if it found no room, or lowered the bound too far to see the answer. */
static bool
minimize_thinned(Problem *problem, Family *family, const Decimal *bound, Minimizers *found)
{
	int n = problem->vertices->count;
	int64 room = run_room() - Min(run_room() / 2, ROUNDING_BYTES);
	int64 max_edges = (room - THINNER_BYTES_A_VERTEX * (int64) n) / THINNER_BYTES_AN_EDGE;
	EdgeStream stream = edge_list_stream(&problem->edges);
	Decimal reached = *bound;
	Weighted thinned;

	if (max_edges < Max(n / 2, LEAST_ROOM_IN_EDGES))
	{
		problem->why_whole = TOO_MANY_VERTICES;
		return false;
	}
	if (!thin_in_passes(&stream, &reached, (int) Min(max_edges, THINNER_MAX_EDGES), &thinned))
		return false;

	bool is_certain = decimals_compare(&reached, bound) == 0;

	if (is_certain)
		edge_list_drop_edges(&problem->edges);
	*found = true_minimize(&thinned, true, family, engine_setting);
	weighted_free(&thinned);
	if (is_certain || decimals_compare(&found->value, &reached) <= 0)
		return true;
	set_list_free(&found->sets);
	return false;
}

/* Returns false if no set is feasible. */
static bool
find_bound(Problem *problem, Family *family, Census *census, Decimal *bound, bool *is_promising)
{
	const Weighted *edges;

	census->seeks_mirror = problem->edges.overflow.nedges > 0;
	for (int64 batch = 0; (edges = stream_batch(&problem->stream, batch)) != NULL; batch++)
		census_add_edges(census, edges);
	if (census->seeks_mirror && census->imbalance == 0)
		report_mirrored_edges(problem->source);

	DecimalList degrees = census_finish(census, problem->vertices->count);
	bool found = least_feasible_degree(&degrees, family, bound);

	*is_promising = found && degrees_dwarf(&degrees, bound);
	decimal_list_free(&degrees);
	return found;
}

static Minimizers
minimize_under_bound(Problem *problem, Family *family, const Decimal *bound, bool is_promising)
{
	Minimizers found;

	problem->why_whole =
		psprintf("Thinning cannot help, since too many edges may lie on a cut of value %s or less.",
	             describe_decimal(*bound));
	if (needs_thinning(problem) && (is_promising || !fits(problem, LIKELY_BYTES_AN_EDGE)) &&
	    minimize_thinned(problem, family, bound, &found))
		return found;
	edge_list_gather(&problem->edges);
	return true_minimize(&problem->edges.weighted, true, family, engine_setting);
}

static Minimizers
minimize_after_census(Problem *problem, Census *census, Shards *shards)
{
	Family *family = problem_family(problem);
	Minimizers found = {0};
	Decimal bound;
	bool is_promising;
	bool is_feasible = find_bound(problem, family, census, &bound, &is_promising);

	if (is_feasible && shards != NULL)
		shards_add_edges(shards, &bound);
	problem_start_solving(problem);
	if (is_feasible)
		found = minimize_under_bound(problem, family, &bound, is_promising);

	/* Values over the bound are not those of the true graph. */
	if (is_feasible && shards != NULL && !found.rounded &&
	    decimals_compare(&found.value, &bound) > 0)
		ereport(
			ERROR, errcode(ERRCODE_FDW_ERROR),
			errmsg("the edges that the shards gave do not agree with their degrees"),
			errhint("To fetch the rows instead, pass a query as \"edges\", such as 'TABLE name'."));
	edge_list_drop_edges(&problem->edges);
	report_rounding(found.rounded);
	run_finish_solving();
	return found;
}

Minimizers
problem_minimize_any_size(Problem *problem, Oid function)
{
	EdgeList *edges = &problem->edges;

	problem->why_whole = reason_to_keep_edges(problem);
	if (problem->why_whole != NULL)
	{
		problem_read(problem);
		return problem_minimize(problem);
	}
	problem->why_whole = TOO_MANY_VERTICES;
	edges->overflow.policy = OVERFLOW_SPILL;
	problem_begin_load(problem);

	Census census = {edges->ids};
	Shards *shards = shards_take_census(problem->source, function, edges, &census);

	edge_source_read(problem->source, edges);
	problem_end_load(problem);
	if (shards != NULL || edges->overflow.spill.nedges > 0 || needs_thinning(problem))
		return minimize_after_census(problem, &census, shards);
	problem_start_solving(problem);
	return problem_minimize(problem);
}
