/* The vertices that an answer may hold, and expressions over their columns. */
#ifndef SSFM_VERTICES_H
#define SSFM_VERTICES_H

#include "base/number/edge_stream.h"
#include "pg/table/columns.h"
#include "pg/vertex/attributes.h"

typedef struct Vertices
{
	Argument argument; /* its text is NULL if the endpoints are the vertices */
	const char *noun;  /* what a row is */
	ParseState *parser;
	Columns columns;
	Node *id;
	IdType id_type; /* of a listed id column */
	Ids *ids;       /* the vertices are its first `count` numbers */
	int count;
	const EdgeStream *edges; /* that give them their degrees, once read; or NULL */
	int max_count;           /* reading stops with an error past this many */
	List *attributes;
	List *constants; /* see vertices_constant */
	int nclasses;    /* the most entries of an attribute that is of pairs; or 0 */
	bool offers_moved;
	Attribute *analyzed; /* the one in hand */
} Vertices;

#define MOVED_COLUMN "moved"

/* `text` may be NULL. `references` holds the Origins that the edges' foreign keys point to. */
extern Vertices *vertices_open(const char *text, List *references);

/* The rows of `parts` are read in the same way. Expressions know that table by this name. */
#define PARTS_ALIAS "part"
extern Vertices *vertices_open_parts(const char *text, List *references);

/*
 * Stands for the constant in an attribute's raw tree. Its value may be set until the rows are read.
 */
extern Node *vertices_constant(Vertices *vertices, Const *constant);

/* The Origins that the attribute's foreign keys point to, if it is a plain column. */
extern List *vertices_references(const Vertices *vertices, const Attribute *attribute);

static inline bool
vertices_are_listed(const Vertices *vertices)
{
	return vertices->argument.text != NULL;
}

/* Whether expressions know their table by that name. */
extern bool vertices_are_named(const Vertices *vertices, const char *name);

extern Attribute *vertices_want(Vertices *vertices, const Argument *argument, Node *raw,
                                const char *role, Attribute *filter);

/*
 * Adds listed vertices to `ids`, which must be empty; or else takes those in `ids`. Then
 * evaluates.
 */
extern void vertices_read(Vertices *vertices, Ids *ids);

/* Numbers the vertices afresh in id order, in a new dictionary. */
extern void vertices_sort(Vertices *vertices);

/* loose_names.c */

/* For a parser whose hooks' state is the Vertices. */
extern void resolve_names_loosely(ParseState *parser);

/* A column of the first table of the parser, or of one that encloses it. */
extern Node *column_reference(ParseState *parser, int column, int levels_up, int location);

/* vertex_key.c: the column that holds the ids. */
extern int find_vertex_key(const Columns *columns, List *references);

#endif
