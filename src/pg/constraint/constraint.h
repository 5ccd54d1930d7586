/* The constraint compiler: from the text of `subject_to` to a condition tree. */
#ifndef SSFM_CONSTRAINT_H
#define SSFM_CONSTRAINT_H

#include "core/condition.h"
#include "family/simple_graph.h"
#include "pg/vertex/vertices.h"

typedef struct SetConstraint
{
	Argument argument;
	Vertices *vertices;
	bool on_kept;        /* it is about the vertices left when a set is taken away */
	struct Clause *root; /* NULL for no constraint */
	int nterms;
	int nshapes;
	const char *own_shape;  /* the name of a term that is judged on the problem's edges, or NULL */
	const Network *network; /* that shapes are judged on by default, or NULL */
	SimpleGraph *own_graph; /* its simple graph, if a shape needs that */
} SetConstraint;

/* Refuses what is not in the language, and asks `vertices` for the attributes that it needs. */
extern SetConstraint *constraint_parse(const char *text, Vertices *vertices, bool on_kept);

/* Once the vertices are read. NULL for no constraint. */
extern Condition *constraint_build(SetConstraint *constraint, const Network *network);

/* A budget: count(*) or sum(e), with no comparison. NULL is count(*). */
extern SetConstraint *budget_parse(const char *text, Vertices *vertices);

/* What each vertex costs; empty if each costs 1. */
extern DecimalList budget_amounts(SetConstraint *budget);

#endif
