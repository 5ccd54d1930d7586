/* It is dense over the classes, so `moved` adds one entry for each element and not each part. */
#include "heuristic/multilevel/pair_table.h"

#include "base/host.h"

static inline Wide
units_of(Decimal amount, PairUnits units)
{
	Wide count;
	bool is_exact = decimal_to_units(&amount, units.exponent, &count);

	return GREATER(LESSER(count + (!is_exact && units.rounds_up), units.largest), -units.largest);
}

PairTable
pair_table_create(const PairAmounts *pairs, PairUnits units, const int *by_id, int n, int nnamed)
{
	PairTable table = {pairs, NEW_ARRAY(Wide, (size_t) n * pairs->nclasses)};
	Wide *next = table.amounts;

	for (int v = 0; v < n; v++)
		for (int class = 0; class < pairs->nclasses; class ++)
		{
			host_tick(1);
			*next++ = units_of(pair_amount_in_class(pairs, by_id[v], class, false), units);
		}
	if (pairs->start == NULL || pairs->staying.count == 0)
		return table;
	table.first = NEW_ZEROED(int, (size_t) n + 1);
	table.stays = NEW_ARRAY(Stay, n);
	for (int v = 0, count = 0; v < n; table.first[++v] = count)
	{
		int start = pairs->start[by_id[v]];

		host_tick(2);
		if (start >= 0 && start < nnamed)
			table.stays[count++] =
				(Stay){units_of(pair_amount(pairs, by_id[v], start), units) -
			               table.amounts[(size_t) v * pairs->nclasses + pair_class(pairs, start)],
			           start};
	}
	return table;
}

static void
contract_stays(const PairTable *from, PairTable *to, const Buckets *merged, int n)
{
	int nstays = from->first[merged->first[n]];
	int nparts = 0;

	for (int at = 0; at < nstays; at++)
		nparts = GREATER(nparts, from->stays[at].part + 1);

	int *latest = NEW_ZEROED(int, nparts); /* by part: the end of its latest stay */

	to->first = NEW_ZEROED(int, (size_t) n + 1);
	to->stays = NEW_ARRAY(Stay, nstays);
	for (int v = 0, count = 0; v < n; to->first[++v] = count)
		for (const int *u = merged->items + merged->first[v];
		     u < merged->items + merged->first[v + 1]; u++)
			for (const Stay *stay = from->stays + from->first[*u];
			     stay < from->stays + from->first[*u + 1]; stay++)
			{
				host_tick(2);
				if (latest[stay->part] <= to->first[v])
				{
					to->stays[count++] = (Stay){0, stay->part};
					latest[stay->part] = count;
				}
				to->stays[latest[stay->part] - 1].amount += stay->amount;
			}
	host_free(latest);
}

PairTable
pair_table_contract(const PairTable *table, const Buckets *merged, int n)
{
	if (table->is_dormant)
		return (PairTable){table->pairs, .is_dormant = true};

	size_t width = table->pairs->nclasses;
	PairTable to = {table->pairs, NEW_ZEROED(Wide, n * width)};

	for (int v = 0; v < n; v++)
		for (int at = merged->first[v]; at < merged->first[v + 1]; at++)
		{
			host_tick((int64_t) width);
			for (size_t class = 0; class < width; class ++)
				to.amounts[v * width + class] += table->amounts[merged->items[at] * width + class];
		}
	if (table->first != NULL)
		contract_stays(table, &to, merged, n);
	return to;
}

void
pair_table_destroy(PairTable *table)
{
	host_free(table->amounts);
	host_free(table->first);
	host_free(table->stays);
}
