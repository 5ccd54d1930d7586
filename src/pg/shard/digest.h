/* What a shard is asked by ssfm_digest_agg, and what it answers with the type ssfm_digest. */
#ifndef SSFM_DIGEST_H
#define SSFM_DIGEST_H

#define DIGEST_AGGREGATE "ssfm_digest_agg"

typedef enum DigestArgument
{
	DIGEST_SOURCE,
	DIGEST_TARGET,
	DIGEST_WEIGHT,
	DIGEST_TYPES,     /* the type and modifier that the asker has for each of those three */
	DIGEST_BOUND,     /* NULL asks for no edges */
	DIGEST_MAX_BYTES, /* of the answer */
	DIGEST_ARGUMENTS
} DigestArgument;

#define DIGEST_VALUES DIGEST_TYPES

typedef enum DigestField
{
	DIGEST_EDGES,
	DIGEST_IMBALANCE,
	DIGEST_IDS,
	DIGEST_DEGREES,
	DIGEST_SOURCES, /* of the thinned edges, as places in the ids, from 1 */
	DIGEST_TARGETS,
	DIGEST_WEIGHTS,
	DIGEST_FIELDS
} DigestField;

/* An answer of this size fits one datum as text, however it is quoted. */
#define DIGEST_MOST_BYTES ((int64) 128 << 20)

/* Building an answer, or parsing one, takes this many times its size. */
#define DIGEST_WORKING_COPIES 5

/* Whether a shard can digest columns of these types. */
extern bool digest_takes_types(const Oid *types);

/* The two parts of the aggregate. A NULL answer asks the coordinator to fetch the rows. */
extern Datum digest_add_row(FunctionCallInfo fcinfo);
extern Datum digest_finish(FunctionCallInfo fcinfo);

#endif
