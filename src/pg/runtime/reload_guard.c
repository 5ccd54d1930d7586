/*
 * A plain query locks its tables and then takes its snapshot. Ours are named in text, so they are
 * locked after it, and TRUNCATE, a rewrite or a swap may commit in between. Those are not
 * MVCC-safe: the snapshot then finds none of the rows, or the wrong ones. So each table of a plan
 * is compared with what the catalog said of it under the snapshot. The executor's hook sees every
 * plan, those inside the caller's functions too.
 */
#include "pg/server.h"

#include "access/genam.h"
#include "access/heapam.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_namespace.h"
#include "executor/executor.h"
#include "rewrite/rewriteSupport.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "pg/runtime/reload_guard.h"
#include "pg/runtime/run.h"

typedef enum Age
{
	AGE_SEEN, /* its writer committed before the snapshot */
	AGE_OWN,
	AGE_LATE
} Age;

/* An index of a catalog, whose first column holds an OID. */
typedef struct Catalog
{
	Oid table;
	Oid index;
	AttrNumber key;
} Catalog;

static const Catalog classes = {RelationRelationId, ClassOidIndexId, Anum_pg_class_oid};
static const Catalog schemas = {NamespaceRelationId, NamespaceOidIndexId, Anum_pg_namespace_oid};
static const Catalog parents = {InheritsRelationId, InheritsParentIndexId,
                                Anum_pg_inherits_inhparent};

static ExecutorStart_hook_type next_hook;

static void
reject(Oid table, const char *change)
{
	ereport(
		ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
		errmsg("could not read \"%s\" as of this statement's snapshot", get_rel_name(table)),
		errdetail("Another transaction has since %s.", change),
		errhint(
			"Retry the transaction. To wait for a reload instead, begin it with LOCK TABLE ... IN ACCESS SHARE MODE."));
}

/* A frozen row keeps its writer's id, which may be so old that it seems to lie in the future. */
static Age
age_of(HeapTuple row, Snapshot snapshot)
{
	TransactionId writer = HeapTupleHeaderGetRawXmin(row->t_data);

	if (TransactionIdIsCurrentTransactionId(writer))
		return AGE_OWN;
	return XidInMVCCSnapshot(writer, snapshot) &&
	               TransactionIdPrecedes(writer, ReadNextTransactionId())
	           ? AGE_LATE
	           : AGE_SEEN;
}

/* Releases the entry of the system cache. */
static Age
age_of_entry(HeapTuple entry, Snapshot snapshot)
{
	if (entry == NULL)
		return AGE_SEEN;

	Age age = age_of(entry, snapshot);

	ReleaseSysCache(entry);
	return age;
}

/* Copies of the rows with that key: as of the snapshot, or with NULL as of now. */
static List *
catalog_rows(Catalog catalog, Oid key, Snapshot snapshot)
{
	Relation table = table_open(catalog.table, AccessShareLock);
	ScanKeyData condition;
	List *rows = NIL;

	ScanKeyInit(&condition, catalog.key, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(key));

	SysScanDesc scan = systable_beginscan(table, catalog.index, true, snapshot, 1, &condition);

	for (HeapTuple row; (row = systable_getnext(scan)) != NULL;)
		rows = lappend(rows, heap_copytuple(row));
	systable_endscan(scan);
	table_close(table, AccessShareLock);
	return rows;
}

static List *
children_of(Oid parent, Snapshot snapshot)
{
	List *rows = catalog_rows(parents, parent, snapshot);
	List *children = NIL;
	ListCell *cell;

	foreach (cell, rows)
		children = lappend_oid(children,
		                       ((Form_pg_inherits) GETSTRUCT((HeapTuple) lfirst(cell)))->inhrelid);
	list_free_deep(rows);
	list_sort(children, list_oid_cmp);
	return children;
}

/*
 * VACUUM FULL, CLUSTER and SET TABLESPACE move rows with their writers' ids, and so do no harm. The
 * catalog does not tell them from the rest, but any row does: after a reload, all are late. Late
 * rows are visible where they were written frozen. COPY FREEZE may have written only some of them,
 * but REFRESH writes them all, so such a view is read as a plain query would read it.
 */
static bool
shows_its_rows(Relation table, Snapshot snapshot)
{
	if (table->rd_tableam != GetHeapamTableAmRoutine())
		return false;

	TableScanDesc scan = table_beginscan(table, snapshot, 0, NULL);
	Age age = AGE_OWN;

	for (HeapTuple row; age == AGE_OWN && (row = heap_getnext(scan, ForwardScanDirection)) != NULL;)
		age = age_of(row, snapshot);
	table_endscan(scan);
	return age == AGE_SEEN || (age == AGE_LATE && table->rd_rel->relkind == RELKIND_MATVIEW);
}

static bool
has_own_storage(Relation table)
{
	return first_new_storage(table) != InvalidSubTransactionId;
}

/* Returns the children. One that is newer than the snapshot only adds rows that are newer too. */
static List *
check_children(Oid parent, Snapshot snapshot)
{
	List *before = children_of(parent, snapshot);
	List *children = children_of(parent, NULL);
	ListCell *cell;

	if (equal(before, children))
		return children;
	if (list_difference_oid(before, children) != NIL)
		reject(parent, "dropped or detached one of its partitions or children");
	foreach (cell, list_difference_oid(children, before))
		if (catalog_rows(classes, lfirst_oid(cell), snapshot) != NIL)
			reject(parent, "attached a table to it");
	return children;
}

/* There are two versions where this transaction has changed a late one. */
static void
check_versions(Relation table, Age age, bool is_child, Snapshot snapshot)
{
	Oid id = RelationGetRelid(table);
	List *versions = catalog_rows(classes, id, snapshot);
	Form_pg_class now = table->rd_rel;
	ListCell *cell;

	if (versions == NIL && !is_child)
		reject(id, "created it");
	foreach (cell, versions)
	{
		Form_pg_class before = (Form_pg_class) GETSTRUCT((HeapTuple) lfirst(cell));

		if (age == AGE_LATE && !is_child &&
		    (before->relnamespace != now->relnamespace ||
		     strcmp(NameStr(before->relname), NameStr(now->relname)) != 0))
			reject(id, "given it that name");
		if (before->relfilenode != now->relfilenode && !has_own_storage(table) &&
		    !shows_its_rows(table, snapshot))
			reject(id, "truncated or rewritten it");

		/* The planner no longer looks for children, once ANALYZE has found none. */
		if (before->relhassubclass && !now->relhassubclass)
			check_children(id, snapshot);
	}
	list_free_deep(versions);
}

static void
check_schema(Oid table, Snapshot snapshot)
{
	Oid schema = get_rel_namespace(table);
	ListCell *cell;

	if (age_of_entry(SearchSysCache1(NAMESPACEOID, ObjectIdGetDatum(schema)), snapshot) != AGE_LATE)
		return;
	foreach (cell, catalog_rows(schemas, schema, snapshot))
		if (strcmp(NameStr(((Form_pg_namespace) GETSTRUCT((HeapTuple) lfirst(cell)))->nspname),
		           get_namespace_name(schema)) != 0)
			reject(table, "renamed its schema");
}

static void
check_table(Oid id, List *children, Snapshot snapshot)
{
	Age age = age_of_entry(SearchSysCache1(RELOID, ObjectIdGetDatum(id)), snapshot);

	if (age != AGE_SEEN)
	{
		Relation table = table_open(id, AccessShareLock);

		check_versions(table, age, list_member_oid(children, id), snapshot);
		table_close(table, NoLock);
	}
	check_schema(id, snapshot);
	if (get_rel_relkind(id) == RELKIND_VIEW &&
	    age_of_entry(
			SearchSysCache2(RULERELNAME, ObjectIdGetDatum(id), CStringGetDatum(ViewSelectRuleName)),
			snapshot) == AGE_LATE)
		reject(id, "replaced its definition");
}

/* The plan's tables are locked, and it lists each parent before the children. */
static void
check_plan(const PlannedStmt *plan, Snapshot given)
{
	SnapshotData with_own_changes = *given;
	List *children = NIL;
	ListCell *cell;

	/* What this transaction did after the snapshot, as under a cursor, is its own affair. */
	with_own_changes.curcid = InvalidCommandId;
	with_own_changes.copied = false;

	Snapshot snapshot = RegisterSnapshot(&with_own_changes);

	foreach (cell, plan->rtable)
	{
		const RangeTblEntry *entry = lfirst(cell);

		if (!OidIsValid(entry->relid))
			continue;
		check_table(entry->relid, children, snapshot);
		if (entry->rtekind == RTE_RELATION && entry->inh)
			children = list_concat(children, check_children(entry->relid, snapshot));
	}
	UnregisterSnapshot(snapshot);
}

/* The executor goes first, since it checks the privileges. */
static void
start_executor(QueryDesc *query, int flags)
{
	(next_hook != NULL ? next_hook : standard_ExecutorStart)(query, flags);
	if (current_run != NULL && query->snapshot != NULL &&
	    query->snapshot->snapshot_type == SNAPSHOT_MVCC)
		check_plan(query->plannedstmt, query->snapshot);
}

void
reload_guard_install(void)
{
	next_hook = ExecutorStart_hook;
	ExecutorStart_hook = start_executor;
}
