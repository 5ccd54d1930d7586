/* Reading one row of `edges`, of any shape. */
#ifndef SSFM_EDGE_ROWS_H
#define SSFM_EDGE_ROWS_H

#include "pg/input/edge_list.h"
#include "pg/input/edge_source.h"

extern char *describe_edge(const Ids *ids, int source, int target);

/* NULL, or text of nothing but spaces. A row is skipped if its ends and weight are all blank. */
extern bool field_is_blank(const Field *field, const Datum *values, const bool *nulls);

typedef struct EdgeReader
{
	const EdgeSource *edges;
	EdgeList *list;
	IdReader ends[2];
	IdReader label;
	int64 nblank;
	int64 ndropped; /* pgRouting rows with no usable cost */
	int64 nuneven;  /* those whose two directions differ */
} EdgeReader;

extern EdgeReader reader_start(const EdgeSource *edges, EdgeList *list);

/* Returns false, and counts the row, if it is blank. */
extern bool reader_wants_row(EdgeReader *reader, const Datum *values, const bool *nulls);

extern void reader_read_ends(const EdgeReader *reader, const Datum *values, const bool *nulls,
                             int *ends);
extern int reader_read_label(const EdgeReader *reader, const Datum *values, const bool *nulls);

/* The undirected weight of a row whose open directions have these one or two costs. */
extern Decimal reader_join_directions(EdgeReader *reader, const Decimal *costs, int count);

/* `other_end` may be -1. */
extern void reject_null_end(const Ids *ids, const char *what, int other_end)
	__attribute__((noreturn));

#endif
