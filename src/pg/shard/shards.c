/* Asks the shards a few at a time, and fetches the rows of any that declines. */
#include "pg/server.h"

#include "pg/input/edge_reader.h"
#include "pg/runtime/run.h"
#include "pg/shard/digest.h"
#include "pg/shard/reply.h"
#include "pg/shard/request.h"
#include "pg/shard/shards.h"
#include "pg/table/leaves.h"

/* Their answers are all in memory together. */
#define SHARDS_AT_ONCE 8

typedef struct Shard
{
	Oid leaf;
	bool has_answered;
	uint64 fingerprint;
} Shard;

struct Shards
{
	Request request;
	EdgeList *list;
	Census *census;
	Shard *shards;
	int count;
	Shard *asked; /* the first of those in hand */
	int nasked;
};

static void
count_reply(Shards *shards, const Reply *reply)
{
	Census *census = shards->census;

	shards->list->overflow.nedges += reply->nedges;
	census->imbalance += reply->imbalance;
	degrees_cover(&census->degrees, census->ids->count);
	for (size_t v = 0; v < reply->degrees.count; v++)
	{
		Decimal degree = decimal_list_get(&reply->degrees, v);

		host_tick(4);
		degrees_add(&census->degrees, reply->numbers[v], &degree);
	}
}

static void
add_thinned_edges(Shards *shards, const Reply *reply)
{
	const int *pins = reply->thinned.network.pins;

	for (int edge = 0; edge < reply->thinned.network.nedges; edge++, pins += 2)
	{
		Decimal weight = true_weight(&reply->thinned, edge);

		host_tick(4);
		edge_list_add(shards->list, reply->numbers[pins[0]], reply->numbers[pins[1]], &weight,
		              NO_LABEL);
	}
}

static void
receive_digest(void *context, const Datum *values, const bool *nulls)
{
	Shards *shards = context;
	const Request *request = &shards->request;
	int index = nulls[0] ? -1 : DatumGetInt32(values[0]);

	if (index < 0 || index >= shards->nasked || shards->asked[index].has_answered)
		reject_reply(shards->asked->leaf, "It, or a shard asked with it, answered out of turn.");
	if (nulls[1])
		return;

	Shard *shard = &shards->asked[index];
	Reply reply =
		reply_read(values[1], shard->leaf, request->source, shards->census, request->bound);

	if (request->bound == NULL)
		count_reply(shards, &reply);
	else if (reply.fingerprint == shard->fingerprint)
		add_thinned_edges(shards, &reply);
	else
		reject_reply(shard->leaf,
		             "Its rows changed between two readings, as a volatile view's do.");
	shard->has_answered = true;
	shard->fingerprint = reply.fingerprint;
	reply_free(&reply);
}

/* Keeps the shards that answer, and returns the leaves of the others. */
static List *
ask_shards(Shards *shards)
{
	List *silent = NIL;
	int nanswered = 0;

	for (int first = 0; first < shards->count; first += SHARDS_AT_ONCE)
	{
		List *leaves = NIL;

		shards->asked = &shards->shards[first];
		shards->nasked = Min(shards->count - first, SHARDS_AT_ONCE);
		for (int i = 0; i < shards->nasked; i++)
			leaves = lappend_oid(leaves, shards->asked[i].leaf);
		shards->request.max_bytes = run_room() / (shards->nasked + DIGEST_WORKING_COPIES);
		request_send(&shards->request, leaves, receive_digest, shards);
	}
	for (const Shard *shard = shards->shards; shard < shards->shards + shards->count; shard++)
	{
		if (shard->has_answered)
			shards->shards[nanswered++] = (Shard){shard->leaf, false, shard->fingerprint};
		else
		{
			elog(DEBUG1, "ssfm: the shard behind \"%s\" declines, so its rows are fetched",
			     get_rel_name(shard->leaf));
			silent = lappend_oid(silent, shard->leaf);
		}
	}
	shards->count = nanswered;
	return silent;
}

/* A pgRouting row has two costs, and rules of its own. */
static bool
can_be_digested(const EdgeSource *source)
{
	Oid types[] = {source->ends[0].type, source->ends[1].type,
	               source->weight.index != NO_COLUMN ? source->weight.type : INT4OID};

	return OidIsValid(source->source->columns.table) && !source->pgrouting &&
	       digest_takes_types(types);
}

static bool
is_foreign(Oid leaf)
{
	return get_rel_relkind(leaf) == RELKIND_FOREIGN_TABLE;
}

static bool
has_foreign_leaf(List *leaves)
{
	ListCell *cell;

	foreach (cell, leaves)
		if (is_foreign(lfirst_oid(cell)))
			return true;
	return false;
}

Shards *
shards_take_census(const EdgeSource *source, Oid function, EdgeList *list, Census *census)
{
	List *leaves = can_be_digested(source) ? table_leaves(source->source->columns.table) : NIL;
	Oid aggregate = has_foreign_leaf(leaves) ? find_digest_aggregate(function) : InvalidOid;
	List *others = NIL;
	ListCell *cell;

	if (!OidIsValid(aggregate))
		return NULL;
	source_check_privileges(source->source);

	Shards shards = {{source, aggregate}, list, census, NEW_ZEROED(Shard, list_length(leaves))};

	foreach (cell, leaves)
	{
		Oid leaf = lfirst_oid(cell);

		if (request_would_ship(&shards.request, leaf))
		{
			shards.shards[shards.count++].leaf = leaf;
			continue;
		}
		if (is_foreign(leaf))
			elog(DEBUG1, "ssfm: the shard behind \"%s\" cannot be asked, so its rows are fetched",
			     get_rel_name(leaf));
		others = lappend_oid(others, leaf);
	}
	others = list_concat(others, ask_shards(&shards));
	if (shards.count == 0)
		return NULL;
	census->role = CENSUS_ON_COORDINATOR;
	source_restrict(source->source, others);
	return host_copy(&shards, 1, sizeof(shards));
}

void
shards_add_edges(Shards *shards, const Decimal *bound)
{
	const EdgeSource *source = shards->request.source;
	int nids = shards->list->ids->count;

	shards->request.bound = bound;

	List *silent = ask_shards(shards);

	if (silent == NIL)
		return;
	source_restrict(source->source, silent);
	edge_source_read(source, shards->list);
	if (shards->list->ids->count != nids)
		reject_reply(linitial_oid(silent), "Its rows, or those of another shard, have new ids.");
}
