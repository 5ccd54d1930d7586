/* The test is postgres_fdw's own for what it ships: built in, and immutable. */
#include "pg/server.h"

#include "catalog/namespace.h"
#include "catalog/pg_proc.h"
#include "nodes/nodeFuncs.h"
#include "tcop/pquery.h"
#include "utils/float.h"
#include "utils/regproc.h"

#include "pg/query/portable.h"

/* It sets these for each connection, and reads each query through a cursor named c1, c2 and so on.
 */
bool
is_serving_postgres_fdw(void)
{
	const char *cursor = ActivePortal != NULL ? ActivePortal->name : "";

	return strcmp(namespace_search_path, "pg_catalog") == 0 && extra_float_digits == 3 &&
	       cursor[0] == 'c' && cursor[1] != '\0' &&
	       cursor[1 + strspn(cursor + 1, "0123456789")] == '\0';
}

static bool
found(Unportable *result, const Node *node, const char *what)
{
	*result = (Unportable){what, exprLocation(node)};
	return true;
}

static bool
is_built_in_name(List *name)
{
	List *qualified = list_make2(makeString("pg_catalog"), llast(name));

	return (list_length(name) == 1 || equal(name, qualified)) &&
	       FuncnameGetCandidates(qualified, -1, NIL, false, false, false, true) != NULL;
}

static bool
has_unportable_name(Node *node, void *result)
{
	if (node == NULL)
		return false;
	if (IsA(node, RangeVar))
		return found(result, node, psprintf("table \"%s\"", ((RangeVar *) node)->relname));
	if (IsA(node, FuncCall) && !is_built_in_name(((FuncCall *) node)->funcname))
		return found(result, node,
		             psprintf("function %s()", NameListToString(((FuncCall *) node)->funcname)));
	return raw_expression_tree_walker(node, has_unportable_name, result);
}

Unportable
find_unportable_name(Node *raw)
{
	Unportable result = {0};

	has_unportable_name(raw, &result);
	return result;
}

static bool
is_built_in(Oid object)
{
	return object < FirstNormalObjectId;
}

static Oid
element_or_self(Oid type)
{
	return type_is_array(type) ? get_element_type(type) : type;
}

bool
type_prints_portably(Oid type)
{
	Oid output;
	bool is_varlena;

	getTypeOutputInfo(element_or_self(type), &output, &is_varlena);
	return func_volatile(output) == PROVOLATILE_IMMUTABLE;
}

static bool
is_unportable_function(Oid function, void *culprit)
{
	*(Oid *) culprit = function;
	return !is_built_in(function) || func_volatile(function) != PROVOLATILE_IMMUTABLE;
}

/* A literal of such a type is read by the settings too, even where it is only the bound. */
static bool
has_unportable_type(const Node *node)
{
	if (!IsA(node, Var) && !IsA(node, Const) && !IsA(node, FuncExpr) && !IsA(node, OpExpr) &&
	    !IsA(node, RelabelType) && !IsA(node, CoerceToDomain))
		return false;

	Oid type = exprType(node);

	return !is_built_in(type) ||
	       (get_typtype(type) != TYPTYPE_PSEUDO && !type_prints_portably(type));
}

static bool
has_unportable_part(Node *node, void *result)
{
	Oid function;

	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, has_unportable_part, result, 0);
	if (check_functions_in_node(node, is_unportable_function, &function))
		return found(result, node, psprintf("function %s", format_procedure(function)));
	if (IsA(node, SQLValueFunction))
		return found(result, node, "the current time, user or database");
	if (IsA(node, OpExpr) && !is_built_in(((OpExpr *) node)->opno))
		return found(result, node,
		             psprintf("operator %s", format_operator(((OpExpr *) node)->opno)));
	if (IsA(node, CollateExpr) && !is_built_in(((CollateExpr *) node)->collOid))
		return found(result, node, "a collation that is not built in");
	if (has_unportable_type(node))
		return found(result, node, psprintf("type %s", format_type_be(exprType(node))));
	return expression_tree_walker(node, has_unportable_part, result);
}

Unportable
find_unportable_part(Node *expression)
{
	Unportable result = {0};

	has_unportable_part(expression, &result);
	return result;
}
