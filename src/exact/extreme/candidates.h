/* Nested candidates for the extreme sets: the ways to find them, and the choice among them. */
#ifndef SSFM_EXTREME_CANDIDATES_H
#define SSFM_EXTREME_CANDIDATES_H

#include "base/container/set_list.h"
#include "base/graph/graph.h"
#include "constraint/family.h"

#define min_degree_candidates PER_WIDTH(min_degree_candidates)
#define cascade_candidates PER_WIDTH(cascade_candidates)
#define add_blocking_parts PER_WIDTH(add_blocking_parts)
#define nest_candidates PER_WIDTH(nest_candidates)

/* Children come before their parents. Nested sets share their members' storage. */
typedef struct ExtremeSets
{
	SetList list;
	int *parent; /* by set: the smallest set around it, or -1 */
	Wide *inner; /* by set: the least cut of a non-empty proper subset */
} ExtremeSets;

/* The elements at order[start] up to order[start + size]. */
typedef struct Span
{
	Weight value;
	int start;
	int size;
} Span;

/* Spans that nest, perhaps repeated, and among them every feasible extreme set. */
typedef struct Candidates
{
	int *order;
	Span *spans;
	int count;
	size_t capacity;
} Candidates;

static inline void
candidates_add(Candidates *candidates, Span span)
{
	RESERVE(candidates->spans, candidates->capacity, candidates->count + 1);
	candidates->spans[candidates->count++] = span;
}

/* Adds candidates for the proper subsets of a graph whose vertex v is order[start + v]. */
extern void min_degree_candidates(const Graph *graph, Candidates *candidates, int start);

/*
 * Returns a contracted graph in which each further extreme set is one too. `contents` gets its
 * vertices' elements, in the candidates' order, which starts with the sink's. A span's start is
 * left as its first element.
 */
extern Graph *cascade_candidates(const Graph *graph, Family *family, Candidates *candidates,
                                 Buckets *contents);

/*
 * `parts` are sets that no extreme set crosses or holds. Adds more, until each extreme set lies in
 * one. Returns false if the effort reached `limit` first.
 */
extern bool add_blocking_parts(const Graph *graph, SetList *parts, Effort *effort, int64_t limit);

/* Keeps the candidates that are extreme and feasible. `degree` is by element. */
extern ExtremeSets nest_candidates(Candidates *candidates, const Weight *degree, Family *family);

#endif
