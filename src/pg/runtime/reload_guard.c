/*
 * A plain query locks its tables and then takes its snapshot. Ours are named in text, so they are
 * locked after it, and a reload may commit in between. So each table that a call reads is checked
 * for that. The executor's hook sees every plan, those inside the caller's functions too, and a
 * table that has passed stays locked, so one check serves all later plans.
 */
#include "pg/server.h"

#include "catalog/pg_class.h"
#include "common/hashfn.h"
#include "executor/executor.h"
#include "parser/parse_relation.h"

#include "pg/runtime/late_changes.h"
#include "pg/runtime/reload_guard.h"
#include "pg/runtime/run.h"

/* When a snapshot was taken: a later one has seen more transactions end. */
typedef struct Moment
{
	TransactionId xmax; /* invalid for never */
	int nrunning;
} Moment;

typedef struct ReadTable
{
	Oid id;
	Moment checked; /* the earliest snapshot that it has passed under */
	Moment children_checked;
	bool is_child;
	char status; /* the hash table's */
	Bitmapset *late_columns;
} ReadTable;

/* A plan may list thousands of partitions, and start once for each vertex. */
#define SH_PREFIX table_map
#define SH_ELEMENT_TYPE ReadTable
#define SH_KEY_TYPE Oid
#define SH_KEY id
#define SH_HASH_KEY(map, key) murmurhash32(key)
#define SH_EQUAL(map, a, b) ((a) == (b))
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

typedef struct ReadTables
{
	table_map_hash *by_id;
	int nstored;   /* those that have rows of their own */
	Oid refreshed; /* one of them that is newer than the snapshot */
} ReadTables;

static ExecutorStart_hook_type next_hook;

static Moment
moment_of(Snapshot snapshot)
{
	return (Moment){snapshot->xmax,
	                snapshot->takenDuringRecovery ? snapshot->subxcnt : (int) snapshot->xcnt};
}

/* Whether `now` is earlier than the last check. */
static inline bool
is_due(Moment checked, Moment now)
{
	if (now.xmax == checked.xmax)
		return now.nrunning > checked.nrunning;
	return !TransactionIdIsValid(checked.xmax) || TransactionIdPrecedes(now.xmax, checked.xmax);
}

static ReadTables *
tables_of(Run *run)
{
	if (run->read_tables == NULL)
	{
		table_map_hash *by_id = table_map_create(run->context, 8, NULL);

		run->read_tables = MemoryContextAllocZero(run->context, sizeof(ReadTables));
		run->read_tables->by_id = by_id;
	}
	return run->read_tables;
}

/* It may move when another is added. */
static inline ReadTable *
find_table(ReadTables *tables, Oid id)
{
	ReadTable *table = table_map_lookup(tables->by_id, id);

	if (table == NULL)
	{
		table = table_map_insert(tables->by_id, id, &(bool){false});
		*table = (ReadTable){id, .status = table->status};
	}
	return table;
}

/* The record changes only once the table has passed, since a caller's function may catch errors. */
static void
check_rows(ReadTables *tables, ReadTable *table, Snapshot snapshot)
{
	LateChanges late = check_table(table->id, table->is_child, snapshot);
	MemoryContext scratch = MemoryContextSwitchTo(current_run->context);

	table->late_columns = bms_copy(late.columns);
	MemoryContextSwitchTo(scratch);
	tables->nstored +=
		!TransactionIdIsValid(table->checked.xmax) && get_rel_relkind(table->id) != RELKIND_VIEW;
	tables->refreshed = late.is_refreshed ? table->id : tables->refreshed;
	table->checked = moment_of(snapshot);
}

static void
check_partitions(ReadTables *tables, Oid parent, Snapshot snapshot)
{
	ListCell *cell;

	foreach (cell, check_children(parent, snapshot))
		find_table(tables, lfirst_oid(cell))->is_child = true;
	find_table(tables, parent)->children_checked = moment_of(snapshot);
}

/* The plan's tables are locked, and it lists each parent before the children. */
static void
check_plan(const PlannedStmt *plan, Snapshot snapshot)
{
	Moment now = moment_of(snapshot);
	ListCell *cell;

	foreach (cell, plan->rtable)
	{
		RangeTblEntry *entry = lfirst(cell);

		if (!OidIsValid(entry->relid))
			continue;

		ReadTables *tables = tables_of(current_run);
		ReadTable *table = find_table(tables, entry->relid);

		if (is_due(table->checked, now))
			check_rows(tables, table, snapshot);
		if (table->late_columns != NULL &&
		    bms_overlap(table->late_columns, columns_read(plan, entry)))
			reject_late_change(table->id, "added or renamed a column that this call reads");
		if (entry->inh && entry->rtekind == RTE_RELATION && is_due(table->children_checked, now))
			check_partitions(tables, entry->relid, snapshot);
		if (OidIsValid(tables->refreshed) && tables->nstored > 1)
			reject_late_change(tables->refreshed, "refreshed it, so it is newer than the rest");
	}
}

/* The executor goes first, since it checks the privileges. */
static void
start_executor(QueryDesc *query, int flags)
{
	(next_hook != NULL ? next_hook : standard_ExecutorStart)(query, flags);
	if (current_run == NULL || query->snapshot == NULL ||
	    query->snapshot->snapshot_type != SNAPSHOT_MVCC)
		return;

	MemoryContext outer = MemoryContextSwitchTo(query->estate->es_query_cxt);

	check_plan(query->plannedstmt, query->snapshot);
	MemoryContextSwitchTo(outer);
}

void
reload_guard_install(void)
{
	next_hook = ExecutorStart_hook;
	ExecutorStart_hook = start_executor;
}
