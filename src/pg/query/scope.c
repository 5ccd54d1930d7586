/*
 * SQL takes the nearest table of a name. So wherever a subquery's own is in sight, it hides the
 * outer one from all that lies below, and the search goes no deeper.
 */
#include "pg/server.h"

#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_target.h"

#include "pg/query/scope.h"

typedef struct Search
{
	const char *table;
	List *found;
} Search;

static bool search_node(Node *node, void *context);

static bool
is_named(const Alias *alias, const char *otherwise, const Search *search)
{
	return strcmp(alias != NULL ? alias->aliasname : otherwise, search->table) == 0;
}

static bool search_from_item(Node *item, bool is_hidden_laterally, Search *search);

/* The condition sees both sides and no other item. An alias hides both from the rest. */
static bool
search_join(const JoinExpr *join, bool is_hidden_laterally, Search *search)
{
	bool in_left = search_from_item(join->larg, is_hidden_laterally, search);
	bool in_right = search_from_item(join->rarg, is_hidden_laterally || in_left, search);

	if (!in_left && !in_right)
		search_node(join->quals, search);
	if (join->alias != NULL)
		return is_named(join->alias, "", search);
	return in_left || in_right || is_named(join->join_using_alias, "", search);
}

/* Returns whether the item brings the name into sight. Only lateral items see those before them. */
static bool
search_from_item(Node *item, bool is_hidden_laterally, Search *search)
{
	check_stack_depth();
	if (IsA(item, RangeVar))
		return is_named(((RangeVar *) item)->alias, ((RangeVar *) item)->relname, search);
	if (IsA(item, JoinExpr))
		return search_join((JoinExpr *) item, is_hidden_laterally, search);
	if (IsA(item, RangeTableSample))
	{
		search_node(item, search);
		return search_from_item(((RangeTableSample *) item)->relation, false, search);
	}
	if (!is_hidden_laterally || (IsA(item, RangeSubselect) && !((RangeSubselect *) item)->lateral))
		search_node(item, search);
	if (IsA(item, RangeSubselect))
		return is_named(((RangeSubselect *) item)->alias, "", search);
	if (IsA(item, RangeFunction))
		return is_named(((RangeFunction *) item)->alias,
		                FigureColname(linitial(linitial(((RangeFunction *) item)->functions))),
		                search);
	return is_named(IsA(item, RangeTableFunc) ? ((RangeTableFunc *) item)->alias
	                                          : json_table_alias(item),
	                "", search);
}

/* The queries of WITH do not see the FROM list that follows them. */
static void
search_select(const SelectStmt *select, Search *search)
{
	SelectStmt rest = *select;
	bool is_hidden = false;
	ListCell *cell;

	search_node((Node *) select->withClause, search);
	foreach (cell, select->fromClause)
		is_hidden |= search_from_item(lfirst(cell), is_hidden, search);
	rest.withClause = NULL;
	rest.fromClause = NIL;
	if (!is_hidden)
		raw_expression_tree_walker((Node *) &rest, search_node, search);
}

static bool
search_node(Node *node, void *context)
{
	Search *search = context;

	if (node == NULL)
		return false;
	if (IsA(node, SelectStmt))
		search_select((SelectStmt *) node, search);
	else if (IsA(node, ColumnRef))
	{
		const List *fields = ((ColumnRef *) node)->fields;

		if (list_length(fields) == 2 && IsA(lsecond(fields), String) &&
		    strcmp(strVal(linitial(fields)), search->table) == 0)
			search->found = list_append_unique_ptr(search->found, node);
	}
	else
		raw_expression_tree_walker(node, search_node, context);
	return false;
}

List *
outer_references(Node *raw, const char *table)
{
	Search search = {table};

	search_node(raw, &search);
	return search.found;
}
