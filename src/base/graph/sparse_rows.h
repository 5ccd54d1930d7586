/* A short list of weighted entries for each vertex. */
#ifndef SSFM_SPARSE_ROWS_H
#define SSFM_SPARSE_ROWS_H

#include "base/container/sort.h"
#include "base/graph/graph.h"

/* All zero is no lists. */
typedef struct SparseRows
{
	int *first; /* the entries of v are first[v] up to first[v + 1] */
	Arc *entries;
} SparseRows;

static inline int
row_length(const SparseRows *rows, int vertex)
{
	return rows->first != NULL && vertex >= 0 ? rows->first[vertex + 1] - rows->first[vertex] : 0;
}

static inline const Arc *
next_entry(const SparseRows *rows, int vertex, const Arc *entry)
{
	if (rows->first == NULL || vertex < 0)
		return NULL;
	entry = entry != NULL ? entry + 1 : rows->entries + rows->first[vertex];
	return entry < rows->entries + rows->first[vertex + 1] ? entry : NULL;
}

/* A negative vertex has none. */
#define foreach_entry(entry, rows, vertex)                                                         \
	for (const Arc *(entry) = next_entry(rows, vertex, NULL); (entry) != NULL;                     \
	     (entry) = next_entry(rows, vertex, entry))

/* For each head under `nheads`, the vertices that have it. */
static inline Buckets
rows_by_head(const SparseRows *rows, int n, int nheads)
{
	Buckets vertices = {NEW_ZEROED(int, (size_t) nheads + 1)};

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		foreach_entry (entry, rows, v)
			vertices.first[entry->head]++;
	}
	vertices.items = NEW_ARRAY(int, counts_to_ends(vertices.first, nheads));
	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		foreach_entry (entry, rows, v)
			vertices.items[--vertices.first[entry->head]] = v;
	}
	return vertices;
}

static inline void
sparse_rows_free(SparseRows *rows)
{
	host_free(rows->first);
	host_free(rows->entries);
}

#endif
