/*
 * The gain cache: each vertex's connection to each bin, kept up to date under moves. A move gains
 * the connection to the new bin less that to its own. NO_BIN counts as a bin here.
 */
#ifndef SSFM_GAIN_CACHE_H
#define SSFM_GAIN_CACHE_H

#include "heuristic/multilevel/bins.h"

/* A short list of bins, each with an amount, as arcs in the pool. */
typedef struct GainRow
{
	Weight own; /* of a vertex: its connection to its own bin, which is not in the list */
	size_t start;
	int count;
	int capacity;
} GainRow;

typedef struct GainCache
{
	const Level *level;
	const int *bin_of;
	int nbins;         /* with NO_BIN */
	GainRow *rows;     /* by vertex */
	GainRow *net_rows; /* by net: its pins in each bin; empty if it is left out */
	Arc *pool;
	size_t pool_size;
	size_t pool_capacity;
	size_t largest_pool; /* past this size, the rows are made anew */
	bool is_exact;       /* no net is left out, and no arc is in a file */
	int *risen; /* after a move: the vertices that may gain more than before, perhaps repeated */
	size_t nrisen;
	size_t risen_capacity;
} GainCache;

/* A vertex's assignment costs count as connections. */
extern GainCache gain_cache_create(const Level *level, const int *bin_of, int nbins);
extern void gain_cache_destroy(GainCache *cache);

/* Follows a move that `bin_of` already shows. It may then leave out more of the widest nets. */
extern void gain_cache_follow(GainCache *cache, int vertex, int from);

/* About the weight between the bins. */
extern double gain_cache_boundary(const GainCache *cache);

static inline const Arc *
connections_of(const GainCache *cache, int vertex)
{
	return cache->pool + cache->rows[vertex].start;
}

/* The first of the greatest; of weight 0 if there is none. */
static inline Arc
strongest_connection(const GainCache *cache, int vertex)
{
	const Arc *connections = connections_of(cache, vertex);
	Arc strongest = {0, NO_BIN};

	for (int i = 0; i < cache->rows[vertex].count; i++)
		strongest = connections[i].weight > strongest.weight ? connections[i] : strongest;
	return strongest;
}

/* To a bin that is not its own. */
static inline Weight
connection_to(const GainCache *cache, int vertex, int bin)
{
	for (int i = 0; i < cache->rows[vertex].count; i++)
		if (connections_of(cache, vertex)[i].head == bin)
			return connections_of(cache, vertex)[i].weight;
	return 0;
}

#endif
