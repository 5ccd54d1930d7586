/* Turns the rows of `edges` into an edge list, and rejects the bad ones by name. */
#ifndef SSFM_EDGE_READER_H
#define SSFM_EDGE_READER_H

#include "pg/input/edge_rows.h"

extern void edge_source_read(const EdgeSource *edges, EdgeList *list);

/* Its part for a graph, whose rows may come from anywhere. It sends no notice. */
typedef void (*RowScan)(const void *rows, RowHandler handler, void *context);
extern void read_graph(EdgeReader *reader, RowScan scan, const void *rows);

/* edge_checks.c: notices about data that is legal, and often a mistake. */

extern void mention_blank_rows(const char *argument_name, int64 count);

/* Rows that were blank, had no usable cost, or lost their directions. */
extern void mention_odd_rows(const EdgeReader *reader);

/* Only if the list holds all the edges. `edges` is NULL for the aggregate. */
extern void mention_mirrored_edges(const EdgeSource *edges, const EdgeList *list);

/* For those that were spilled. */
extern void mention_mirrored_stream(const EdgeSource *edges, const EdgeStream *stream);

/*
 * For edges that come in batches: a hash of the rows less one of their reverses. The total is 0 if
 * they are mirrored, and otherwise once in 2^64. `keys` stand for the ids, and may be NULL.
 */
extern uint64 mirror_imbalance(const Weighted *edges, const uint64 *keys);
extern void report_mirrored_edges(const EdgeSource *edges);

#endif
