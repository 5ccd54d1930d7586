/*
 * TRUNCATE, a rewrite and a swap of names are not MVCC-safe: an earlier snapshot then finds none of
 * the rows, or the wrong ones. So a table is compared with what the catalog said of it under that
 * snapshot. A writer's id on the catalog's present row spares that for nearly all tables.
 */
#include "pg/server.h"

#include "access/genam.h"
#include "access/heapam.h"
#include "access/sysattr.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_namespace.h"
#include "executor/tuptable.h"
#include "rewrite/rewriteSupport.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "pg/runtime/late_changes.h"

/* Of a cell in the result of catalog_rows. */
#define ROW_IN(cell, catalog) ((Form_##catalog) GETSTRUCT((HeapTuple) lfirst(cell)))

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
static const Catalog columns = {AttributeRelationId, AttributeRelidNumIndexId,
                                Anum_pg_attribute_attrelid};
static const Catalog schemas = {NamespaceRelationId, NamespaceOidIndexId, Anum_pg_namespace_oid};
static const Catalog parents = {InheritsRelationId, InheritsParentIndexId,
                                Anum_pg_inherits_inhparent};

void
reject_late_change(Oid table, const char *change)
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
		children = lappend_oid(children, ROW_IN(cell, pg_inherits)->inhrelid);
	list_free_deep(rows);
	list_sort(children, list_oid_cmp);
	return children;
}

/*
 * Returns whether it is a refreshed view. VACUUM FULL, CLUSTER and SET TABLESPACE move rows with
 * their writers' ids, and so do no harm. The catalog does not tell them from the rest, but any row
 * does: after a reload, all are late. Late rows are visible where they were written frozen. COPY
 * FREEZE may have written only some of them, but REFRESH writes them all.
 */
static bool
check_new_storage(Relation table, Snapshot snapshot)
{
	Age age = AGE_OWN;

	if (table->rd_tableam == GetHeapamTableAmRoutine())
	{
		TableScanDesc scan = table_beginscan(table, snapshot, 0, NULL);

		for (HeapTuple row;
		     age == AGE_OWN && (row = heap_getnext(scan, ForwardScanDirection)) != NULL;)
			age = age_of(row, snapshot);
		table_endscan(scan);
	}
	if (age == AGE_OWN || (age == AGE_LATE && table->rd_rel->relkind != RELKIND_MATVIEW))
		reject_late_change(RelationGetRelid(table), "truncated or rewritten it");
	return age == AGE_LATE;
}

static bool
has_visible_row(Relation table, Snapshot snapshot)
{
	TupleTableSlot *slot = table_slot_create(table, NULL);
	TableScanDesc scan = table_beginscan(table, snapshot, 0, NULL);
	bool has_row = table_scan_getnextslot(scan, ForwardScanDirection, slot);

	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
	return has_row;
}

/* Whether this transaction has given the table new storage. */
static bool
has_own_storage(Relation table)
{
	return first_new_storage(table) != InvalidSubTransactionId;
}

static bool
same_name(const NameData *one, const NameData *other)
{
	return strcmp(NameStr(*one), NameStr(*other)) == 0;
}

/* A child that is newer than the snapshot only adds rows that are newer too. */
List *
check_children(Oid parent, Snapshot snapshot)
{
	List *before = children_of(parent, snapshot);
	List *children = children_of(parent, NULL);
	ListCell *cell;

	if (equal(before, children))
		return children;
	if (list_difference_oid(before, children) != NIL)
		reject_late_change(parent, "dropped or detached one of its partitions or children");
	foreach (cell, list_difference_oid(children, before))
		if (catalog_rows(classes, lfirst_oid(cell), snapshot) != NIL)
			reject_late_change(parent, "attached a table to it");
	return children;
}

/* This transaction can reload it after the snapshot too, as between DECLARE and FETCH. */
static void
check_own_storage(Relation table, Snapshot snapshot)
{
	ListCell *cell;

	foreach (cell, catalog_rows(classes, RelationGetRelid(table), snapshot))
		if (ROW_IN(cell, pg_class)->relfilenode == table->rd_rel->relfilenode)
			return;
	if (!has_visible_row(table, snapshot))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
		        errmsg("could not read \"%s\" as of this statement's snapshot",
		               RelationGetRelationName(table)),
		        errdetail("This transaction has since created, truncated or rewritten it."),
		        errhint("Fill the table in an earlier statement, and before you open a cursor."));
}

/* Returns whether it was refreshed. It has two versions if this transaction changed a late one. */
static bool
check_versions(Relation table, Age age, bool is_child, Snapshot snapshot)
{
	Oid id = RelationGetRelid(table);
	List *versions = catalog_rows(classes, id, snapshot);
	Form_pg_class now = table->rd_rel;
	bool is_refreshed = false;
	ListCell *cell;

	if (versions == NIL && !is_child)
		reject_late_change(id, "created it");
	foreach (cell, versions)
	{
		Form_pg_class before = ROW_IN(cell, pg_class);

		if (age == AGE_LATE && !is_child &&
		    (before->relnamespace != now->relnamespace ||
		     !same_name(&before->relname, &now->relname)))
			reject_late_change(id, "given it that name");
		if (before->relfilenode != now->relfilenode && !has_own_storage(table))
			is_refreshed |= check_new_storage(table, snapshot);

		/* The planner no longer looks for children, once ANALYZE has found none. */
		if (before->relhassubclass && !now->relhassubclass)
			check_children(id, snapshot);
	}
	return is_refreshed;
}

static void
check_schema(Oid table, Snapshot snapshot)
{
	Oid schema = get_rel_namespace(table);
	ListCell *cell;

	if (age_of_entry(SearchSysCache1(NAMESPACEOID, ObjectIdGetDatum(schema)), snapshot) != AGE_LATE)
		return;
	foreach (cell, catalog_rows(schemas, schema, snapshot))
		if (strcmp(NameStr(ROW_IN(cell, pg_namespace)->nspname), get_namespace_name(schema)) != 0)
			reject_late_change(table, "renamed its schema");
}

static bool
had_column(Oid table, Form_pg_attribute column, Snapshot snapshot)
{
	ListCell *cell;

	foreach (cell, catalog_rows(columns, table, snapshot))
		if (ROW_IN(cell, pg_attribute)->attnum == column->attnum &&
		    same_name(&ROW_IN(cell, pg_attribute)->attname, &column->attname))
			return true;
	return false;
}

/* Under the snapshot such a column has its default, and not what was filled in with it. */
static Bitmapset *
late_columns(Relation table, Snapshot snapshot)
{
	Oid id = RelationGetRelid(table);
	Bitmapset *late = NULL;

	for (int number = 1; number <= RelationGetNumberOfAttributes(table); number++)
		if (age_of_entry(SearchSysCacheAttNum(id, (int16) number), snapshot) == AGE_LATE &&
		    !had_column(id, TupleDescAttr(RelationGetDescr(table), number - 1), snapshot))
			late = bms_add_member(late, number - FirstLowInvalidHeapAttributeNumber);

	/* A reference to the whole row reads them too. */
	return late != NULL ? bms_add_member(late, -FirstLowInvalidHeapAttributeNumber) : NULL;
}

LateChanges
check_table(Oid id, bool is_child, Snapshot given)
{
	/* What this transaction did after the snapshot must not pass for another's doing. */
	SnapshotData with_own_changes = *given;

	with_own_changes.curcid = InvalidCommandId;
	with_own_changes.copied = false;

	Snapshot snapshot = RegisterSnapshot(&with_own_changes);
	Relation table = table_open(id, AccessShareLock);
	Age age = age_of_entry(SearchSysCache1(RELOID, ObjectIdGetDatum(id)), snapshot);
	LateChanges late = {age != AGE_SEEN && check_versions(table, age, is_child, snapshot),
	                    is_child ? NULL : late_columns(table, snapshot)};

	if (has_own_storage(table))
		check_own_storage(table, given);
	check_schema(id, snapshot);
	if (table->rd_rel->relkind == RELKIND_VIEW &&
	    age_of_entry(
			SearchSysCache2(RULERELNAME, ObjectIdGetDatum(id), CStringGetDatum(ViewSelectRuleName)),
			snapshot) == AGE_LATE)
		reject_late_change(id, "replaced its definition");
	table_close(table, NoLock);
	UnregisterSnapshot(snapshot);
	return late;
}
