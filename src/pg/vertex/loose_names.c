/* In an expression, a name may be that of a vertex's or a part's column but for case or spaces. */
#include "pg/server.h"

#include "nodes/makefuncs.h"
#include "parser/parse_relation.h"

#include "pg/vertex/vertices.h"

Node *
column_reference(ParseState *parser, int column, int levels_up, int location)
{
	const ParseState *owner = parser;

	for (int level = 0; level < levels_up; level++)
		owner = owner->parentParseState;

	const ParseNamespaceItem *item = linitial(owner->p_namespace);
	const ParseNamespaceColumn *found = &item->p_nscolumns[column];
	Var *reference = makeVar((int) found->p_varno, found->p_varattno, found->p_vartype,
	                         found->p_vartypmod, found->p_varcollid, levels_up);

	reference->location = location;
	markVarForSelectPriv(parser, reference);
	return (Node *) reference;
}

static Node *
resolve(ParseState *parser, const ColumnRef *reference, int levels_up)
{
	const Columns *columns = &((const Vertices *) parser->p_ref_hook_state)->columns;
	Node *name = llast(reference->fields);
	int column = IsA(name, String) ? find_column(columns, strVal(name)) : NO_COLUMN;

	if (column == NO_COLUMN)
		return NULL;
	note_column(columns, column, strVal(name));
	return column_reference(parser, column, levels_up, reference->location);
}

/* It goes ahead of SQL, which would read part.count as count(part). */
static Node *
resolve_qualified(ParseState *parser, ColumnRef *reference)
{
	const Vertices *vertices = parser->p_ref_hook_state;
	int levels_up;

	if (list_length(reference->fields) != 2 ||
	    refnameNamespaceItem(parser, NULL, strVal(linitial(reference->fields)), reference->location,
	                         &levels_up) != linitial(vertices->parser->p_namespace))
		return NULL;
	return resolve(parser, reference, levels_up);
}

static bool
is_own_subquery(const ParseState *parser)
{
	const ParseNamespaceItem *item =
		parser->p_namespace != NIL ? linitial(parser->p_namespace) : NULL;

	return item != NULL && parser->parentParseState->parentParseState == NULL &&
	       strcmp(item->p_names->aliasname, OWN_SUBQUERY_ALIAS) == 0;
}

/* In the caller's subquery, a bare name that SQL does not find may be meant for its own table. */
static Node *
resolve_bare(ParseState *parser, ColumnRef *reference, Node *resolved)
{
	Attribute *attribute = ((const Vertices *) parser->p_ref_hook_state)->analyzed;
	Node *name = linitial(reference->fields);

	if (resolved != NULL || list_length(reference->fields) != 1)
		return NULL;
	if (attribute != NULL && attribute->moved != NULL && IsA(name, String) &&
	    strcmp(strVal(name), MOVED_COLUMN) == 0)
	{
		attribute->uses_moved = true;
		return copyObject(attribute->moved);
	}
	if (parser->parentParseState == NULL)
		return resolve(parser, reference, 0);
	return is_own_subquery(parser) ? resolve(parser, reference, 1) : NULL;
}

/* A subquery's parser inherits the hooks. */
void
resolve_names_loosely(ParseState *parser)
{
	parser->p_pre_columnref_hook = resolve_qualified;
	parser->p_post_columnref_hook = resolve_bare;
}
