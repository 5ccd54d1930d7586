/*
 * Estimates of memory, in bytes. They choose a method before it runs, and say in an error how much
 * to allow. None enforces the limit: if one falls short, the call meets it.
 */
#ifndef SSFM_FOOTPRINT_H
#define SSFM_FOOTPRINT_H

#include "base/base.h"

/*
 * What nearly any search for the cheapest set stays within, beside the ids' text. They are
 * generous, since a caller raises the limit by them. docs/operations.md quotes them.
 */
#define VERTEX_ALLOWANCE 200
#define EDGE_ALLOWANCE 100
#define DECIMAL_EDGE_ALLOWANCE 150 /* such weights keep exponents, and may need 128 bits */
#define PIN_ALLOWANCE 250          /* of a hypergraph, in place of its edges */
#define TERM_ALLOWANCE 300         /* for each vertex, under each expression or shape term */
#define PAIR_ALLOWANCE 10          /* for each two pins of a hyperedge: an edge to a shape term */

/* What such a search takes in most cases. Past it, thinning is tried even if it promises little. */
#define LIKELY_BYTES_AN_EDGE 64

static inline int64_t
edge_allowance(bool has_decimals)
{
	return has_decimals ? DECIMAL_EDGE_ALLOWANCE : EDGE_ALLOWANCE;
}

/* What a thinner holds at its peak, when it orders a batch together with what it has kept. */
#define THINNER_BYTES_A_VERTEX 96
#define THINNER_BYTES_AN_EDGE 56

/* The planarity library's arrays, with the K4 search attached. The host cannot see them. */
#define PLANARITY_BYTES_A_VERTEX 320

/* What lasts through the search for a split, and so is no part of its room. */
#define LASTING_BYTES_A_CALL ((int64_t) 640 << 10) /* plans, buffers and small blocks */
#define LASTING_BYTES_A_VERTEX 80     /* the arrays that any split has; and for each vertex too: */
#define LASTING_BYTES_A_LOAD 24       /* its amount, in each load but the count */
#define LASTING_BYTES_A_TERM 48       /* its data, in each term that is not a load */
#define LASTING_BYTES_AN_ATTRIBUTE 32 /* its value of each expression */
#define LASTING_BYTES_A_TREE_NODE 64  /* for an id of a type that can only be compared */

static inline int64_t
lasting_bytes_a_vertex(int64_t nloads, int64_t nterms, int64_t nattributes)
{
	return LASTING_BYTES_A_VERTEX + LASTING_BYTES_A_LOAD * (nloads - 1) +
	       LASTING_BYTES_A_TERM * nterms + LASTING_BYTES_AN_ATTRIBUTE * nattributes;
}

/* A level in plain arrays, and a search on it. Less keeps larger levels in memory, at a risk. */
#define SEARCH_BYTES_A_VERTEX 150
#define SEARCH_BYTES_A_LOAD 50     /* for each vertex, as is the next */
#define SEARCH_BYTES_FOR_TERMS 250 /* those that are not loads keep a state for each bin */
#define SEARCH_BYTES_AN_ARC 64

static inline int64_t
search_bytes(int64_t nloads, bool has_terms, int64_t n, int64_t narcs)
{
	int64_t each = SEARCH_BYTES_A_VERTEX + SEARCH_BYTES_A_LOAD * nloads +
	               (has_terms ? SEARCH_BYTES_FOR_TERMS : 0);

	return each * n + SEARCH_BYTES_AN_ARC * narcs;
}

/* A level in a file. */
#define BLOCK_BYTES_AN_ARC 32   /* a block in hand, which is held both packed and unpacked */
#define FILE_BUFFER_BYTES 16384 /* the host's, for each open file */

/* A split falls back on memory if its files may be refused and its edges might fit. */
#define MOST_FILED_BYTES_AN_EDGE 64 /* in all its temporary files */
#define LEAST_BYTES_AN_EDGE 32      /* in memory */

/* The flows that a split may run. It does without what would not fit. */
#define FLOW_BYTES_AN_EDGE 90        /* for the exact cut between two terminals */
#define CONFINEMENT_BYTES_A_PAIR 200 /* of a class of vertices and a part that it may enter */

#endif
