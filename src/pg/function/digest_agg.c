/* The two parts of ssfm_digest_agg. */
#include "pg/server.h"

#include "pg/shard/digest.h"

SQL_FUNCTION(ssfm_digest_add);

Datum
ssfm_digest_add(PG_FUNCTION_ARGS)
{
	return digest_add_row(fcinfo);
}

SQL_FUNCTION(ssfm_digest_finish);

Datum
ssfm_digest_finish(PG_FUNCTION_ARGS)
{
	return digest_finish(fcinfo);
}
