/* Puts sets in the order that the interface promises, and hands rows to the executor. */
#include "pg/server.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/guc.h"

#include "pg/output.h"
#include "pg/run.h"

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
	bool no_nulls[8] = {0};

	host_tick(64);
	tuplestore_putvalues(result->setResult, result->setDesc, values,
	                     nulls != NULL ? nulls : no_nulls);
	MemoryContextSwitchTo(current_run->context);
	MemoryContextReset(current_run->row_context);
}

void
output_set_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
	int last = ((const ReturnSetInfo *) fcinfo->resultinfo)->setDesc->natts - 1;

	output_row(fcinfo, values, nulls);
	host_free(DatumGetPointer(values[last]));
}

static int
first_member(const Ids *ids, const SetList *list, int set)
{
	const int *members = set_members(list, set);
	int first = members[0];

	for (int i = 1; i < list->sets[set].size; i++)
	{
		host_tick(2);
		if (ids_compare(ids, members[i], first) < 0)
			first = members[i];
	}
	return first;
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
		int first = first_member(ids, list, set);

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
                   Numeric value, Datum *columns)
{
	const Set *set = &list->sets[order[position]];

	columns[SET_ID] = Int32GetDatum(position + 1);
	columns[SET_VALUE] = value != NULL ? NumericGetDatum(value) : Float8GetDatum(set->value.real);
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

void
output_sets(FunctionCallInfo fcinfo, const Ids *ids, const SetList *list, Numeric value)
{
	const int *order = output_order(ids, list);

	make_room_for_largest(fcinfo, ids, list);
	for (int position = 0; position < list->count; position++)
	{
		Datum columns[SET_COLUMNS];

		output_begin_row();
		output_set_columns(ids, list, order, position, value, columns);
		output_set_row(fcinfo, columns, NULL);
	}
}
