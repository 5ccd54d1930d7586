/* Constraints on the shape of the graph that a set induces. */
#ifndef SSFM_SHAPE_H
#define SSFM_SHAPE_H

#include "constraint/condition.h"
#include "constraint/term/simple_graph.h"

extern const TermOps clique_shape;
extern const TermOps max_degree_shape; /* with a limit of 0, an independent set */
extern const TermOps triangle_free_shape;
extern const TermOps forest_shape;
extern const TermOps bipartite_shape;

/* These three need the planarity library; see planarity.h. */
extern const TermOps planar_shape;
extern const TermOps outerplanar_shape;
extern const TermOps series_parallel_shape;

/* Only max_degree_shape reads `limit`. */
extern Term *shape_term(const TermOps *shape, SimpleGraph *graph, int limit);

/*
 * The edges that a shape allows only few of within a set. NULL for clique_shape, or another term.
 */
extern const Network *shape_conflicts(const Term *term);

/* The rest is shared by shape.c and minor.c. */

typedef struct ShapeTerm
{
	Term base;
	SimpleGraph *graph;
	uint64_t latest_id;
	uint64_t *owner; /* by element: the id of the latest state to take it in */
	int *link;       /* by element, as is `tally`: each shape's own use */
	int *tally;
	int *inner; /* the newest member's neighbours in its set */
} ShapeTerm;

typedef struct ShapeState
{
	uint64_t id; /* never used twice, so a stale `owner` entry matches nothing */
	int size;
	int ncrowded; /* members with too many neighbours */
	int64_t nedges;
	int64_t ncycles; /* independent cycles; kept by shape_count_cycles */
} ShapeState;

extern void shape_carry(Term *term, struct Parcel *parcel, int nelements);

/* What the TermOps of all shapes have. */
#define SHAPE_OPS .state_size = sizeof(ShapeState), .carry = shape_carry, .size = sizeof(ShapeTerm)

/* Takes in a member and updates `ncycles`. */
extern void shape_count_cycles(ShapeTerm *shape, ShapeState *state, int element);

#endif
