/* The vocabulary of "objective". */
#ifndef SSFM_GOAL_SYNTAX_H
#define SSFM_GOAL_SYNTAX_H

#include "heuristic/split/goal/measures.h"
#include "pg/goal/objective.h"

typedef struct MeasureSyntax
{
	const char *name;
	const char *usage;
	const MeasureOps *ops;
	void (*parse)(SetConstraint *terms, ParsedMeasure *measure); /* what is in its call */
	Metric metric;
} MeasureSyntax;

/* Whether the node is a measure's call, or one of the released words. */
extern bool is_measure(const Node *node);

/* Outside any subquery. */
extern bool mentions_measure(Node *node);

/* Raises an error if the node is no measure. */
extern ParsedMeasure *parse_measure_call(SetConstraint *terms, Node *node);

/*
 * If the node is a product or a quotient with a measure on one side, adds the other to the list,
 * and returns that side. Else NULL.
 */
extern Node *take_multiplier(Node *node, List **multipliers);

#endif
