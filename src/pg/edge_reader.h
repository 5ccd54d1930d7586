/* Reads the `edges` argument, in any of its shapes. */
#ifndef SSFM_EDGE_READER_H
#define SSFM_EDGE_READER_H

#include "pg/edge_list.h"
#include "pg/source.h"

typedef enum EdgeShape
{
	SHAPE_GRAPH,
	SHAPE_MEMBERS, /* a row a hyperedge */
	SHAPE_PINS     /* a row a pin */
} EdgeShape;

/* A field that the shape does not use has index NO_COLUMN. */
typedef struct EdgeSource
{
	Source *source;
	EdgeShape shape;
	Oid id_type;
	const char *id_description;
	Field ends[2]; /* source and target; or members; or vertex and edge */
	Field weight;
	Field reverse_cost;
	bool pgrouting; /* then `weight` is the cost */
	Field label;
	int max_vertices; /* reading stops with an error past this many */
} EdgeSource;

typedef enum EdgeOptions
{
	EDGES_PLAIN,
	EDGES_WITH_LABELS,
	EDGES_WITHOUT_WEIGHTS
} EdgeOptions;

extern EdgeSource *edge_source_open(const char *argument_name, const char *text,
                                    EdgeOptions options);
extern void edge_source_read(const EdgeSource *edges, EdgeList *list);

/* Raises an error, naming the function, if the edges are a hypergraph. */
extern void edge_source_require_graph(const EdgeSource *edges, const char *function);

/* Errors about one edge's row. `what` describes the column, and a vertex may be -1. */
extern void reject_null_end(const Ids *ids, const char *what, int other_end)
	__attribute__((noreturn));
extern void reject_weight(const char *what, const char *fault, const char *edge)
	__attribute__((noreturn));
extern char *describe_edge(const Ids *ids, int source, int target);

#endif
