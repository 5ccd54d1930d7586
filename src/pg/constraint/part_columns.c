/*
 * A condition p becomes ARRAY(SELECT p FROM unnest(rows) AS part (...)), where `rows` is a constant
 * with the columns that p uses. So the query for the parts runs once, and p may hold subqueries.
 * The columns get names of our own, so that in region = part.region the first is still the
 * vertex's.
 */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"

#include "pg/constraint/part_columns.h"

typedef struct PartRows
{
	Attribute *rows; /* over the parts */
	Const *array;
	RangeFunction *scan;
} PartRows;

static bool
collect_part_columns(Node *node, void *found)
{
	if (node == NULL)
		return false;
	if (!IsA(node, ColumnRef))
		return raw_expression_tree_walker(node, collect_part_columns, found);

	const List *fields = ((ColumnRef *) node)->fields;

	if (list_length(fields) == 2 && IsA(lsecond(fields), String) &&
	    strcmp(strVal(linitial(fields)), "part") == 0)
		*(List **) found = list_append_unique_ptr(*(List **) found, node);
	return false;
}

Node *
find_part_column(Node *raw)
{
	List *found = NIL;

	collect_part_columns(raw, &found);
	return found != NIL ? linitial(found) : NULL;
}

static char *
own_name(int column)
{
	return psprintf("part's column %d", column + 1);
}

static Node *
array_of(Node *raw, RangeFunction *scan)
{
	SubLink *array = makeNode(SubLink);
	SelectStmt *select = makeNode(SelectStmt);
	ResTarget *target = makeNode(ResTarget);

	target->val = raw;
	target->location = array->location = exprLocation(raw);
	select->targetList = list_make1(target);
	select->fromClause = list_make1(scan);
	array->subLinkType = ARRAY_SUBLINK;
	array->subselect = (Node *) select;
	return (Node *) array;
}

Node *
condition_for_each_part(SetConstraint *constraint, Node *raw)
{
	PartRows *rows = palloc(sizeof(PartRows));
	RowExpr *row = makeNode(RowExpr);
	List *references = NIL;
	ListCell *cell;

	collect_part_columns(raw, &references);
	row->location = exprLocation(raw);
	foreach (cell, references)
	{
		ColumnRef *reference = lfirst(cell);

		row->args = lappend(row->args, copyObject(reference));
		lsecond(reference->fields) = makeString(own_name(foreach_current_index(cell)));
	}
	*rows = (PartRows){vertices_want(constraint->parts, &constraint->argument, (Node *) row,
	                                 "the argument of every()", NULL),
	                   makeNullConst(RECORDARRAYOID, -1, InvalidOid), makeNode(RangeFunction)};

	FuncCall *unnest = makeFuncCall(
		list_make2(makeString("pg_catalog"), makeString("unnest")),
		list_make1(vertices_constant(constraint->vertices, rows->array)), COERCE_EXPLICIT_CALL, -1);

	rows->scan->functions = list_make1(list_make2(unnest, NIL));
	rows->scan->alias = makeAlias("part", NIL);
	constraint->part_rows = lappend(constraint->part_rows, rows);
	return array_of(raw, rows->scan);
}

static void
bind_rows(const PartRows *rows)
{
	ListCell *cell;

	foreach (cell, castNode(RowExpr, rows->rows->expression)->args)
		rows->scan->coldeflist =
			lappend(rows->scan->coldeflist,
		            makeColumnDef(own_name(foreach_current_index(cell)), exprType(lfirst(cell)),
		                          exprTypmod(lfirst(cell)), exprCollation(lfirst(cell))));
	rows->array->constisnull = false;
	rows->array->constvalue = PointerGetDatum(construct_array(
		rows->rows->values, rows->rows->count, RECORDOID, -1, false, TYPALIGN_DOUBLE));
}

void
constraint_bind_parts(const SetConstraint *constraint)
{
	ListCell *cell;

	foreach (cell, constraint->part_rows)
		bind_rows(lfirst(cell));
}
