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
	const int *start; /* by element, or NULL: a part, unless it is not under `rules->nparts` */
	const DecimalList *move_costs; /* by element: that of leaving its start */
	const Network **links;         /* that each part must be connected in */
	int nlinks;
	bool with_conflicts;
	Room room; /* any, for a hypergraph */
} LevelInput;

/* Nothing in it depends on the order of the edges. */
extern Level *first_level(const LevelInput *input);

/* Whether that level ranks splits as their true costs do, and ties by the number of moves. */
static inline bool
first_level_is_exact(const LevelInput *input)
{
	return input->scale->exact && input->nlinks == 0 &&
	       (input->start == NULL || (Weight) 1 << input->scale->shift > input->rules->nelements) &&
	       (input->metric != METRIC_CUT || stream_is_graph(input->edges));
}

#endif
