/* The measures, and what stands in the call of each. A new one is a line here. */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"

#include "pg/constraint/pair_operands.h"
#include "pg/constraint/part_columns.h"
#include "pg/constraint/vocabulary.h"
#include "pg/goal/syntax.h"

static void reject_call(const SetConstraint *terms, const ParsedMeasure *measure, const Node *place)
	__attribute__((noreturn));

static void
reject_call(const SetConstraint *terms, const ParsedMeasure *measure, const Node *place)
{
	clause_reject(terms, place, ERRCODE_SYNTAX_ERROR,
	              psprintf("%s() is not used this way", measure->syntax->name),
	              psprintf("Write %s.", measure->syntax->usage));
}

/* No FILTER, DISTINCT or the like, and so many arguments. */
static void
require_plain_call(const SetConstraint *terms, const ParsedMeasure *measure, int least, int most,
                   bool takes_window)
{
	const FuncCall *call = measure->call;

	if (list_length(call->args) < least || list_length(call->args) > most ||
	    call->agg_order != NIL || call->agg_filter != NULL || call->agg_star ||
	    call->agg_distinct || call->func_variadic || (call->over != NULL && !takes_window) ||
	    (call->args != NIL && IsA(linitial(call->args), NamedArgExpr)))
		reject_call(terms, measure, (const Node *) call);
}

static void
parse_crossing(SetConstraint *terms, ParsedMeasure *measure)
{
	require_plain_call(terms, measure, 0, 0, true);
	measure->kind = QUANTITY_CROSSING;
	measure->window = parse_window(terms, measure->call);
}

static void
parse_total(SetConstraint *terms, ParsedMeasure *measure)
{
	if (measure->call->agg_distinct || measure->call->over != NULL)
		reject_call(terms, measure, (Node *) measure->call);
	measure->term = constraint_parse_total(terms, (Node *) measure->call);
}

static void
want_rates(SetConstraint *terms, const ParsedMeasure *measure)
{
	ListCell *cell;

	foreach (cell, measure->rates)
	{
		Multiplier *rate = lfirst(cell);
		const Node *column = find_part_column(rate->raw);

		if (column == NULL && IsA(rate->raw, ColumnRef))
			clause_reject(terms, rate->raw, ERRCODE_UNDEFINED_COLUMN,
			              "only a column of the parts may stand here",
			              "Write it as in part.price.");
		if (column == NULL)
			continue;
		require_table_of_parts(terms, column);
		rate->by_part = vertices_want(terms->parts, &terms->argument, rate->raw,
		                              rate->divides ? "the divisor" : "the factor", NULL);
	}
}

static void
parse_parts_used(SetConstraint *terms, ParsedMeasure *measure)
{
	require_plain_call(terms, measure, 0, 1, true);
	measure->window = parse_window(terms, measure->call);
	if (measure->call->args != NIL)
		measure->rates = list_make1(
			host_copy(&(Multiplier){linitial(measure->call->args)}, 1, sizeof(Multiplier)));
	want_rates(terms, measure);
}

/* People write one to keep a division from being an integer one, which here it never is. */
static Node *
without_cast(Node *node)
{
	const TypeName *type = IsA(node, TypeCast) ? ((TypeCast *) node)->typeName : NULL;
	const char *name = type != NULL && type->typmods == NIL && type->arrayBounds == NIL
	                       ? strVal(llast(type->names))
	                       : "";

	return strcmp(name, "numeric") == 0 || strcmp(name, "float8") == 0 ? ((TypeCast *) node)->arg
	                                                                   : NULL;
}

static void
parse_over_parts(SetConstraint *terms, ParsedMeasure *measure)
{
	require_plain_call(terms, measure, 1, 1, false);

	Node *inner = linitial(measure->call->args);

	for (Node *next; (next = take_multiplier(inner, &measure->rates)) != NULL ||
	                 (next = without_cast(inner)) != NULL;)
		inner = next;

	const char *name = call_name(inner);

	if (strcmp(name, "value") == 0)
	{
		ParsedMeasure value = {measure->syntax, (FuncCall *) inner};

		parse_crossing(terms, &value);
		measure->kind = QUANTITY_VALUE;
		measure->window = value.window;
	}
	else if ((strcmp(name, "sum") == 0 || strcmp(name, "count") == 0 ||
	          strcmp(name, "volume") == 0) &&
	         !((FuncCall *) inner)->agg_distinct)
		measure->term = constraint_parse_total(terms, inner);
	else
		reject_call(terms, measure, inner);
	want_rates(terms, measure);
}

/* Its quantity is that of count(DISTINCT e). */
static void
parse_splits(SetConstraint *terms, ParsedMeasure *measure)
{
	FuncCall *count = copyObject(measure->call);

	require_plain_call(terms, measure, 1, 1, true);
	count->funcname = list_make1(makeString("count"));
	count->agg_distinct = true;
	measure->term = constraint_parse_total(terms, (Node *) count);
	measure->term->operands[0]->role = "the argument of splits()";
}

static void
parse_scatter(SetConstraint *terms, ParsedMeasure *measure)
{
	ListCell *cell;

	require_plain_call(terms, measure, 1, FUNC_MAX_ARGS, false);
	measure->kind = QUANTITY_SCATTER;
	foreach (cell, measure->call->args)
	{
		const NamedArgExpr *named = IsA(lfirst(cell), NamedArgExpr) ? lfirst(cell) : NULL;
		Node *raw = named != NULL ? (Node *) named->arg : lfirst(cell);

		if (measure->weight != NULL || (named != NULL && strcmp(named->name, "weight") != 0))
			reject_call(terms, measure, lfirst(cell));
		constraint_count_term(terms, raw);
		constraint_refuse_part_columns(terms, raw);

		Attribute *own = vertices_want(
			terms->vertices, &terms->argument, raw,
			named != NULL ? "the weight of scatter()" : "the argument of scatter()", NULL);

		own->has_no_filter = true;
		if (named != NULL)
			measure->weight = own;
		else
			measure->coordinates = lappend(measure->coordinates, own);
	}
}

static void
parse_modularity(SetConstraint *terms, ParsedMeasure *measure)
{
	require_plain_call(terms, measure, 0, 1, false);
	measure->kind = QUANTITY_MODULARITY;
}

/* Those that no term of "subject_to" begins with. */
static bool
is_whole_measure(const Node *node)
{
	const char *name = call_name(node);

	return is_measure(node) && strcmp(name, "sum") != 0 && strcmp(name, "count") != 0;
}

/* Returns the side that is a measure of the whole split, with the limits on it; or NULL. */
static Node *
take_limits(Node *node, Comparand *floor, Comparand *ceiling)
{
	const A_Expr *comparison = (const A_Expr *) node;
	const char *name = operator_name(node);

	if (IsA(node, A_Expr) && comparison->kind == AEXPR_BETWEEN &&
	    is_whole_measure(comparison->lexpr))
	{
		floor->raw = linitial((List *) comparison->rexpr);
		ceiling->raw = lsecond((List *) comparison->rexpr);
		return comparison->lexpr;
	}
	if (name[0] == '\0' || strchr("<=>", name[0]) == NULL ||
	    (name[1] != '\0' && (name[0] == '=' || strcmp(name + 1, "=") != 0)) ||
	    (!is_whole_measure(comparison->lexpr) && !is_whole_measure(comparison->rexpr)))
		return NULL;

	bool mirrored = !is_whole_measure(comparison->lexpr);
	Comparand limit = {mirrored ? comparison->lexpr : comparison->rexpr,
	                   name[0] != '=' && name[1] == '\0'};

	if (name[0] == '=' || (name[0] == '<') != mirrored)
		*ceiling = limit;
	if (name[0] == '=' || (name[0] == '>') != mirrored)
		*floor = limit;
	return mirrored ? comparison->rexpr : comparison->lexpr;
}

static void
parse_excess(SetConstraint *terms, ParsedMeasure *measure)
{
	require_plain_call(terms, measure, 1, 1, false);

	Node *term = linitial(measure->call->args);
	Comparand limits[2] = {0};
	Node *inner = take_limits(term, &limits[0], &limits[1]);

	if (inner == NULL)
	{
		measure->term = IsA(term, A_Expr) && mentions_aggregate(term)
		                    ? constraint_parse_term(terms, term)
		                    : NULL;

		ClauseBuilder kind = measure->term != NULL ? measure->term->syntax->build : NULL;

		if (kind != build_sum && kind != build_distinct && kind != build_count_per)
			reject_call(terms, measure, term);
		return;
	}
	for (int i = 0; i < 2; i++)
		if (limits[i].raw != NULL &&
		    (mentions_measure(limits[i].raw) || find_part_column(limits[i].raw) != NULL))
			reject_call(terms, measure, limits[i].raw);
	if (strcmp(call_name(inner), "excess") == 0)
		reject_call(terms, measure, inner);
	*measure = *parse_measure_call(terms, inner);
	measure->floor = limits[0];
	measure->ceiling = limits[1];
}

#define OVER_PARTS                                                                                 \
	", where x is a part's count(*), sum(e), volume() or value(), perhaps times or over its columns"

static const MeasureSyntax measures[] = {
	{"value", "value()", &total_measure, parse_crossing, METRIC_VALUE},
	{"cut", "cut()", &total_measure, parse_crossing, METRIC_CUT},
	{"fanout", "fanout()", &total_measure, parse_crossing, METRIC_FANOUT},
	{"sum", "sum(e)", &total_measure, parse_total},
	{"count", "count(*)", &total_measure, parse_total},
	{"parts_used", "parts_used() or parts_used(e)", &parts_used_measure, parse_parts_used},
	{"max", "max(x)" OVER_PARTS, &max_measure, parse_over_parts},
	{"min", "min(x)" OVER_PARTS, &min_measure, parse_over_parts},
	{"variance", "variance(x)" OVER_PARTS, &variance_measure, parse_over_parts},
	{"excess",
     "excess(t), where t bounds a count, a sum, a volume, distinct values or count_per(), or compares another measure with a constant",
     &excess_measure, parse_excess},
	{"splits", "splits(e)", &splits_measure, parse_splits},
	{"scatter", "scatter(e, ...), perhaps with a last argument weight => w", &scatter_measure,
     parse_scatter},
	{"modularity", "modularity() or modularity(resolution)", &modularity_measure, parse_modularity},
};

static const MeasureSyntax *
measure_named(const char *name)
{
	for (size_t i = 0; i < lengthof(measures); i++)
		if (strcmp(measures[i].name, name) == 0)
			return &measures[i];
	return NULL;
}

/* "" unless it is a name alone. */
static const char *
word_of(const Node *node)
{
	const List *fields = IsA(node, ColumnRef) ? ((const ColumnRef *) node)->fields : NIL;

	return list_length(fields) == 1 && IsA(linitial(fields), String) ? strVal(linitial(fields))
	                                                                 : "";
}

bool
is_measure(const Node *node)
{
	const MeasureSyntax *word = measure_named(word_of(node));

	return measure_named(call_name(node)) != NULL ||
	       (word != NULL && word->parse == parse_crossing);
}

static bool
finds_measure(Node *node, void *context)
{
	if (node == NULL || IsA(node, SubLink))
		return false;
	return is_measure(node) ||
	       (strcmp(call_name(node), "volume") == 0 && ((FuncCall *) node)->args == NIL) ||
	       raw_expression_tree_walker(node, finds_measure, context);
}

bool
mentions_measure(Node *node)
{
	return finds_measure(node, NULL);
}

Node *
take_multiplier(Node *node, List **multipliers)
{
	const A_Expr *product = (const A_Expr *) node;
	bool divides = strcmp(operator_name(node), "/") == 0;

	if ((!divides && strcmp(operator_name(node), "*") != 0) ||
	    list_length(*multipliers) >= MAX_TERMS)
		return NULL;

	bool is_left = mentions_measure(product->lexpr);

	if (is_left == mentions_measure(product->rexpr) || (divides && !is_left))
		return NULL;
	*multipliers =
		lappend(list_copy(*multipliers),
	            host_copy(&(Multiplier){is_left ? product->rexpr : product->lexpr, divides}, 1,
	                      sizeof(Multiplier)));
	return is_left ? product->lexpr : product->rexpr;
}

static void reject_unknown(const SetConstraint *terms, Node *node) __attribute__((noreturn));

static void
reject_unknown(const SetConstraint *terms, Node *node)
{
	StringInfoData hint;

	initStringInfo(&hint);
	appendStringInfoString(
		&hint,
		"A goal adds and subtracts measures, each with an optional constant factor. They are");
	for (size_t i = 0; i < lengthof(measures); i++)
		appendStringInfo(&hint, "%s %.*s", i > 0 ? "," : "",
		                 (int) strcspn(measures[i].usage, ")") + 1, measures[i].usage);
	appendStringInfoChar(&hint, '.');
	if (IsA(node, FuncCall))
		clause_reject(
			terms, node, ERRCODE_UNDEFINED_FUNCTION,
			psprintf("%s() is not a measure", strVal(llast(((FuncCall *) node)->funcname))),
			hint.data);
	clause_reject(terms, node, ERRCODE_INVALID_PARAMETER_VALUE,
	              word_of(node)[0] != '\0' ? psprintf("there is no objective \"%s\"", word_of(node))
	                                       : "this is not a measure",
	              hint.data);
}

ParsedMeasure *
parse_measure_call(SetConstraint *terms, Node *node)
{
	if (!is_measure(node))
		reject_unknown(terms, node);
	if (!IsA(node, FuncCall))
		node = (Node *) makeFuncCall(((ColumnRef *) node)->fields, NIL, COERCE_EXPLICIT_CALL,
		                             exprLocation(node));

	ParsedMeasure *measure = palloc(sizeof(ParsedMeasure));

	*measure = (ParsedMeasure){measure_named(call_name(node)), (FuncCall *) node};
	measure->syntax->parse(terms, measure);
	return measure;
}
