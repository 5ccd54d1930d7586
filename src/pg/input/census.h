/* What one pass learns of a graph whose edges are not all at hand. */
#ifndef SSFM_CENSUS_H
#define SSFM_CENSUS_H

#include "base/number/degrees.h"
#include "pg/id/ids.h"

/* Servers that share a graph know an id by a hash of the text that a shard sends for it. */
typedef enum CensusRole
{
	CENSUS_ALONE,
	CENSUS_ON_SHARD,
	CENSUS_ON_COORDINATOR
} CensusRole;

/* Set the first three fields, and zero the rest. */
typedef struct Census
{
	Ids *ids;
	bool seeks_mirror;
	CensusRole role;
	Degrees degrees;
	uint64 imbalance; /* from mirror_imbalance */
	uint64 *keys;     /* by number: the hash of its text */
	int nkeys;
	size_t key_capacity;
	int64 text_bytes; /* on a shard: of the ids, as a digest quotes them */
} Census;

/* An id as every shard sends it, whatever its own settings. */
extern char *census_spelling(const Ids *ids, int number);

/* On the coordinator: a shard has sent the id as this text. */
extern void census_learn_spelling(Census *census, int number, const char *text);

extern void census_add_edges(Census *census, const Weighted *edges);

/* Returns the degrees of the first `count` ids, and frees the arrays. */
extern DecimalList census_finish(Census *census, int count);

#endif
