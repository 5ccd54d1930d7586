/* Follows a column back to its table, and looks up that table's keys. */
#include "pg/server.h"

#include "access/relation.h"
#include "access/sysattr.h"
#include "catalog/pg_constraint.h"
#include "miscadmin.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteHandler.h"
#include "utils/acl.h"
#include "utils/rel.h"

#include "pg/table/columns.h"

/* Views can be made to select from each other in a circle. */
#define MAX_VIEW_DEPTH 100

static Origin
origin_of_target(List *targets, AttrNumber number)
{
	const TargetEntry *target = get_tle_by_resno(targets, number);

	return target != NULL && target->resorigcol > 0
	           ? (Origin){target->resorigtbl, target->resorigcol}
	           : (Origin){InvalidOid};
}

Origin
column_origin(const Columns *columns, int column)
{
	AttrNumber number = (AttrNumber) (column + 1);
	Origin origin = OidIsValid(columns->table) ? (Origin){columns->table, number}
	                                           : origin_of_target(columns->targets, number);

	for (int depth = 0; depth < MAX_VIEW_DEPTH && get_rel_relkind(origin.table) == RELKIND_VIEW;
	     depth++)
	{
		Relation view = relation_open(origin.table, AccessShareLock);

		origin = origin_of_target(get_view_query(view)->targetList, origin.column);
		relation_close(view, NoLock);
	}
	return origin;
}

List *
column_references(const Columns *columns, int column)
{
	Origin origin = column_origin(columns, column);
	List *references = NIL;
	ListCell *cell;

	if (!OidIsValid(origin.table))
		return NIL;

	Relation table = relation_open(origin.table, AccessShareLock);

	foreach (cell, RelationGetFKeyList(table))
	{
		const ForeignKeyCacheInfo *key = lfirst(cell);
		Origin referenced = {key->confrelid, key->confkey[0]};

		if (key->nkeys == 1 && key->conkey[0] == origin.column)
			references =
				lappend(references, memcpy(palloc(sizeof(Origin)), &referenced, sizeof(Origin)));
	}
	relation_close(table, NoLock);
	return references;
}

/* The number of columns in the primary key that it is part of, or 0. */
static int
primary_key_width(const Columns *columns, int column)
{
	Origin origin = column_origin(columns, column);
	Oid constraint;
	Bitmapset *key =
		OidIsValid(origin.table) ? get_primary_key_attnos(origin.table, true, &constraint) : NULL;

	return bms_is_member(origin.column - FirstLowInvalidHeapAttributeNumber, key)
	           ? bms_num_members(key)
	           : 0;
}

bool
column_is_primary_key(const Columns *columns, int column)
{
	return primary_key_width(columns, column) == 1;
}

/* Such a word alone, after an underscore, or as the last hump of a name like osmId. */
static bool
is_named_like_key(const char *name)
{
	static const char *const words[] = {"id",  "gid", "fid",   "oid",      "uid",  "uuid",
	                                    "key", "pk",  "rowid", "objectid", "osmid"};
	const char *word = name + strlen(name);

	while (word > name && word[-1] != '_' && word[-1] != ' ' &&
	       !(isupper((unsigned char) word[0]) && islower((unsigned char) word[-1])))
		word--;
	for (size_t i = 0; i < lengthof(words); i++)
		if (pg_strcasecmp(word, words[i]) == 0)
			return true;
	return false;
}

bool
column_is_key(const Columns *columns, int column)
{
	return is_named_like_key(plain_column_name(columns, column)) ||
	       primary_key_width(columns, column) > 0 || column_references(columns, column) != NIL;
}

/* A query's own privileges are checked when it runs, whichever columns we then use. */
bool
column_is_readable(const Columns *columns, int column)
{
	return !OidIsValid(columns->table) ||
	       pg_class_aclcheck(columns->table, GetUserId(), ACL_SELECT) == ACLCHECK_OK ||
	       pg_attribute_aclcheck(columns->table, (AttrNumber) (column + 1), GetUserId(),
	                             ACL_SELECT) == ACLCHECK_OK;
}
