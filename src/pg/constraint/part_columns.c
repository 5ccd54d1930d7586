/*
 * An expression p becomes ARRAY(SELECT p FROM unnest(rows) AS own (...)), where `rows` is a
 * constant with the columns that p uses. So the query for the parts runs once, and p may hold
 * subqueries. The table and its columns get names of our own, so that they hide none of the
 * vertex's, as in region = part.region.
 */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_target.h"

#include "pg/constraint/part_columns.h"
#include "pg/query/scope.h"

#define OWN_PREFIX "part's column "

typedef struct PartRows
{
	Attribute *rows; /* over the parts */
	Const *array;
	RangeFunction *scan;
	PairOperand *pair; /* or NULL */
} PartRows;

Node *
find_part_column(Node *raw)
{
	List *found = outer_references(raw, PARTS_ALIAS);

	return found != NIL ? linitial(found) : NULL;
}

static char *
own_name(int column)
{
	return psprintf(OWN_PREFIX "%d", column + 1);
}

/* NULL unless it is a name of ours. */
static char *
original_name(const char *name, List *originals)
{
	if (strncmp(name, OWN_PREFIX, strlen(OWN_PREFIX)) != 0)
		return NULL;

	long column = strtol(name + strlen(OWN_PREFIX), NULL, 10) - 1;

	return column >= 0 && column < list_length(originals)
	           ? FigureColname(list_nth(originals, (int) column))
	           : NULL;
}

/* A subquery that selects a part's column calls its result by that column's name. */
static bool
restore_result_names(Node *node, void *originals)
{
	ResTarget *target = node != NULL && IsA(node, ResTarget) ? (ResTarget *) node : NULL;

	if (target != NULL && target->name == NULL)
		target->name = original_name(FigureColname(target->val), originals);
	return raw_expression_tree_walker(node, restore_result_names, originals);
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
expression_for_each_part(SetConstraint *constraint, Node *raw, const char *role, PairOperand *pair)
{
	PartRows *rows = palloc(sizeof(PartRows));
	RowExpr *row = makeNode(RowExpr);
	ListCell *cell;

	row->location = exprLocation(raw);
	foreach (cell, outer_references(raw, PARTS_ALIAS))
	{
		ColumnRef *reference = lfirst(cell);

		row->args = lappend(row->args, copyObject(reference));
		reference->fields = list_make2(makeString(OWN_SUBQUERY_ALIAS),
		                               makeString(own_name(foreach_current_index(cell))));
	}
	restore_result_names(raw, row->args);
	*rows = (PartRows){
		pair != NULL && pair->rows != NULL
			? pair->rows
			: vertices_want(constraint->parts, &constraint->argument, (Node *) row, role, NULL),
		makeNullConst(RECORDARRAYOID, -1, InvalidOid), makeNode(RangeFunction), pair};
	if (pair != NULL)
		pair->rows = rows->rows;

	FuncCall *unnest = makeFuncCall(
		list_make2(makeString("pg_catalog"), makeString("unnest")),
		list_make1(vertices_constant(constraint->vertices, rows->array)), COERCE_EXPLICIT_CALL, -1);

	rows->scan->functions = list_make1(list_make2(unnest, NIL));
	rows->scan->alias = makeAlias(OWN_SUBQUERY_ALIAS, NIL);
	constraint->part_rows = lappend(constraint->part_rows, rows);
	return array_of(raw, rows->scan);
}

/* By their bytes, since a type may have no equality, or one that an expression sees through. */
static Datum *
distinct_rows(PairOperand *pair)
{
	const Attribute *rows = pair->rows;
	Ids *images = ids_create((IdType){TEXTOID});
	Datum *distinct = NEW_ARRAY(Datum, rows->count);

	pair->class_of = NEW_ARRAY(int, rows->count);
	for (int part = 0; part < rows->count; part++)
	{
		host_tick(8);
		pair->class_of[part] = ids_add(images, rows->values[part]);
		distinct[pair->class_of[part]] = rows->values[part];
	}
	pair->nclasses = images->count;
	return distinct;
}

static void
bind_rows(const PartRows *rows, Vertices *vertices)
{
	Datum *values = rows->pair != NULL ? distinct_rows(rows->pair) : rows->rows->values;
	int count = rows->pair != NULL ? rows->pair->nclasses : rows->rows->count;
	ListCell *cell;

	foreach (cell, castNode(RowExpr, rows->rows->expression)->args)
		rows->scan->coldeflist =
			lappend(rows->scan->coldeflist,
		            makeColumnDef(own_name(foreach_current_index(cell)), exprType(lfirst(cell)),
		                          exprTypmod(lfirst(cell)), exprCollation(lfirst(cell))));
	rows->array->constisnull = false;
	rows->array->constvalue =
		PointerGetDatum(construct_array(values, count, RECORDOID, -1, false, TYPALIGN_DOUBLE));
	if (rows->pair != NULL)
		vertices->nclasses = Max(vertices->nclasses, count);
}

void
constraint_bind_parts(const SetConstraint *constraint)
{
	ListCell *cell;

	foreach (cell, constraint->part_rows)
		bind_rows(lfirst(cell), constraint->vertices);
}
