/* Members are parsed as the ids' own type, so '007' finds the integer 7. */
#include "pg/server.h"

#include "executor/executor.h"

#include "base/container/union_find.h"
#include "pg/id/id_checks.h"
#include "pg/input/members.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

/* Returns the elements' numbers. An id that is not in the dictionary is added. */
static int *
read_members(ArrayType *members, const char *name, Ids *ids, int *count)
{
	const Argument argument = {name, ""};
	int *numbers = NEW_ARRAY(int, ArrayGetNItems(ARR_NDIM(members), ARR_DIMS(members)));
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
	for (*count = 0; array_iterate(iterator, &member, &is_null); ++*count)
	{
		if (is_null)
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
			        errmsg("\"%s\" holds a null", name),
			        errhint("Remove nulls with array_remove()."));
		MemoryContextSwitchTo(current_run->row_context);

		Datum id = InputFunctionCall(&input, TextDatumGetCString(member), input_parameter, -1);

		numbers[*count] =
			ids->kind == ID_INTEGER ? ids_add_integer(ids, DatumGetInt64(id)) : ids_add(ids, id);
		MemoryContextSwitchTo(current_run->context);
		MemoryContextReset(current_run->row_context);
		host_tick(32);
	}
	argument_leave(&scope);
	return numbers;
}

static void
reject_choice(const Ids *ids, int number, const char *name, const char *fault)
{
	const char *id = ids_text(ids, number);

	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
	        errmsg("\"%s\" holds %s, which is %s", name,
	               describe_spelling((Spelling){id, (int) strlen(id)}), fault));
}

static EdgeList *
finish_reading(EdgeSource *source, EdgeList *edges, bool has_members)
{
	if (has_members)
	{
		edge_source_read(source, edges);
		ids_mention_odd_spellings(edges->ids);
	}
	edge_list_finish(edges, edges->ids->count);
	report_inferences();
	current_run->phase = "writing";
	return edges;
}

EdgeList *
read_edges_around_members(FunctionCallInfo fcinfo, bool cut_only, int *nmembers)
{
	EdgeSource *source = edge_source_open("edges", required_text_argument(fcinfo, 0, "edges"),
	                                      cut_only ? EDGES_WITH_LABELS : EDGES_PLAIN);
	EdgeList *edges = palloc0(sizeof(EdgeList));
	int count;

	edges->ids = ids_create(source->id_type);
	if (!PG_ARGISNULL(1))
		host_free(read_members(PG_GETARG_ARRAYTYPE_P(1), "members", edges->ids, &count));
	*nmembers = edges->ids->count;
	if (cut_only)
		edges->cut = host_copy(&(CutFilter){*nmembers}, 1, sizeof(CutFilter));
	return finish_reading(source, edges, !PG_ARGISNULL(1));
}

static void
read_part(Datum part, int number, Ids *ids, int **part_of, size_t *capacity)
{
	int nknown = ids->count;
	bool is_null;
	Datum members = GetAttributeByName(DatumGetHeapTupleHeader(part), "members", &is_null);
	int count = 0;
	int *numbers = is_null ? NULL : read_members(DatumGetArrayTypeP(members), "parts", ids, &count);

	RESERVE(*part_of, *capacity, ids->count);
	for (int i = 0; i < count; i++)
	{
		if (numbers[i] < nknown)
			reject_choice(ids, numbers[i], "parts", "in two of them");
		(*part_of)[numbers[i]] = number;
	}
	host_free(numbers);
}

EdgeList *
read_edges_around_parts(FunctionCallInfo fcinfo, int **part_of, int *nmembers)
{
	EdgeSource *source =
		edge_source_open("edges", required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN);
	EdgeList *edges = palloc0(sizeof(EdgeList));
	ArrayIterator iterator = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
	size_t capacity = 0;
	Datum part;
	bool is_null;

	edges->ids = ids_create(source->id_type);
	*part_of = NULL;
	for (int number = 0; array_iterate(iterator, &part, &is_null); number++)
		if (!is_null)
			read_part(part, number, edges->ids, part_of, &capacity);
	*nmembers = edges->ids->count;
	return finish_reading(source, edges, true);
}

void
require_ids(FunctionCallInfo fcinfo, int number, const char *name)
{
	if (PG_ARGISNULL(number) || ARR_NDIM(PG_GETARG_ARRAYTYPE_P(number)) == 0)
		ereport(ERROR,
		        errcode(PG_ARGISNULL(number) ? ERRCODE_NULL_VALUE_NOT_ALLOWED
		                                     : ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("\"%s\" must hold at least one id", name));
}

/* It may name the first `nvertices` ids. `clash` is the fault of naming one of `members`. */
static Chosen
choose(FunctionCallInfo fcinfo, int number, const char *name, Ids *ids, int nvertices,
       const Chosen *members, const char *clash)
{
	enum
	{
		UNSEEN,
		SEEN,
		MEMBER
	};
	int nknown = ids->count;
	int count;
	int kept = 0;

	if (PG_ARGISNULL(number))
		return (Chosen){0};

	/* The caller's spelling must not replace the data's. */
	ids->nlisted = nknown;

	int *numbers = read_members(PG_GETARG_ARRAYTYPE_P(number), name, ids, &count);
	char *state = NEW_ZEROED(char, nvertices);

	for (int i = 0; members != NULL && i < members->count; i++)
		state[members->vertices[i]] = MEMBER;
	for (int i = 0; i < count; i++)
	{
		int vertex = numbers[i];

		host_tick_at(i);
		if (vertex >= nknown)
			reject_choice(ids, vertex, name, "not a vertex");
		if (vertex >= nvertices && members == NULL)
			reject_choice(ids, vertex, name, "not in \"vertices\"");
		if (vertex >= nvertices || state[vertex] == SEEN)
			continue;
		if (state[vertex] == MEMBER)
			reject_choice(ids, vertex, name, clash);
		state[vertex] = SEEN;
		numbers[kept++] = vertex;
	}
	host_free(state);
	return (Chosen){numbers, kept};
}

Chosen
chosen_vertices(FunctionCallInfo fcinfo, int number, const char *name, const Vertices *vertices,
                const Chosen *members)
{
	return choose(fcinfo, number, name, vertices->ids, vertices->count, members,
	              "also in \"members\"");
}

void
read_terminals(FunctionCallInfo fcinfo, int number, Ids *ids, Chosen *sources, Chosen *sinks)
{
	*sources = choose(fcinfo, number, "sources", ids, ids->count, NULL, NULL);
	*sinks = choose(fcinfo, number + 1, "sinks", ids, ids->count, sources, "also in \"sources\"");
	if (!PG_ARGISNULL(number + 1))
		return;

	int *others = identity_array(ids->count);

	for (int i = 0; i < sources->count; i++)
		others[sources->vertices[i]] = -1;
	for (int v = 0; v < ids->count; v++)
	{
		host_tick_at(v);
		if (others[v] >= 0)
			others[sinks->count++] = v;
	}
	sinks->vertices = others;
}
