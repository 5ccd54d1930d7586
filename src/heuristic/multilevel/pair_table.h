/* A level's amounts for each vertex and part, in whole units. */
#ifndef SSFM_PAIR_TABLE_H
#define SSFM_PAIR_TABLE_H

#include "base/container/sort.h"
#include "base/number/pair_amounts.h"

/* What a vertex has in a part beyond its class's amount, because members of it start there. */
typedef struct Stay
{
	Wide amount;
	int part;
} Stay;

typedef struct PairTable
{
	const PairAmounts *pairs; /* for the classes */
	Wide *amounts;            /* vertex by vertex, for each class */
	int *first;               /* of each vertex's stays; NULL if there are none */
	Stay *stays;
	bool is_dormant; /* no coarser level needs it */
} PairTable;

/* How amounts become units. */
typedef struct PairUnits
{
	int exponent;
	bool rounds_up;
	Wide largest; /* those farther from 0 are brought back to it */
} PairUnits;

/* Vertex i is the element by_id[i]. Only parts under `nnamed` are starts. */
extern PairTable pair_table_create(const PairAmounts *pairs, PairUnits units, const int *by_id,
                                   int n, int nnamed);

/* For `n` vertices, each with those of its bucket. */
extern PairTable pair_table_contract(const PairTable *table, const Buckets *merged, int n);
extern void pair_table_destroy(PairTable *table);

static inline Wide
pair_table_at(const PairTable *table, int vertex, int part)
{
	const PairAmounts *pairs = table->pairs;
	Wide amount = table->amounts[(size_t) vertex * pairs->nclasses + pair_class(pairs, part)];

	for (int at = table->first != NULL ? table->first[vertex] : 0;
	     table->first != NULL && at < table->first[vertex + 1]; at++)
		amount += table->stays[at].part == part ? table->stays[at].amount : 0;
	return amount;
}

#endif
