/* Notices about edges that are legal, and often a mistake. */
#include "pg/server.h"

#include "core/random.h"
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

static uint64
arc_hash(int tail, int head, uint64 weight_hash)
{
	return random_mix(random_mix((uint64) tail << 32 | (uint32) head) + weight_hash);
}

/*
 * Compares hashes of the rows and of their reverses, which errs once in 2^64. The sums of the
 * two ends go first, since they rule out nearly every other input at the speed of memory.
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
	if (balance != 0 || nedges == 0)
		return false;
	for (size_t edge = 0; edge < nedges; edge++, pins += 2)
	{
		Decimal weight = true_weight(edges, (int) edge);

		host_tick(4);
		decimal_strip_zeroes(&weight);

		uint64 hash = random_mix((uint64) weight.mantissa + random_mix(weight.exponent));

		balance += arc_hash(pins[0], pins[1], hash) - arc_hash(pins[1], pins[0], hash);
	}
	return balance == 0;
}

void
mention_mirrored_edges(const EdgeSource *edges, const EdgeList *list)
{
	if (!is_mirrored(&list->weighted) || !notice_is_due(NOTICE_MIRRORED_EDGES))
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
