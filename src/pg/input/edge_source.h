/* The `edges` argument: its shape, and which columns hold what. */
#ifndef SSFM_EDGE_SOURCE_H
#define SSFM_EDGE_SOURCE_H

#include "pg/id/id_type.h"
#include "pg/table/source.h"

typedef enum EdgeShape
{
	SHAPE_GRAPH,
	SHAPE_MEMBERS, /* a row a hyperedge */
	SHAPE_PINS     /* a row a pin */
} EdgeShape;

typedef enum EdgeUse
{
	EDGES_PLAIN,
	EDGES_WITH_LABELS,
	EDGES_AS_LENGTHS,
	EDGES_AS_ARCS, /* with labels; see arc_reader.h */
	EDGES_WITHOUT_WEIGHTS
} EdgeUse;

/* A field that the shape does not use has index NO_COLUMN. */
typedef struct EdgeSource
{
	Source *source;
	EdgeShape shape;
	EdgeUse use;
	IdType id_type;
	Field ends[2]; /* source and target; or members; or vertex and edge */
	Field weight;
	Field reverse_cost;
	bool pgrouting; /* then `weight` is the cost, or for arcs the capacity */
	Field label;
	int max_vertices; /* reading stops with an error past this many */
} EdgeSource;

extern EdgeSource *edge_source_open(const char *argument_name, const char *text, EdgeUse use);

/* For a graph whose rows are an aggregate's arguments. It has no `source`. */
extern EdgeSource edge_source_of_fields(Field source, Field target, Field weight);

/* The Origins that the vertices' columns reference. */
extern List *edge_source_references(const EdgeSource *edges);

/* Raises an error, naming the function, if the edges are a hypergraph. */
extern void edge_source_require_graph(const EdgeSource *edges, const char *function);

/* edge_ends.c */

/* Finds a graph's source and target, whatever their names, or raises an error. */
extern void find_graph_ends(const Source *source, int *ends);

/* For a hint: a quoted query that gives the columns their usual names. `weight` may be none. */
extern char *renaming_query(const Columns *columns, const int *ends, const char *const *roles,
                            int weight);

/* Whether it is unread so far, no key, and of a type that a weight can have. */
extern bool could_be_weight(const Source *source, int column);

#endif
