/* The finest level of a search. */
#ifndef SSFM_FIRST_LEVEL_H
#define SSFM_FIRST_LEVEL_H

#include "base/graph/crossing.h"
#include "base/number/scaled_weights.h"
#include "heuristic/multilevel/level.h"

typedef struct LevelInput
{
	const EdgeStream *edges;
	const WeightScale *scale; /* for their weights, and the move costs */
	const int *by_id;         /* vertex i is the element by_id[i] */
	const Rules *rules;
	Effort *effort;
	bool with_outside; /* one more vertex, which fits nowhere, stands for all that is outside */
	Metric metric;
	const int *start; /* by element, or NULL: a part, unless it is not under `nnamed` */
	const DecimalList *move_costs; /* by element: that of leaving its start */
	const Network **links;         /* that each part must be connected in */
	int nlinks;
	bool with_conflicts;
	Room room; /* any, for a hypergraph */
	int nnamed;
	const double *blend;           /* by Metric, in all 1; or NULL for `metric` alone */
	const WeightScale *move_scale; /* or NULL for `scale` */
} LevelInput;

/* Nothing in it depends on the order of the edges. */
extern Level *first_level(const LevelInput *input);

/*
 * A level's `metered` graph. Of the input it reads the edges, their scale, the order and the room.
 */
extern Level *metered_graph(const LevelInput *input);

/* Whether that level ranks splits as their true costs do, and ties by the number of moves. */
static inline bool
first_level_is_exact(const LevelInput *input)
{
	return input->scale->exact && input->nlinks == 0 &&
	       (input->start == NULL || (Weight) 1 << input->scale->shift > input->rules->nelements) &&
	       (input->metric != METRIC_CUT || stream_is_graph(input->edges));
}

#endif
