/* Finds the tables under a table, and starts queries on one of them. */
#include "pg/server.h"

#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "nodes/makefuncs.h"
#include "parser/parse_relation.h"
#include "utils/rls.h"

#include "pg/table/leaves.h"

List *
table_leaves(Oid table)
{
	List *leaves = NIL;
	ListCell *cell;

	if (check_enable_rls(table, InvalidOid, true) == RLS_ENABLED)
		return NIL;
	foreach (cell, find_all_inheritors(table, AccessShareLock, NULL))
	{
		Oid leaf = lfirst_oid(cell);

		/* The planner leaves out another connection's temporary children too. */
		if (get_rel_relkind(leaf) != RELKIND_PARTITIONED_TABLE &&
		    !isOtherTempNamespace(get_rel_namespace(leaf)))
			leaves = lappend_oid(leaves, leaf);
	}
	return leaves;
}

ParseState *
leaf_parser(Oid leaf)
{
	ParseState *parser = make_parsestate(NULL);
	Relation relation = table_open(leaf, AccessShareLock);

	addNSItemToQuery(
		parser, addRangeTableEntryForRelation(parser, relation, AccessShareLock, NULL, false, true),
		true, false, false);
	table_close(relation, NoLock);
	return parser;
}

Node *
leaf_column(Oid leaf, const char *name)
{
	AttrNumber number = get_attnum(leaf, name);
	Oid type;
	int32 modifier;
	Oid collation;

	get_atttypetypmodcoll(leaf, number, &type, &modifier, &collation);
	return (Node *) makeVar(1, number, type, modifier, collation, 0);
}
