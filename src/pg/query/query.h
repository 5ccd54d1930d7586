/* Streams a query's rows to a callback, under the statement's snapshot and the caller's rights. */
#ifndef SSFM_QUERY_H
#define SSFM_QUERY_H

#include "executor/spi.h"
#include "parser/parse_node.h"

/* Called in the run's row context, which is reset between rows. NULL ignores them. */
typedef void (*RowHandler)(void *context, const Datum *values, const bool *nulls);

/* SELECT `expressions` FROM whatever the parser has in its join list. */
extern Query *query_create(ParseState *parser, List *expressions);
extern void query_run(Query *query, const char *text, ParamListInfo parameters, RowHandler handler,
                      void *context);

/*
 * For the leaves of a table whose own privileges have been checked. As when they are read through
 * it, neither their privileges nor their row-level security apply.
 */
extern PlannedStmt *query_plan_unchecked(Query *query, const char *text);
extern void query_run_unchecked(Query *query, const char *text, RowHandler handler, void *context);

extern void query_run_plan(PlannedStmt *plan, const char *text, ParamListInfo parameters,
                           RowHandler handler, void *context);

extern SPIPlanPtr query_prepare(const char *text);
extern TupleDesc query_columns(SPIPlanPtr plan);
extern List *query_targets(SPIPlanPtr plan);
extern void query_run_prepared(SPIPlanPtr plan, RowHandler handler, void *context);

/* Only the aggregate can be called in a parallel plan. This refuses what is unsafe there. */
extern void require_parallel_safety(Node *expression);

/* A detoasted copy. */
extern Datum keep_datum(MemoryContext context, Datum value, bool by_value, int length);

#endif
