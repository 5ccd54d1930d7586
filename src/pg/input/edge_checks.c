/* Notices about edges that are legal, and often a mistake. */
#include "pg/server.h"

#include "base/container/random.h"
#include "pg/input/edge_reader.h"
#include "pg/runtime/notice.h"

void
mention_blank_rows(const char *argument_name, int64 count)
{
	if (count > 0 && notice_is_due(NOTICE_BLANK_ROWS))
		ereport(NOTICE, errmsg_plural("%lld row of \"%s\" is empty, and is skipped",
		                              "%lld rows of \"%s\" are empty, and are skipped", count,
		                              (long long) count, argument_name));
}

uint64
mirror_imbalance(const Weighted *edges, const uint64 *keys)
{
	const int *pins = edges->network.pins;
	uint64 imbalance = 0;
	Decimal hashed = {.mantissa = -1};
	uint64 weight_hash = 0;

	for (int edge = 0; edge < edges->network.nedges; edge++, pins += 2)
	{
		host_tick(4);
		if (pins[1] == OUTSIDE_PIN)
			continue;

		uint64 source = keys != NULL ? keys[pins[0]] : pins[0];
		uint64 target = keys != NULL ? keys[pins[1]] : pins[1];
		Decimal weight = true_weight(edges, edge);

		if (weight.mantissa != hashed.mantissa || weight.exponent != hashed.exponent)
			weight_hash = decimal_hash(hashed = weight);

		uint64 hash =
			random_mix(random_mix(Min(source, target) + weight_hash) + Max(source, target));

		imbalance += source < target ? hash : -hash;
	}
	return imbalance;
}

/*
 * The sums of the two ends go first, since they rule out nearly every input at the speed of memory.
 */
static bool
is_mirrored(const Weighted *edges)
{
	const int *pins = edges->network.pins;
	size_t nedges = edges->network.nedges;
	uint64 balance = 0;

	for (size_t edge = 0; edge < nedges; edge++)
		balance += pins[2 * edge] - pins[2 * edge + 1];
	host_tick((int64) nedges);
	return balance == 0 && nedges > 0 && mirror_imbalance(edges, NULL) == 0;
}

void
mention_mirrored_edges(const EdgeSource *edges, const EdgeList *list)
{
	if (list->overflow.nedges == 0 && is_mirrored(&list->weighted))
		report_mirrored_edges(edges);
}

void
mention_mirrored_stream(const EdgeSource *edges, const EdgeStream *stream)
{
	const Weighted *batch;
	uint64 imbalance = 0;

	for (int64 index = 0; (batch = stream_batch(stream, index)) != NULL; index++)
		imbalance += mirror_imbalance(batch, NULL);
	if (imbalance == 0)
		report_mirrored_edges(edges);
}

void
report_mirrored_edges(const EdgeSource *edges)
{
	if (!notice_is_due(NOTICE_MIRRORED_EDGES))
		return;
	ereport(
		NOTICE,
		errmsg("every edge is also listed in reverse, at the same weight, so each counts twice"),
		edges == NULL
			? errhint("To count each once, add FILTER (WHERE source <= target).")
			: errhint("To count each once, pass %s.",
	                  quote_literal_cstr(psprintf("SELECT * FROM %s WHERE %s <= %s",
	                                              from_clause_for(&edges->source->columns),
	                                              quote_identifier(edges->ends[0].name),
	                                              quote_identifier(edges->ends[1].name)))));
}

static void
mention_uneven_rows(const EdgeReader *reader)
{
	EdgeUse use = reader->edges->use;

	ereport(
		NOTICE,
		errmsg_plural("%lld row differs between its two directions, and is read as undirected",
	                  "%lld rows differ between their two directions, and are read as undirected",
	                  reader->nuneven, (long long) reader->nuneven),
		errdetail("A one-way row counts in both directions, and %s.",
	              use == EDGES_AS_LENGTHS ? "of two costs the lesser counts"
	              : use == EDGES_AS_ARCS  ? "two unequal capacities add up"
	                                      : "two unequal costs add up"),
		use == EDGES_AS_ARCS ? errhint("To heed the directions, leave out directed => false.")
							 : errhint("ssfm_bottleneck finds cuts that heed the directions."));
}

void
mention_odd_rows(const EdgeReader *reader)
{
	const EdgeSource *edges = reader->edges;

	mention_blank_rows(edges->source->argument.name, reader->nblank);
	if (reader->ndropped > 0 && edges->reverse_cost.index == NO_COLUMN)
		ereport(NOTICE,
		        errmsg_plural("%lld row has a negative %s, and is no edge",
		                      "%lld rows have a negative %s, and are no edges", reader->ndropped,
		                      (long long) reader->ndropped,
		                      edges->use == EDGES_AS_ARCS ? "capacity" : "cost"),
		        errdetail("That is how pgRouting reads %s.", edges->weight.description));
	if (reader->nuneven > 0 && edges->use != EDGES_WITHOUT_WEIGHTS)
		mention_uneven_rows(reader);
}
