/* A problem on a graph or hypergraph, from its SQL arguments to its arrays. */
#ifndef SSFM_PROBLEM_H
#define SSFM_PROBLEM_H

#include "exact/cut/true_cuts.h"
#include "pg/constraint/constraint.h"
#include "pg/input/edge_reader.h"
#include "pg/input/stored_edges.h"

/* How many times the allowances of ssfm_minimize a function may take. */
typedef enum Appetite
{
	APPETITE_MINIMIZE = 1,
	APPETITE_FLOWS = 2,
	APPETITE_HIERARCHY = 3
} Appetite;

typedef struct Problem
{
	Vertices *vertices;
	SetConstraint *constraint;
	EdgeSource *source; /* NULL if the caller fills `edges` itself */
	Attribute *cost;    /* or NULL */
	EdgeList edges;
	EdgeStream stream; /* of those, once they are loaded */
	int nendpoints;    /* the vertices, and the endpoints outside them */
	int64 nedges;      /* without those that stand for costs */
	int64 npins;       /* of a hypergraph */
	Condition *condition;
	const char *why_whole; /* for the memory limit's error: why a file does not help */
	Appetite appetite;     /* for that error too; at first APPETITE_MINIMIZE */
	bool knows_size;
	bool refuses_edge_terms; /* the call takes no edges, so a term on them is a mistake */
	bool streams;            /* it can do with a stream of the edges, which may then be in a file */
} Problem;

/* Checks the arguments, and reads no rows. `edges` is NULL only for the aggregate. */
extern Problem *problem_open(const char *edges, EdgeUse use, const char *subject_to,
                             const char *vertices, bool on_kept);

/* The same with no constraint yet. Either argument may be NULL, but not both. */
extern Problem *problem_open_for_split(const char *edges, const char *vertices);

/* Asks for an argument that is an expression over the vertices. NULL text gives NULL. */
extern Attribute *problem_want(Problem *problem, const char *name, const char *text);

/* The same for one that may be NULL for a vertex. */
extern Attribute *problem_want_nullable(Problem *problem, const char *name, const char *text);

/*
 * Before the rows are read, for a caller that can do with a stream, and meet so much of a term's
 * need from one. `other` is a second constraint, or NULL. It must drop the edges in the end.
 */
extern void problem_allow_stream(Problem *problem, EdgeNeed met, const SetConstraint *other);

/* Reads the rows and builds the condition. */
extern void problem_load(Problem *problem);

/* What that does before and after it reads the edges. */
extern void problem_begin_load(Problem *problem);
extern void problem_end_load(Problem *problem);

/* Ends the run's loading phase. No id can be looked up after it. */
extern void problem_start_solving(const Problem *problem);

/* Both of those. */
extern void problem_read(Problem *problem);

/* Whether a solver may free the edges. Shape terms read them when they are first asked. */
static inline bool
problem_can_consume(const Problem *problem)
{
	return problem->constraint->own_graph == NULL;
}

/* All the vertices together may be an answer if they are not the whole graph, or have costs. */
static inline bool
problem_allows_whole(const Problem *problem)
{
	return !problem->constraint->on_kept &&
	       (problem->cost != NULL || problem->nendpoints > problem->vertices->count);
}

static inline Family *
problem_family(const Problem *problem)
{
	return family_create(problem->vertices->count, problem->condition,
	                     problem_allows_whole(problem));
}

/* The whole solving phase of ssfm_minimize. It uses up the edges. */
extern Minimizers problem_minimize(Problem *problem);

#endif
