/* Members are parsed as the ids' own type, so '007' finds the integer 7. */
#include "pg/server.h"

#include "pg/input/members.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

static void
read_members(ArrayType *members, Ids *ids)
{
	static const Argument argument = {"members", ""};
	ArrayIterator iterator = array_create_iterator(members, 0, NULL);
	ErrorContextCallback scope;
	FmgrInfo input;
	Oid input_function;
	Oid input_parameter;
	Datum member;
	bool is_null;

	getTypeInputInfo(ids->kind == ID_INTEGER ? INT8OID : ids->type, &input_function,
	                 &input_parameter);
	fmgr_info(input_function, &input);
	argument_enter(&scope, &argument);
	while (array_iterate(iterator, &member, &is_null))
	{
		if (is_null)
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
			        errmsg("\"members\" holds a null"),
			        errhint("Remove nulls with array_remove()."));
		MemoryContextSwitchTo(current_run->row_context);

		Datum id = InputFunctionCall(&input, TextDatumGetCString(member), input_parameter, -1);

		if (ids->kind == ID_INTEGER)
			ids_add_integer(ids, DatumGetInt64(id));
		else
			ids_add(ids, id);
		MemoryContextSwitchTo(current_run->context);
		MemoryContextReset(current_run->row_context);
		host_tick(32);
	}
	argument_leave(&scope);
}

EdgeList *
read_edges_around_members(FunctionCallInfo fcinfo, bool cut_only)
{
	EdgeSource *source = edge_source_open("edges", required_text_argument(fcinfo, 0, "edges"),
	                                      cut_only ? EDGES_WITH_LABELS : EDGES_PLAIN);
	EdgeList *edges = palloc0(sizeof(EdgeList));

	edges->ids = ids_create(source->id_type);
	edges->cut_only = cut_only;
	if (!PG_ARGISNULL(1))
	{
		read_members(PG_GETARG_ARRAYTYPE_P(1), edges->ids);
		edges->nmembers = edges->ids->count;
		edge_source_read(source, edges);
		ids_mention_odd_spellings(edges->ids);
	}
	edge_list_finish(edges, edges->ids->count);
	report_inferences();
	current_run->phase = "writing";
	return edges;
}
