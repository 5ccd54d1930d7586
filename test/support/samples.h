/* Seeded random inputs, and exhaustive search to judge the solvers by. */
#ifndef SSFM_TEST_SAMPLES_H
#define SSFM_TEST_SAMPLES_H

#include "base/container/network.h"
#include "base/number/weights.h"
#include "exact/paper/objective.h"
#include "heuristic/split/search/split.h"
#include "support/harness.h"

/* A set of at most SMALL elements. */
typedef uint32_t Mask;

#define SMALL 12

extern Network empty_network(int nvertices, int max_pins, bool hypergraph);
extern void add_edge(Network *network, int source, int target, Weight weight);

/* Ties, zero weights, parallel edges, components, planted groups, meshes and outside pins. */
extern Network random_graph(int nvertices);
extern Network random_hypergraph(int nvertices);

/* How many digits a sample's numbers span. */
typedef enum Reach
{
	REACH_NARROW,
	REACH_WIDE,
	REACH_ENDLESS,
	NREACHES
} Reach;

/* `count` at one of a few scales, so that ties survive. */
extern Decimal random_scaled(Weight count, Reach reach);
extern DecimalList random_decimals(int count, int least, int limit, Reach reach);
extern Weighted with_true_weights(Network network, Reach reach);

/* By mask: true cuts, and totals of the amounts. */
extern Decimal *true_cut_table(const Weighted *edges);
extern Decimal *total_table(const DecimalList *amounts);

extern Condition *random_size_or_knapsack(int nelements);

/* Any hereditary family on a small ground set; `feasible` gets its table, by mask. */
extern Family *random_small_family(int nelements, bool allow_whole, bool **feasible);

/* The built-in terms under AND and OR, with shapes judged on `graph`. */
extern Condition *random_builtin_terms(const Network *graph);

/* What ssfm_partition returns. */
extern ValuedSets split_into_sets(const SplitRequest *request);

/* Fits ItemComparator. */
extern int compare_numbers(int left, int right, void *context);

extern int mask_members(Mask mask, int *members);
extern Mask mask_of(const int *members, int count);
extern Mask mask_of_set(const SetList *list, int set);

/* By mask. */
extern double *cut_table(const Network *network);

/* Checks that `answers` is every minimal minimizer of the table; with `only_one`, one of them. */
extern void check_minimizers(const SetList *answers, int nelements, const double *values,
                             const bool *feasible, bool only_one);

/* Checks that two lists hold the same sets with the same values, in any order. */
extern void check_same_sets(const SetList *left, const SetList *right);

/* Streams: in one piece, or in batches of random sizes. The second kind counts its passes. */
extern const EdgeStream *whole(const Weighted *edges);
extern const EdgeStream *in_batches(const Weighted *graph);
extern int64_t passes_over(const EdgeStream *stream);

#endif
