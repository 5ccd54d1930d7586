/*
 * The test starts from postgres_fdw's own for what it ships: built in, immutable, and with no
 * collation but a foreign column's. Text that is parsed on the shard needs more, since some
 * settings change the parse, and some output functions read settings despite their label.
 */
#include "pg/server.h"

#include "catalog/namespace.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_proc.h"
#include "common/string.h"
#include "mb/pg_wchar.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "tcop/pquery.h"
#include "utils/float.h"
#include "utils/fmgroids.h"
#include "utils/regproc.h"

#include "pg/query/portable.h"

/*
 * It sets these for each connection, and reads each query through a cursor named c1, c2 and so on.
 */
bool
is_serving_postgres_fdw(void)
{
	const char *cursor = ActivePortal != NULL ? ActivePortal->name : "";

	return strcmp(namespace_search_path, "pg_catalog") == 0 && extra_float_digits == 3 &&
	       cursor[0] == 'c' && cursor[1] != '\0' &&
	       cursor[1 + strspn(cursor + 1, "0123456789")] == '\0';
}

/* postgres_fdw asks for the coordinator's encoding. */
Portability
portability_for(Oid id_collation)
{
	return (Portability){id_collation == DEFAULT_COLLATION_OID,
	                     is_serving_postgres_fdw() &&
	                         pg_get_client_encoding() != GetDatabaseEncoding()};
}

typedef struct Inspection
{
	const char *text;
	const Portability *portability;
	Unportable result;
} Inspection;

static bool
found(Inspection *inspection, const Node *node, const char *what)
{
	inspection->result = (Unportable){what, exprLocation(node)};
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
is_null_literal(const Node *node)
{
	return node != NULL && IsA(node, A_Const) && ((const A_Const *) node)->isnull;
}

/* Under transform_null_equals, it means IS NULL. */
static bool
is_equality_with_null(const Node *node)
{
	const A_Expr *test = (const A_Expr *) node;

	return IsA(node, A_Expr) && test->kind == AEXPR_OP &&
	       strcmp(strVal(llast(test->name)), "=") == 0 &&
	       (is_null_literal(test->lexpr) || is_null_literal(test->rexpr));
}

/* Without standard_conforming_strings, a backslash there is an escape. */
static bool
is_plain_string_with_backslash(const Node *node, const char *text)
{
	if (!IsA(node, A_Const) || exprLocation(node) < 0 || text[exprLocation(node)] != '\'')
		return false;

	const char *quote = text + exprLocation(node);

	while (*quote == '\'' && quote[1 + strcspn(quote + 1, "'\\")] == '\'')
		quote += 2 + strcspn(quote + 1, "'");
	return *quote == '\'';
}

static bool
has_unportable_syntax(Node *node, void *context)
{
	Inspection *inspection = context;

	if (node == NULL)
		return false;
	if (IsA(node, RangeVar))
		return found(inspection, node, psprintf("table \"%s\"", ((RangeVar *) node)->relname));
	if (IsA(node, FuncCall) && !is_built_in_name(((FuncCall *) node)->funcname))
		return found(inspection, node,
		             psprintf("function %s()", NameListToString(((FuncCall *) node)->funcname)));
	if (is_equality_with_null(node))
		return found(inspection, node, "\"= NULL\"");
	if (is_plain_string_with_backslash(node, inspection->text))
		return found(inspection, node, "a backslash outside an E'...' string");
	return raw_expression_tree_walker(node, has_unportable_syntax, context);
}

Unportable
find_unportable_syntax(Node *raw, const char *text)
{
	Inspection inspection = {.text = text};

	has_unportable_syntax(raw, &inspection);
	return inspection.result;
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

static bool
has_immutable_output(Oid type)
{
	Oid output;
	bool is_varlena;

	getTypeOutputInfo(element_or_self(type), &output, &is_varlena);
	return func_volatile(output) == PROVOLATILE_IMMUTABLE;
}

/* Floats are always printed in full. */
bool
ids_print_portably(Oid type)
{
	return has_immutable_output(type) && element_or_self(type) != BYTEAOID;
}

/* Their output functions read bytea_output or extra_float_digits. */
static bool
prints_by_settings(Oid type)
{
	return type == BYTEAOID || type == FLOAT4OID || type == FLOAT8OID ||
	       TypeCategory(type) == TYPCATEGORY_GEOMETRIC;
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
	       (get_typtype(type) != TYPTYPE_PSEUDO && !has_immutable_output(type));
}

/* A database's collation is deterministic, so it changes nothing in the functions listed. */
static bool
may_read_collation(Oid function, void *context)
{
	static const char *const blind[] = {"texteq",         "textne",
	                                    "bpchareq",       "bpcharne",
	                                    "textlike",       "textnlike",
	                                    "like_escape",    "starts_with",
	                                    "textcat",        "concat",
	                                    "length",         "char_length",
	                                    "octet_length",   "left",
	                                    "right",          "substr",
	                                    "substring",      "position",
	                                    "strpos",         "replace",
	                                    "translate",      "reverse",
	                                    "repeat",         "btrim",
	                                    "ltrim",          "rtrim",
	                                    "lpad",           "rpad",
	                                    "split_part",     "string_to_array",
	                                    "ascii",          "md5",
	                                    "hashtext",       "hashtextextended",
	                                    "text",           "varchar",
	                                    "bpchar",         "array_eq",
	                                    "array_ne",       "arraycontains",
	                                    "arraycontained", "arrayoverlap",
	                                    "array_position", "array_cat",
	                                    "array_append",   "cardinality",
	                                    "unnest",         "count"};
	const char *name = get_func_name(function);

	for (size_t i = 0; i < lengthof(blind); i++)
		if (strcmp(name, blind[i]) == 0)
			return false;
	return true;
}

static bool
orders_default_collation(List *targets)
{
	ListCell *cell;

	foreach (cell, targets)
	{
		const TargetEntry *entry = lfirst(cell);

		if (entry->ressortgroupref != 0 &&
		    exprCollation((Node *) entry->expr) == DEFAULT_COLLATION_OID)
			return true;
	}
	return false;
}

static bool
reads_default_collation(Node *node)
{
	const Query *query = (const Query *) node;

	if (IsA(node, Query))
		return (query->sortClause != NIL || query->hasWindowFuncs) &&
		       orders_default_collation(query->targetList);
	if (IsA(node, RowCompareExpr))
		return list_member_oid(((RowCompareExpr *) node)->inputcollids, DEFAULT_COLLATION_OID);
	if (IsA(node, Aggref) && ((Aggref *) node)->aggorder != NIL)
		return orders_default_collation(((Aggref *) node)->args);
	/* A row's fields keep their own collations. */
	if (IsA(node, OpExpr) && exprType(linitial(((OpExpr *) node)->args)) == RECORDOID)
		return true;
	return exprInputCollation(node) == DEFAULT_COLLATION_OID &&
	       (IsA(node, MinMaxExpr) || check_functions_in_node(node, may_read_collation, NULL));
}

static char *
constant_text(const Const *constant)
{
	Oid output;
	bool is_varlena;

	getTypeOutputInfo(constant->consttype, &output, &is_varlena);
	return constant->constisnull ? "" : OidOutputFunctionCall(output, constant->constvalue);
}

static bool
makes_any_character(Oid function, void *context)
{
	return function == F_CHR || function == F_UNISTR;
}

static bool
may_leave_ascii(Node *node)
{
	if (IsA(node, CoerceViaIO))
		return exprType(node) == JSONOID || exprType(node) == JSONBOID;
	return IsA(node, Const) ? !pg_is_ascii(constant_text((Const *) node))
	                        : check_functions_in_node(node, makes_any_character, NULL);
}

/* NULL if the node itself is portable. */
static const char *
fault_of(Node *node, const Portability *portability)
{
	Oid function;

	if (check_functions_in_node(node, is_unportable_function, &function))
		return psprintf("function %s", format_procedure(function));
	if (IsA(node, SQLValueFunction))
		return "the current time, user or database";
	if (IsA(node, OpExpr) && !is_built_in(((OpExpr *) node)->opno))
		return psprintf("operator %s", format_operator(((OpExpr *) node)->opno));
	if (IsA(node, CollateExpr) && !is_built_in(((CollateExpr *) node)->collOid))
		return "a collation that is not built in";
	if (has_unportable_type(node))
		return psprintf("type %s", format_type_be(exprType(node)));
	if (IsA(node, XmlExpr))
		return "XML";
	if (IsA(node, CoerceViaIO) &&
	    prints_by_settings(exprType((Node *) ((CoerceViaIO *) node)->arg)))
		return psprintf("the text of type %s",
		                format_type_be(exprType((Node *) ((CoerceViaIO *) node)->arg)));
	/* Without array_nulls, it is a string. */
	if (IsA(node, Const) && type_is_array(exprType(node)) &&
	    strcasestr(constant_text((Const *) node), "null") != NULL)
		return "NULL in an array literal";
	if (!portability->trusts_default_collation && reads_default_collation(node))
		return "the database's default collation";
	if (portability->encodings_differ && may_leave_ascii(node))
		return "text beyond ASCII in another encoding";
	return NULL;
}

static bool
has_unportable_part(Node *node, void *context)
{
	Inspection *inspection = context;
	const char *fault = node != NULL ? fault_of(node, inspection->portability) : NULL;

	if (fault != NULL)
		return found(inspection, node, fault);
	if (node != NULL && IsA(node, Query))
		return query_tree_walker((Query *) node, has_unportable_part, context, 0);
	return expression_tree_walker(node, has_unportable_part, context);
}

Unportable
find_unportable_part(Node *expression, const Portability *portability)
{
	Inspection inspection = {.portability = portability};

	has_unportable_part(expression, &inspection);
	return inspection.result;
}
