/* The fast engine's driver: many merges a round, over any objective that can contract itself. */
#ifndef SSFM_SEARCH_H
#define SSFM_SEARCH_H

#include "base/container/set_list.h"
#include "base/container/union_find.h"
#include "constraint/family.h"
#include "exact/engine/gauge.h"

#define search_offer PER_WIDTH(search_offer)
#define search_minimize PER_WIDTH(search_minimize)
#define search_minimize_one PER_WIDTH(search_minimize_one)

typedef struct Search Search;
typedef struct Quotient Quotient;

typedef struct QuotientOps
{
	/*
	 * Tells the search of merges that split no minimal minimizer of value under
	 * its threshold. Must find one if no vertex has a value under the threshold.
	 */
	void (*find_merges)(const Quotient *quotient, Search *search);

	/* Vertex v, or the sink, becomes label[v]. Label n is the sink, and n - 1 the largest class. */
	Quotient *(*contract)(const Quotient *quotient, const int *label, int n);

	void (*destroy)(Quotient *quotient);

	/* It need find no merge, and is contracted regardless, into a kind that must. */
	bool preliminary;
} QuotientOps;

/* An objective over n merged vertices and a sink. The first field of each kind's own struct. */
struct Quotient
{
	const QuotientOps *ops;
	int n;
	Weight *value;      /* of each vertex alone */
	const Gauge *gauge; /* what the weights stand for; NULL if they are the values */
};

/* What `find_merges` may use. Vertices are those of the current quotient. */
struct Search
{
	Family *family;
	int sink;          /* the vertex after the last */
	Weight bound;      /* the least value of a feasible set seen */
	Weight threshold;  /* never rises within a round */
	bool listing;      /* the bound is optimal, and the threshold stays just above it */
	int nties;         /* vertices and cuts seen to have the bound's value, which holds up merges */
	bool held_by_ties; /* set by a round that many cuts of the bound's value have hindered */
	const Gauge *gauge;
	VertexGroup *groups;   /* by vertex, as they were when the round began */
	int *parent;           /* union-find of this round's merges; the sink is always a root */
	int merges;            /* in this round */
	int nfruitless_sweeps; /* that ran out of effort with few merges */
	uint64_t seed;
};

static inline int
search_find(const Search *search, int vertex)
{
	return find_root(search->parent, vertex);
}

static inline bool
search_in_sink(const Search *search, int vertex)
{
	return search_find(search, vertex) == search->sink;
}

/* The root of `a` stays a root, unless `b` is in the sink. */
static inline void
search_merge(Search *search, int a, int b)
{
	a = search_find(search, a);
	b = search_find(search, b);
	if (a == b)
		return;
	if (b == search->sink)
		search->parent[a] = b;
	else
		search->parent[b] = a;
	search->merges++;
}

/* Whether the threshold can still come down to the bound, past the sets that tie with it. */
static inline bool
search_may_drop_ties(const Search *search)
{
	return !search->listing && search->threshold > search->bound;
}

/* Offers a set of vertices with its value. Returns whether it lowered the bound. */
extern bool search_offer(Search *search, const int *vertices, int count, Weight value);

/*
 * Every minimal minimizer. Vertex v is the family's element elements[v], or v if
 * `elements` is NULL. With `consume`, the quotient is destroyed as early as it can be.
 */
extern SetList search_minimize(Quotient *quotient, bool consume, Family *family,
                               const int *elements);

/* One of them, which needs no listing. Only for a quotient that offers no sets. */
extern SetList search_minimize_one(Quotient *quotient, Family *family, const int *elements);

#endif
