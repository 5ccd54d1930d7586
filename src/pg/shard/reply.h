/* A shard's answer, read and checked on the coordinator. */
#ifndef SSFM_REPLY_H
#define SSFM_REPLY_H

#include "base/number/weights.h"
#include "pg/input/census.h"
#include "pg/input/edge_source.h"

typedef struct Reply
{
	int64 nedges; /* before thinning */
	uint64 imbalance;
	int *numbers;        /* by the shard's vertex: its number here */
	DecimalList degrees; /* by the shard's vertex */
	Weighted thinned;    /* on the shard's vertices */
	uint64 fingerprint;  /* of all but the thinned edges */
} Reply;

/* Adds any new ids to those of the census. `bound` is NULL if no edges were asked for. */
extern Reply reply_read(Datum digest, Oid leaf, const EdgeSource *source, Census *census,
                        const Decimal *bound);
extern void reply_free(Reply *reply);

extern void reject_reply(Oid leaf, const char *fault) __attribute__((noreturn));

#endif
