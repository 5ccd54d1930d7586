/*
 * Edges and samples are whole queries, and run through SPI. Expressions over the
 * vertices are pieces of a parse tree, which SPI cannot take, so their query goes
 * straight to the executor. Neither builds a tuple table, and both may use workers.
 */
#include "pg/server.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_collate.h"
#include "rewrite/rewriteHandler.h"
#include "tcop/tcopprot.h"
#include "tcop/utility.h"
#include "utils/datum.h"
#include "utils/regproc.h"
#include "utils/snapmgr.h"

#include "pg/query/query.h"
#include "pg/runtime/run.h"

/* What a row costs, in the host's steps. */
#define ROW_WORK 16

typedef struct Receiver
{
	DestReceiver base;
	RowHandler handler;
	void *context;
	MemoryContext row_context;
} Receiver;

static bool
receive_row(TupleTableSlot *slot, DestReceiver *self)
{
	Receiver *receiver = (Receiver *) self;
	MemoryContext outer = MemoryContextSwitchTo(receiver->row_context);

	slot_getallattrs(slot);
	if (receiver->handler != NULL)
		receiver->handler(receiver->context, slot->tts_values, slot->tts_isnull);
	host_tick(ROW_WORK);
	MemoryContextSwitchTo(outer);
	if (!receiver->row_context->isReset)
		MemoryContextReset(receiver->row_context);
	return true;
}

static void
start_nothing(DestReceiver *self, int operation, TupleDesc descriptor)
{
}

static void
end_nothing(DestReceiver *self)
{
}

static Receiver
make_receiver(RowHandler handler, void *context)
{
	return (Receiver){{receive_row, start_nothing, end_nothing, end_nothing, DestNone},
	                  handler,
	                  context,
	                  current_run->row_context};
}

static bool
check_function(Oid function, void *context)
{
	if (func_parallel(function) != PROPARALLEL_SAFE)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_TRANSACTION_STATE),
			errmsg("the constraint calls %s, which is not parallel safe, in a parallel plan",
		           format_procedure(function)),
			errhint(
				"Mark the function PARALLEL SAFE, or set max_parallel_workers_per_gather to 0."));
	return false;
}

/* The planner's own test would refuse every subquery, but ours run whole in one process. */
static bool
check_parallel_safety(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, check_parallel_safety, context, 0);
	check_functions_in_node(node, check_function, context);
	return expression_tree_walker(node, check_parallel_safety, context);
}

void
require_parallel_safety(Node *expression)
{
	if (IsInParallelMode())
		check_parallel_safety(expression, NULL);
}

Query *
query_create(ParseState *parser, List *expressions)
{
	Query *query = makeNode(Query);
	ListCell *cell;

	query->commandType = CMD_SELECT;
	query->canSetTag = true;
	query->hasSubLinks = parser->p_hasSubLinks;
	query->jointree = makeFromExpr(parser->p_joinlist, NULL);
	copy_range_table(query, parser);
	foreach (cell, expressions)
		query->targetList =
			lappend(query->targetList,
		            makeTargetEntry(lfirst(cell), (AttrNumber) (foreach_current_index(cell) + 1),
		                            NULL, false));
	assign_query_collations(parser, query);
	return query;
}

void
query_run_plan(PlannedStmt *plan, const char *text, ParamListInfo parameters, RowHandler handler,
               void *context)
{
	Receiver receiver = make_receiver(handler, context);
	QueryDesc *running = CreateQueryDesc(plan, text, GetActiveSnapshot(), InvalidSnapshot,
	                                     &receiver.base, parameters, NULL, 0);

	ExecutorStart(running, 0);
	run_executor(running);
	ExecutorFinish(running);
	ExecutorEnd(running);
	FreeQueryDesc(running);
}

/* A view may lock rows, and so may a function that the planner has inlined. */
static void
require_read_only(PlannedStmt *plan)
{
	if (!CommandIsReadOnly(plan))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("the arguments must only read, and may not lock rows"));
}

/* The rewriter applies views and row-level security, and the executor checks privileges. */
void
query_run(Query *query, const char *text, ParamListInfo parameters, RowHandler handler,
          void *context)
{
	Query *rewritten = linitial(QueryRewrite(query));

	require_parallel_safety((Node *) rewritten);

	PlannedStmt *plan = pg_plan_query(rewritten, text, CURSOR_OPT_PARALLEL_OK, NULL);

	require_read_only(plan);
	query_run_plan(plan, text, parameters, handler, context);
}

PlannedStmt *
query_plan_unchecked(Query *query, const char *text)
{
	PlannedStmt *plan = pg_plan_query(query, text, CURSOR_OPT_PARALLEL_OK, NULL);
	ListCell *cell;

	foreach (cell, plan->rtable)
		waive_privileges(plan, lfirst_node(RangeTblEntry, cell));
	return plan;
}

void
query_run_unchecked(Query *query, const char *text, RowHandler handler, void *context)
{
	query_run_plan(query_plan_unchecked(query, text), text, NULL, handler, context);
}

static CachedPlanSource *
source_of(SPIPlanPtr plan)
{
	return linitial(SPI_plan_get_plan_sources(plan));
}

SPIPlanPtr
query_prepare(const char *text)
{
	SPIPlanPtr plan = SPI_prepare_cursor(text, 0, NULL, CURSOR_OPT_PARALLEL_OK);

	MemoryContextSwitchTo(current_run->context);

	/* If a catalog change has the query parsed again, it must keep the columns that we saw. */
	source_of(plan)->fixed_result = true;
	require_parallel_safety(linitial(source_of(plan)->query_list));
	return plan;
}

TupleDesc
query_columns(SPIPlanPtr plan)
{
	return CreateTupleDescCopy(source_of(plan)->resultDesc);
}

List *
query_targets(SPIPlanPtr plan)
{
	return copyObject(linitial_node(Query, source_of(plan)->query_list)->targetList);
}

void
query_run_prepared(SPIPlanPtr plan, RowHandler handler, void *context)
{
	Receiver receiver = make_receiver(handler, context);
	SPIExecuteOptions options = {.read_only = true, .dest = &receiver.base};
	CachedPlan *planned = SPI_plan_get_cached_plan(plan);

	/* SPI keeps that plan, so the query is planned once. */
	require_read_only(linitial(planned->stmt_list));
	ReleaseCachedPlan(planned, NULL);

	int status = SPI_execute_plan_extended(plan, &options);

	if (status < 0)
		elog(ERROR, "SPI_execute_plan_extended failed: %s", SPI_result_code_string(status));
	MemoryContextSwitchTo(current_run->context);
}

Datum
keep_datum(MemoryContext context, Datum value, bool by_value, int length)
{
	if (by_value)
		return value;
	if (length == -1)
		value = PointerGetDatum(PG_DETOAST_DATUM(value));

	Size size = datumGetSize(value, false, length);

	return PointerGetDatum(memcpy(MemoryContextAlloc(context, size), DatumGetPointer(value), size));
}
