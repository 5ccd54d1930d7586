/* Puts sets in the order that the interface promises, and hands rows to the executor. */
#include "pg/server.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/guc.h"

#include "pg/output/rows.h"
#include "pg/runtime/run.h"

#define MAX_COLUMNS 8
#define PREFETCH_DISTANCE 2

void
output_start(FunctionCallInfo fcinfo)
{
	InitMaterializedSRF(fcinfo, 0);
	MemoryContextSwitchTo(current_run->context);
}

void
output_begin_row(void)
{
	MemoryContextSwitchTo(current_run->row_context);
}

void
output_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
	const ReturnSetInfo *result = (const ReturnSetInfo *) fcinfo->resultinfo;
	bool no_nulls[MAX_COLUMNS] = {0};

	host_tick(64);
	tuplestore_putvalues(result->setResult, result->setDesc, values,
	                     nulls != NULL ? nulls : no_nulls);
	MemoryContextSwitchTo(current_run->context);
	MemoryContextReset(current_run->row_context);
}

void
output_set_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls, const Ids *ids,
               const SetList *list, int set)
{
	int last = ((const ReturnSetInfo *) fcinfo->resultinfo)->setDesc->natts - 1;
	ArrayType *members = ids_text_array(ids, set_members(list, set), list->sets[set].size);

	values[last - 1] = Int32GetDatum(list->sets[set].size);
	values[last] = PointerGetDatum(members);
	output_row(fcinfo, values, nulls);
	host_free(members);
}

/* Sets that share a first member are nested, and the list then has the smaller ones first. */
int *
output_order(const Ids *ids, const SetList *list)
{
	int *order = NEW_ARRAY(int, list->count);
	int *next_smaller = NEW_ARRAY(int, list->count);
	int *largest_from = NEW_ZEROED(int, ids->count); /* by first member: a set plus one */
	int *firsts = NEW_ARRAY(int, list->count);
	int nfirsts = 0;
	int position = 0;

	for (int set = 0; set < list->count; set++)
	{
		int first = set_first_member(list, set, ids_compare_items, unconstify(Ids *, ids));

		host_tick(2);
		if (largest_from[first] == 0)
			firsts[nfirsts++] = first;
		next_smaller[set] = largest_from[first] - 1;
		largest_from[first] = set + 1;
	}
	ids_sort(ids, firsts, nfirsts);
	for (int i = 0; i < nfirsts; i++)
		for (int set = largest_from[firsts[i]] - 1; set >= 0; set = next_smaller[set])
		{
			host_tick(2);
			order[position++] = set;
		}
	host_free(next_smaller);
	host_free(largest_from);
	host_free(firsts);
	return order;
}

void
output_set_columns(const Ids *ids, const SetList *list, const int *order, int position,
                   const Decimal *value, Datum *columns)
{
	const Set *set = &list->sets[order[position]];

	columns[SET_ID] = Int32GetDatum(position + 1);
	columns[SET_VALUE] = numeric_datum(*value);
	columns[SET_SIZE] = Int32GetDatum(set->size);
	columns[SET_MEMBERS] =
		PointerGetDatum(ids_text_array(ids, set_members(list, order[position]), set->size));
}

/*
 * The executor holds each row in memory when it reads it, so spilling one huge row only
 * copies it twice more. This gives the store, while it is empty, room for the largest.
 */
static void
make_room_for_largest(FunctionCallInfo fcinfo, const Ids *ids, const SetList *list)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	int64 largest = 0;

	for (int set = 0; set < list->count; set++)
	{
		host_tick_at(set);
		largest = Max(largest, list->sets[set].size);
	}

	int64 kilobytes = largest * ids_typical_text_bytes(ids) / 1024;

	if (kilobytes < work_mem / 2)
		return;
	tuplestore_end(result->setResult);
	MemoryContextSwitchTo(result->econtext->ecxt_per_query_memory);
	result->setResult =
		tuplestore_begin_heap((result->allowedModes & SFRM_Materialize_Random) != 0, false,
	                          (int) Min(work_mem + kilobytes, MAX_KILOBYTES));
	MemoryContextSwitchTo(current_run->context);
}

/* Sets come in the order of their ids, and not of memory. Each step needs the one before. */
PREFETCHER void
prefetch_sets(const Ids *ids, const SetList *list, const int *order, int position)
{
	if (position + 3 * PREFETCH_DISTANCE >= list->count)
		return;
	__builtin_prefetch(&list->sets[order[position + 3 * PREFETCH_DISTANCE]].start);
	__builtin_prefetch(set_members(list, order[position + 2 * PREFETCH_DISTANCE]));
	__builtin_prefetch(&ids->keys[*set_members(list, order[position + PREFETCH_DISTANCE])]);
}

void
output_sets(FunctionCallInfo fcinfo, const Ids *ids, const SetList *list, const Decimal *value)
{
	const int *order = output_order(ids, list);
	Datum common = value != NULL && list->count > 0 ? numeric_datum(*value) : 0;

	make_room_for_largest(fcinfo, ids, list);
	for (int position = 0; position < list->count; position++)
	{
		int set = order[position];
		Datum columns[SET_COLUMNS] = {Int32GetDatum(position + 1),
		                              value != NULL ? common
		                                            : Float8GetDatum(list->sets[set].value.real)};

		prefetch_sets(ids, list, order, position);
		output_begin_row();
		output_set_row(fcinfo, columns, NULL, ids, list, set);
	}
}

void
output_valued_sets(FunctionCallInfo fcinfo, const Ids *ids, const ValuedSets *sets,
                   const int *order, int columns)
{
	double ratio = 0;

	make_room_for_largest(fcinfo, ids, &sets->list);
	for (int position = 0; position < sets->list.count; position++)
	{
		int set = order != NULL ? order[position] : position;
		Datum values[MAX_COLUMNS];
		bool nulls[MAX_COLUMNS] = {0};
		int count = 0;

		output_begin_row();
		if (columns & ROW_WITH_ID)
			values[count++] = Int32GetDatum(position + 1);
		if (columns & ROW_WITH_RATIO)
		{
			const SetNumbers *numbers = &sets->numbers[set];

			/* Rounding must not put equal ratios out of order. */
			nulls[count] = numbers->measure.mantissa == 0;
			if (!nulls[count])
				ratio = Max(ratio, decimal_ratio(&numbers->value, &numbers->measure));
			values[count++] = Float8GetDatum(ratio);
		}
		if (columns & ROW_WITH_MEASURE)
			values[count++] = numeric_datum(sets->numbers[set].measure);
		values[count] = numeric_datum(sets->numbers[set].value);
		output_set_row(fcinfo, values, nulls, ids, &sets->list, set);
	}
}
