/*
 * Shapes defined by excluded minors. Too many edges reject a set as it grows, and
 * too few cycles accept it. Only what is left goes to the planarity library.
 */
#include "base/host.h"
#include "constraint/term/planarity.h"
#include "constraint/term/shape.h"

/* A graph in the class has at most edges_per_vertex * n - edge_deficit edges, for n >= 3. */
typedef struct ClassBounds
{
	int edges_per_vertex;
	int edge_deficit;
	int least_cycles; /* in an excluded minor: K3,3 has 4, K4 has 3, K2,3 has 2 */
} ClassBounds;

static const ClassBounds class_bounds[] = {
	[CLASS_PLANAR] = {3, 6, 4},
	[CLASS_OUTERPLANAR] = {2, 3, 2},
	[CLASS_SERIES_PARALLEL] = {2, 3, 3},
};

static GraphClass
class_of(const Term *term)
{
	if (term->ops == &planar_shape)
		return CLASS_PLANAR;
	return term->ops == &outerplanar_shape ? CLASS_OUTERPLANAR : CLASS_SERIES_PARALLEL;
}

static bool
minor_add(Term *term, void *opaque, int element)
{
	const ClassBounds *bounds = &class_bounds[class_of(term)];
	ShapeState *state = opaque;

	shape_count_cycles((ShapeTerm *) term, state, element);
	return state->size < 3 ||
	       state->nedges <= (int64_t) bounds->edges_per_vertex * state->size - bounds->edge_deficit;
}

/* `tally` numbers the members from 0 for the test. */
static bool
minor_confirm(Term *term, const void *opaque, const int *members, int count)
{
	ShapeTerm *shape = (ShapeTerm *) term;
	const ShapeState *state = opaque;
	const Buckets *neighbours = &shape->graph->neighbours;

	if (state->ncycles < class_bounds[class_of(term)].least_cycles)
		return true;

	Network induced = {.pins = NEW_ARRAY(int, 2 * state->nedges)};

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		if (shape->owner[members[i]] == state->id)
			shape->tally[members[i]] = induced.nvertices++;
	}
	for (int i = 0; i < count; i++)
	{
		int v = members[i];

		host_tick(1 + neighbours->first[v + 1] - neighbours->first[v]);
		for (int at = neighbours->first[v];
		     shape->owner[v] == state->id && at < neighbours->first[v + 1]; at++)
		{
			int other = neighbours->items[at];

			if (other > v && shape->owner[other] == state->id)
				network_add_edge(&induced, shape->tally[v], shape->tally[other], 1);
		}
	}

	bool belongs = planarity_test(&induced, class_of(term));

	network_free(&induced);
	return belongs;
}

const TermOps planar_shape = {SHAPE_OPS, .add = minor_add, .confirm = minor_confirm,
                              .max_trial_size = PLANARITY_MAX_VERTICES, .avoids_edges = true};
const TermOps outerplanar_shape = {SHAPE_OPS, .add = minor_add, .confirm = minor_confirm,
                                   .max_trial_size = PLANARITY_MAX_VERTICES, .avoids_edges = true};
const TermOps series_parallel_shape = {SHAPE_OPS, .add = minor_add, .confirm = minor_confirm,
                                       .max_trial_size = PLANARITY_MAX_VERTICES,
                                       .avoids_edges = true};
