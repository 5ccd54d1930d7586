/*
 * An aggregate is only shipped from a query on the foreign table itself, which a caller who may
 * read its parent need not be able to name. So these queries are built as trees, and not from text.
 */
#include "pg/server.h"

#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_aggregate.h"
#include "catalog/pg_proc.h"
#include "foreign/foreign.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_agg.h"
#include "parser/parse_relation.h"
#include "utils/array.h"
#include "utils/syscache.h"

#include "pg/query/formula.h"
#include "pg/runtime/subtransaction.h"
#include "pg/shard/digest.h"
#include "pg/shard/request.h"
#include "pg/table/leaves.h"
#include "pg/type/numbers.h"

#define QUERY_TEXT "-- ssfm: digests of the edges on shards"

Oid
find_digest_aggregate(Oid function)
{
	const Oid types[DIGEST_ARGUMENTS] = {ANYOID, ANYOID, ANYOID, INT4ARRAYOID, NUMERICOID, INT8OID};
	Oid aggregate =
		GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(DIGEST_AGGREGATE),
	                    PointerGetDatum(buildoidvector(types, DIGEST_ARGUMENTS)),
	                    ObjectIdGetDatum(get_func_namespace(function)));
	Oid extension = getExtensionOfObject(ProcedureRelationId, function);

	return OidIsValid(extension) &&
	               getExtensionOfObject(ProcedureRelationId, aggregate) == extension
	           ? aggregate
	           : InvalidOid;
}

static Node *
constant(Oid type, Datum value, bool is_null)
{
	return (Node *) makeConst(type, -1, InvalidOid, get_typlen(type), value, is_null,
	                          get_typbyval(type));
}

static List *
digest_arguments(const Request *request, Oid leaf)
{
	const EdgeSource *source = request->source;
	List *arguments =
		list_make3(leaf_column(leaf, source->ends[0].name), leaf_column(leaf, source->ends[1].name),
	               source->weight.index != NO_COLUMN ? leaf_column(leaf, source->weight.name)
	                                                 : constant(INT4OID, Int32GetDatum(1), false));
	Datum types[DIGEST_VALUES][2];

	for (int i = 0; i < DIGEST_VALUES; i++)
	{
		types[i][0] = Int32GetDatum((int32) exprType(list_nth(arguments, i)));
		types[i][1] = Int32GetDatum(exprTypmod(list_nth(arguments, i)));
	}

	ArrayType *array =
		construct_array(types[0], 2 * DIGEST_VALUES, INT4OID, sizeof(int32), true, TYPALIGN_INT);

	return list_concat(
		arguments,
		list_make3(constant(INT4ARRAYOID, PointerGetDatum(array), false),
	               constant(NUMERICOID, request->bound != NULL ? numeric_datum(*request->bound) : 0,
	                        request->bound == NULL),
	               constant(INT8OID, Int64GetDatum(request->max_bytes), false)));
}

/* SELECT index, ssfm_digest_agg(...) FROM leaf */
static Query *
digest_query(const Request *request, Oid leaf, int index)
{
	ParseState *parser = leaf_parser(leaf);
	Aggref *call = makeNode(Aggref);

	call->aggfnoid = request->aggregate;
	call->aggtype = get_func_rettype(request->aggregate);
	call->aggkind = AGGKIND_NORMAL;
	call->aggno = call->aggtransno = call->location = -1;
	parser->p_expr_kind = EXPR_KIND_SELECT_TARGET;
	transformAggregateCall(parser, call, digest_arguments(request, leaf), NIL, false);

	Query *query =
		query_create(parser, list_make2(constant(INT4OID, Int32GetDatum(index), false), call));

	query->hasAggs = true;
	return query;
}

static Query *
union_of(List *queries, Oid digest_type)
{
	ParseState *parser = make_parsestate(NULL);
	Alias *alias = makeAlias("shard", list_make2(makeString("index"), makeString("digest")));
	Node *tree = NULL;
	ListCell *cell;

	foreach (cell, queries)
	{
		RangeTblRef *reference = makeNode(RangeTblRef);
		SetOperationStmt *both = makeNode(SetOperationStmt);

		reference->rtindex =
			addRangeTableEntryForSubquery(parser, lfirst(cell), alias, false, false)->p_rtindex;
		both->op = SETOP_UNION;
		both->all = true;
		both->larg = tree;
		both->rarg = (Node *) reference;
		both->colTypes = list_make2_oid(INT4OID, digest_type);
		both->colTypmods = list_make2_int(-1, -1);
		both->colCollations = list_make2_oid(InvalidOid, InvalidOid);
		tree = tree == NULL ? (Node *) reference : (Node *) both;
	}

	Query *query = query_create(parser, list_make2(makeVar(1, 1, INT4OID, -1, InvalidOid, 0),
	                                               makeVar(1, 2, digest_type, -1, InvalidOid, 0)));

	query->setOperations = tree;
	return query;
}

void
request_send(const Request *request, List *leaves, RowHandler handler, void *context)
{
	List *queries = NIL;
	ListCell *cell;

	foreach (cell, leaves)
		queries =
			lappend(queries, digest_query(request, lfirst_oid(cell), foreach_current_index(cell)));

	Query *query = list_length(queries) == 1
	                   ? linitial(queries)
	                   : union_of(queries, get_func_rettype(request->aggregate));

	query_run_unchecked(query, QUERY_TEXT, handler, context);
}

static bool
is_postgres_fdw_table(Oid leaf)
{
	if (get_rel_relkind(leaf) != RELKIND_FOREIGN_TABLE)
		return false;

	Oid handler =
		GetForeignDataWrapper(GetForeignServer(GetForeignTable(leaf)->serverid)->fdwid)->fdwhandler;

	return OidIsValid(handler) && strcmp(get_func_name(handler), "postgres_fdw_handler") == 0;
}

/*
 * Adds WHERE (source IS NULL AND $1) OR $2, with both false. Our planner cannot see that, and ships
 * it. The shard's can, so it looks the aggregate up and reads no row.
 */
static bool
ships_for_no_rows(const Request *request, Oid leaf)
{
	Query *query = digest_query(request, leaf, 0);
	ParamListInfo parameters = makeParamList(2);
	NullTest *test = makeNode(NullTest);

	test->arg = (Expr *) leaf_column(leaf, request->source->ends[0].name);
	test->nulltesttype = IS_NULL;
	test->location = -1;
	for (int i = 0; i < 2; i++)
		parameters->params[i] =
			(ParamExternData){BoolGetDatum(false), false, PARAM_FLAG_CONST, BOOLOID};
	query->jointree->quals = (Node *) make_orclause(
		list_make2(make_andclause(list_make2(test, formula_argument(1, BOOLOID, InvalidOid))),
	               formula_argument(2, BOOLOID, InvalidOid)));

	PlannedStmt *plan = query_plan_unchecked(query, QUERY_TEXT);

	if (!IsA(plan->planTree, ForeignScan))
		return false;
	query_run_plan(plan, QUERY_TEXT, parameters, NULL, NULL);
	return true;
}

/* A missing function, type, schema, library or privilege. A lost connection is none of these. */
static bool
shows_a_lack(int code)
{
	return ERRCODE_TO_CATEGORY(code) == ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION ||
	       code == ERRCODE_UNDEFINED_SCHEMA || code == ERRCODE_UNDEFINED_FILE;
}

typedef struct Probe
{
	const Request *request;
	Oid leaf;
	bool ships;
} Probe;

static void
run_probe(void *argument)
{
	Probe *probe = argument;

	probe->ships = ships_for_no_rows(probe->request, probe->leaf);
}

bool
request_would_ship(const Request *request, Oid leaf)
{
	if (!is_postgres_fdw_table(leaf) || IsInParallelMode())
		return false;

	Probe probe = {request, leaf};
	ErrorData *error = try_in_subtransaction(run_probe, &probe);

	if (error != NULL && !shows_a_lack(error->sqlerrcode))
		ReThrowError(error);
	return probe.ships;
}
