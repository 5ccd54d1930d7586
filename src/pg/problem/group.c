/*
 * A group's rows are kept in the aggregate's own memory, so that a hash aggregate can count
 * them and spill. Loading them leaves them as they were.
 */
#include "pg/server.h"

#include "common/string.h"
#include "mb/pg_wchar.h"
#include "nodes/nodeFuncs.h"
#include "utils/datum.h"

#include "pg/input/edge_reader.h"
#include "pg/problem/group.h"
#include "pg/runtime/run.h"

enum
{
	ARGUMENT_STATE,
	ARGUMENT_SOURCE,
	ARGUMENT_TARGET,
	ARGUMENT_WEIGHT,
	ARGUMENT_SUBJECT_TO
};

/* Where each value of a row is kept. */
enum
{
	ROW_SOURCE,
	ROW_TARGET,
	ROW_WEIGHT,
	ROW_WIDTH
};

typedef struct ValueType
{
	Field field;
	int16 length;
	bool by_value;
} ValueType;

struct GroupRows
{
	ValueType types[ROW_WIDTH]; /* the weight's has NO_COLUMN if there is none */
	char *subject_to;
	Datum (*rows)[ROW_WIDTH];
	size_t count;
	size_t capacity;
	int64 bytes;
	int64 nblank;
};

static const char *const value_names[ROW_WIDTH] = {"source", "target", "weight"};
static const char *const value_descriptions[ROW_WIDTH] = {
	"argument \"source\"", "argument \"target\"", "argument \"weight\""};

static bool
has_value(const GroupRows *group, int value)
{
	return group->types[value].field.index != NO_COLUMN;
}

/* The call has none where its arguments disagree. Each then keeps its own, as columns do. */
static Oid
collation_of(FunctionCallInfo fcinfo, int value)
{
	const Aggref *call = AggGetAggref(fcinfo);

	if (OidIsValid(PG_GET_COLLATION()) || call == NULL)
		return PG_GET_COLLATION();
	return exprCollation((Node *) list_nth_node(TargetEntry, call->args, value)->expr);
}

static GroupRows *
start_group(FunctionCallInfo fcinfo, MemoryContext context, const char *subject_to)
{
	GroupRows *group = MemoryContextAllocZero(context, sizeof(GroupRows));

	group->types[ROW_WEIGHT].field.index = NO_COLUMN;
	for (int i = 0; i < ROW_WIDTH && ARGUMENT_SOURCE + i < PG_NARGS(); i++)
	{
		Oid type = getBaseType(get_fn_expr_argtype(fcinfo->flinfo, ARGUMENT_SOURCE + i));

		group->types[i].field =
			(Field){.index = i,
		            .type = type,
		            .collation = type_is_collatable(type) ? collation_of(fcinfo, i) : InvalidOid,
		            .is_text = is_text_type(type),
		            .name = value_names[i],
		            .description = value_descriptions[i]};
		get_typlenbyval(type, &group->types[i].length, &group->types[i].by_value);
		if (i == ROW_WEIGHT && !is_weight_type(type))
			ereport(
				ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s has type %s, which is not a number type", value_descriptions[i],
			           format_type_be(type)),
				errhint(
					"The arguments are source, target, weight and subject_to. For unweighted edges, pass 1 as the weight."));
	}
	group->subject_to = subject_to != NULL ? MemoryContextStrdup(context, subject_to) : NULL;
	group->capacity = 4;
	group->rows = MemoryContextAlloc(context, group->capacity * sizeof(group->rows[0]));
	return group;
}

static char *
argument_text(FunctionCallInfo fcinfo, const GroupRows *group, int value)
{
	Oid output;
	bool is_varlena;

	if (PG_ARGISNULL(ARGUMENT_SOURCE + value))
		return "null";
	getTypeOutputInfo(group->types[value].field.type, &output, &is_varlena);
	return OidOutputFunctionCall(output, PG_GETARG_DATUM(ARGUMENT_SOURCE + value));
}

static void
keep_value(FunctionCallInfo fcinfo, GroupRows *group, int value, MemoryContext context)
{
	const ValueType *type = &group->types[value];
	Datum datum = PG_GETARG_DATUM(ARGUMENT_SOURCE + value);

	if (PG_ARGISNULL(ARGUMENT_SOURCE + value))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("%s is null for edge (%s, %s)", value_descriptions[value],
		               argument_text(fcinfo, group, ROW_SOURCE),
		               argument_text(fcinfo, group, ROW_TARGET)),
		        errhint("Leave such rows out with FILTER (WHERE ...)."));
	if (!type->by_value)
	{
		if (type->length == -1)
			datum = PointerGetDatum(PG_DETOAST_DATUM_PACKED(datum));

		Size size = datumGetSize(datum, false, type->length);
		void *copy = MemoryContextAlloc(context, size);

		datum = PointerGetDatum(memcpy(copy, DatumGetPointer(datum), size));
		group->bytes += (int64) GetMemoryChunkSpace(copy);
	}
	group->rows[group->count][value] = datum;
}

static const char *
subject_to_argument(FunctionCallInfo fcinfo, bool is_text)
{
	if (PG_NARGS() <= ARGUMENT_SUBJECT_TO || PG_ARGISNULL(ARGUMENT_SUBJECT_TO))
		return NULL;

	Oid type = get_fn_expr_argtype(fcinfo->flinfo, ARGUMENT_SUBJECT_TO);

	if (type == CSTRINGOID || type == UNKNOWNOID)
		return PG_GETARG_CSTRING(ARGUMENT_SUBJECT_TO);
	if (!is_text && !is_text_type(getBaseType(type)))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("argument \"subject_to\" must be text, not type %s", format_type_be(type)),
		        errhint("The arguments are source, target, weight and subject_to."));
	return text_argument(fcinfo, ARGUMENT_SUBJECT_TO);
}

static bool
row_is_blank(FunctionCallInfo fcinfo, const GroupRows *group)
{
	Datum values[ROW_WIDTH];
	bool nulls[ROW_WIDTH];

	for (int value = 0; value < ROW_WIDTH && has_value(group, value); value++)
	{
		values[value] = PG_GETARG_DATUM(ARGUMENT_SOURCE + value);
		nulls[value] = PG_ARGISNULL(ARGUMENT_SOURCE + value);
		if (!field_is_blank(&group->types[value].field, values, nulls))
			return false;
	}
	return true;
}

GroupRows *
group_add_row(FunctionCallInfo fcinfo, bool takes_text)
{
	MemoryContext context;

	if (!AggCheckCallContext(fcinfo, &context))
		elog(ERROR, "a transition function was called outside an aggregate");

	const char *subject_to = subject_to_argument(fcinfo, takes_text);
	GroupRows *group = PG_ARGISNULL(ARGUMENT_STATE)
	                       ? start_group(fcinfo, context, subject_to)
	                       : (GroupRows *) PG_GETARG_POINTER(ARGUMENT_STATE);

	if (subject_to == NULL || group->subject_to == NULL
	        ? subject_to != group->subject_to
	        : strcmp(subject_to, group->subject_to) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("argument \"subject_to\" differs between the rows of one group"),
		        errhint("Pass a constant, or add it to GROUP BY."));
	if (row_is_blank(fcinfo, group))
	{
		group->nblank++;
		return group;
	}
	if (group->count == group->capacity)
	{
		size_t step = group->capacity / 2;

		group->capacity += step;
		group->bytes += (int64) (step * sizeof(group->rows[0]));
		check_memory_limit(group->bytes);
		group->rows = repalloc_huge(group->rows, group->capacity * sizeof(group->rows[0]));
	}
	for (int value = 0; value < ROW_WIDTH && has_value(group, value); value++)
		keep_value(fcinfo, group, value, context);
	check_memory_limit(group->bytes);
	group->count++;
	return group;
}

static void
scan_group(const void *rows, RowHandler handler, void *context)
{
	static const bool nulls[ROW_WIDTH] = {0};
	const GroupRows *group = rows;

	MemoryContextSwitchTo(current_run->row_context);
	for (size_t row = 0; row < group->count; row++)
	{
		handler(context, group->rows[row], nulls);
		host_tick(16);
		MemoryContextReset(current_run->row_context);
	}
	MemoryContextSwitchTo(current_run->context);
}

void
group_load_edges(const GroupRows *group, EdgeList *edges)
{
	EdgeSource source =
		edge_source_of_fields(group->types[ROW_SOURCE].field, group->types[ROW_TARGET].field,
	                          group->types[ROW_WEIGHT].field);

	host_charge(group->bytes);
	edges->ids =
		ids_create(common_id_type(field_id_type(&source.ends[0]), field_id_type(&source.ends[1])));

	EdgeReader reader = reader_start(&source, edges);

	read_graph(&reader, scan_group, group);
	mention_blank_rows("ssfm_minimize_agg", group->nblank);
	mention_mirrored_edges(NULL, edges);
}

const char *
group_constraint(const GroupRows *group)
{
	return group->subject_to;
}

void
group_require_portable_types(const GroupRows *group)
{
	for (int value = 0; value < ROW_WIDTH && has_value(group, value); value++)
	{
		const Field *field = &group->types[value].field;

		if (value == ROW_WEIGHT ? field->type == MONEYOID : !ids_print_portably(field->type))
			ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			        errmsg("%s has type %s, whose text depends on settings that differ on a shard",
			               field->description, format_type_be(field->type)),
			        errhint(PORTABILITY_HINT));
	}
}

void
require_portable_spellings(const Ids *ids, const Portability *portability)
{
	MemoryContext outer = MemoryContextSwitchTo(current_run->row_context);

	for (int number = 0; portability->encodings_differ && number < ids->count; number++)
	{
		host_tick(16);
		if (!pg_is_ascii(ids_text(ids, number)))
			ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			        errmsg("ids that are not ASCII have another order in the shard's encoding, %s",
			               GetDatabaseEncodingName()),
			        errhint(PORTABILITY_HINT));
		MemoryContextReset(current_run->row_context);
	}
	MemoryContextSwitchTo(outer);
}
