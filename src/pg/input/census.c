/* Both the degrees and the hash are sums, so batches and shards add up in any order. */
#include "pg/server.h"

#include "common/hashfn.h"

#include "pg/input/census.h"
#include "pg/input/edge_reader.h"
#include "pg/runtime/run.h"

static void
hash_new_ids(Census *census)
{
	MemoryContext outer = MemoryContextSwitchTo(current_run->row_context);

	RESERVE(census->keys, census->key_capacity, census->ids->count);
	for (; census->nkeys < census->ids->count; census->nkeys++)
	{
		const char *text = ids_text(census->ids, census->nkeys);
		int length = (int) strlen(text);

		host_tick(16 + length);
		census->keys[census->nkeys] = hash_bytes_extended((const unsigned char *) text, length, 0);
		MemoryContextReset(current_run->row_context);
	}
	MemoryContextSwitchTo(outer);
}

void
census_add_edges(void *opaque, const Weighted *edges)
{
	Census *census = opaque;

	if (census->is_shared)
		hash_new_ids(census);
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
