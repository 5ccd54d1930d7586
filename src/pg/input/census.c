/* Both the degrees and the hash are sums, so batches and shards add up in any order. */
#include "pg/server.h"

#include "common/hashfn.h"
#include "mb/pg_wchar.h"
#include "utils/bytea.h"

#include "pg/input/census.h"
#include "pg/input/edge_reader.h"
#include "pg/runtime/run.h"

/* A quote or a backslash is doubled in the array, and again in the row around that. */
#define QUOTED_BYTES 4

/* postgres_fdw fixes the other settings that an id's text depends on. */
char *
census_spelling(const Ids *ids, int number)
{
	int setting = bytea_output;
	char *volatile text = NULL;

	PG_TRY();
	{
		bytea_output = BYTEA_OUTPUT_HEX;
		text = ids_text(ids, number);
	}
	PG_FINALLY();
	{
		bytea_output = setting;
	}
	PG_END_TRY();
	return text;
}

static uint64
hash_of(const char *text)
{
	int length = (int) strlen(text);

	host_tick(16 + length);
	return hash_bytes_extended((const unsigned char *) text, length, 0);
}

/* No shard has such an id, so any key that is its own will do. */
static void
cover_unsent_ids(Census *census)
{
	RESERVE(census->keys, census->key_capacity, census->ids->count);
	for (; census->nkeys < census->ids->count; census->nkeys++)
	{
		host_tick(1);
		census->keys[census->nkeys] = random_mix(census->nkeys + 1);
	}
}

void
census_learn_spelling(Census *census, int number, const char *text)
{
	cover_unsent_ids(census);
	census->keys[number] = hash_of(text);
}

/* In the coordinator's encoding, as it will arrive there. */
static void
hash_new_ids(Census *census)
{
	MemoryContext outer = MemoryContextSwitchTo(current_run->row_context);

	RESERVE(census->keys, census->key_capacity, census->ids->count);
	for (; census->nkeys < census->ids->count; census->nkeys++)
	{
		const char *text = census_spelling(census->ids, census->nkeys);

		text = pg_server_to_client(text, (int) strlen(text));
		census->keys[census->nkeys] = hash_of(text);
		for (; *text != '\0'; text++)
			census->text_bytes += *text == '"' || *text == '\\' ? QUOTED_BYTES : 1;
		MemoryContextReset(current_run->row_context);
	}
	MemoryContextSwitchTo(outer);
}

void
census_add_edges(Census *census, const Weighted *edges)
{
	if (census->role == CENSUS_ON_SHARD)
		hash_new_ids(census);
	else if (census->role == CENSUS_ON_COORDINATOR)
		cover_unsent_ids(census);
	degrees_cover(&census->degrees, census->ids->count);
	degrees_add_edges(&census->degrees, edges);
	if (census->seeks_mirror)
		census->imbalance += mirror_imbalance(edges, census->keys);
}

DecimalList
census_finish(Census *census, int count)
{
	host_free(census->keys);
	census->keys = NULL;
	return degrees_finish(&census->degrees, count);
}
