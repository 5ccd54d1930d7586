/* Turns the rows of `edges` into an edge list, and rejects the bad ones by name. */
#ifndef SSFM_EDGE_READER_H
#define SSFM_EDGE_READER_H

#include "pg/input/edge_list.h"
#include "pg/input/edge_source.h"

extern void edge_source_read(const EdgeSource *edges, EdgeList *list);

extern char *describe_edge(const Ids *ids, int source, int target);

/* NULL, or text of nothing but spaces. A row is skipped if its ends and weight are all blank. */
extern bool field_is_blank(const Field *field, const Datum *values, const bool *nulls);

/* edge_checks.c: notices about data that is legal, and often a mistake. */

extern void mention_blank_rows(const char *argument_name, int64 count);

/* Only if the list holds all the edges. `edges` is NULL for the aggregate. */
extern void mention_mirrored_edges(const EdgeSource *edges, const EdgeList *list);

/*
 * For edges that come in batches: a hash of the rows less one of their reverses. The total is 0 if
 * they are mirrored, and otherwise once in 2^64. `keys` stand for the ids, and may be NULL.
 */
extern uint64 mirror_imbalance(const Weighted *edges, const uint64 *keys);
extern void report_mirrored_edges(const EdgeSource *edges);

/* The rest is shared by edge_reader.c and hyperedge_reader.c. */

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

/* Returns false, and counts the row, if it is blank. */
extern bool reader_wants_row(EdgeReader *reader, const Datum *values, const bool *nulls);

extern void reader_read_ends(const EdgeReader *reader, const Datum *values, const bool *nulls,
                             int *ends);
extern int reader_read_label(const EdgeReader *reader, const Datum *values, const bool *nulls);

/* `other_end` may be -1. */
extern void reject_null_end(const Ids *ids, const char *what, int other_end)
	__attribute__((noreturn));

extern void read_hyperedges(EdgeReader *rows);

#endif
