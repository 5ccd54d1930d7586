/* Queries that postgres_fdw turns into a call of ssfm_digest_agg on each shard. */
#ifndef SSFM_REQUEST_H
#define SSFM_REQUEST_H

#include "base/number/decimal.h"
#include "pg/input/edge_source.h"

typedef struct Request
{
	const EdgeSource *source;
	Oid aggregate;
	const Decimal *bound; /* or NULL */
	int64 max_bytes;
} Request;

/* Invalid if the extension that `function` belongs to has not been updated to have it. */
extern Oid find_digest_aggregate(Oid function);

/* Whether postgres_fdw would send the request to this leaf's server, and that server takes it. */
extern bool request_would_ship(const Request *request, Oid leaf);

/* Asks all at once, where their servers allow. Each row is an index in `leaves`, and a digest. */
extern void request_send(const Request *request, List *leaves, RowHandler handler, void *context);

#endif
