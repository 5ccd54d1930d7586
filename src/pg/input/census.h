/* What one pass learns of a graph whose edges are not all at hand. */
#ifndef SSFM_CENSUS_H
#define SSFM_CENSUS_H

#include "pg/id/ids.h"
#include "thin/degrees.h"

/* Set the first three fields, and zero the rest. */
typedef struct Census
{
	const Ids *ids;
	bool seeks_mirror;
	bool is_shared; /* with other servers, so the hash goes by the ids' text */
	Degrees degrees;
	uint64 imbalance; /* from mirror_imbalance */
	uint64 *keys;     /* by number: the hash of its text */
	int nkeys;
	size_t key_capacity;
} Census;

/* An EdgeVisitor, whose context is a Census. */
extern void census_add_edges(void *opaque, const Weighted *edges);

/* Returns the degrees of the first `count` ids, and frees the arrays. */
extern DecimalList census_finish(Census *census, int count);

#endif
