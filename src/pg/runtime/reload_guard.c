/*
 * A plain query locks its tables and then takes its snapshot. Ours are named in text, so they are
 * locked after it, and a reload may commit in between. So each table that a call reads is checked
 * for that. The executor's hook sees every plan, those inside the caller's functions too, and a
 * table that has passed stays locked, so one check serves all later plans.
 */
#include "pg/server.h"

#include "catalog/pg_class.h"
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
	Bitmapset *late_columns;
} ReadTable;

typedef struct ReadTables
{
	HTAB *by_id;
	int nstored;   /* those that have rows of their own */
	Oid refreshed; /* one of them that is newer than the snapshot */
} ReadTables;

static ExecutorStart_hook_type next_hook;

/* Whether the snapshot is earlier than that of the last check, which it then replaces. */
static bool
is_due(Moment *checked, Snapshot snapshot)
{
	Moment now = {snapshot->xmax,
	              snapshot->takenDuringRecovery ? snapshot->subxcnt : (int) snapshot->xcnt};

	if (TransactionIdIsValid(checked->xmax) &&
	    (now.xmax == checked->xmax ? now.nrunning <= checked->nrunning
	                               : TransactionIdFollows(now.xmax, checked->xmax)))
		return false;
	*checked = now;
	return true;
}

static ReadTables *
tables_of(Run *run)
{
	if (run->read_tables == NULL)
	{
		HASHCTL options = {
			.keysize = sizeof(Oid), .entrysize = sizeof(ReadTable), .hcxt = run->context};
		HTAB *by_id =
			hash_create("ssfm tables", 8, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);

		run->read_tables = MemoryContextAllocZero(run->context, sizeof(ReadTables));
		run->read_tables->by_id = by_id;
	}
	return run->read_tables;
}

static ReadTable *
find_table(ReadTables *tables, Oid id)
{
	bool is_known;
	ReadTable *table = hash_search(tables->by_id, &id, HASH_ENTER, &is_known);

	if (!is_known)
		*table = (ReadTable){id};
	return table;
}

/* `record` changes only once the table has passed, since a caller's function may catch the error.
 */
static void
check_entry(ReadTables *tables, const RangeTblEntry *entry, ReadTable *record, Snapshot snapshot)
{
	ReadTable table = *record;
	ListCell *cell;

	if (is_due(&table.checked, snapshot))
	{
		LateChanges late = check_table(table.id, table.is_child, snapshot);
		MemoryContext scratch = MemoryContextSwitchTo(current_run->context);

		table.late_columns = bms_copy(late.columns);
		MemoryContextSwitchTo(scratch);
		tables->nstored += !TransactionIdIsValid(record->checked.xmax) &&
		                   get_rel_relkind(table.id) != RELKIND_VIEW;
		tables->refreshed = late.is_refreshed ? table.id : tables->refreshed;
	}
	if (entry->rtekind == RTE_RELATION && entry->inh && is_due(&table.children_checked, snapshot))
		foreach (cell, check_children(table.id, snapshot))
			find_table(tables, lfirst_oid(cell))->is_child = true;
	*record = table;
}

/* The plan's tables are locked, and it lists each parent before the children. */
static void
check_plan(const PlannedStmt *plan, Snapshot snapshot)
{
	ListCell *cell;

	foreach (cell, plan->rtable)
	{
		RangeTblEntry *entry = lfirst(cell);

		if (!OidIsValid(entry->relid))
			continue;

		ReadTables *tables = tables_of(current_run);
		ReadTable *table = find_table(tables, entry->relid);

		check_entry(tables, entry, table, snapshot);
		if (bms_overlap(table->late_columns, columns_read(plan, entry)))
			reject_late_change(table->id, "added or renamed a column that this call reads");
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
