/* Edges that can be read again and again, a batch at a time, wherever they are kept. */
#ifndef SSFM_EDGE_STREAM_H
#define SSFM_EDGE_STREAM_H

#include "base/number/weights.h"

typedef struct EdgeStream
{
	int nvertices; /* any other pin is outside */
	int64_t nedges;
	const Weighted *whole; /* if they are all in memory, as a hypergraph's are. Else: */
	const Weighted *(*read)(void *source, int64_t index);
	void *source;
} EdgeStream;

static inline EdgeStream
stream_of(const Weighted *edges)
{
	return (EdgeStream){edges->network.nvertices, edges->network.nedges, edges};
}

/* A pass asks for 0, 1 and so on, until it gets NULL. A batch lasts until the next is asked for. */
static inline const Weighted *
stream_batch(const EdgeStream *stream, int64_t index)
{
	if (stream->whole != NULL)
		return index == 0 ? stream->whole : NULL;
	return stream->read(stream->source, index);
}

static inline bool
stream_is_graph(const EdgeStream *stream)
{
	return stream->whole == NULL || stream->whole->network.first_pin == NULL;
}

/* One pass, an edge at a time. The one in hand is number `edge` of `edges`. */
typedef struct EdgeCursor
{
	const EdgeStream *stream;
	const Weighted *edges;
	int64_t batch;
	int edge;
} EdgeCursor;

/* It stands before the first edge. */
static inline EdgeCursor
stream_start(const EdgeStream *stream)
{
	return (EdgeCursor){stream, stream_batch(stream, 0), 0, -1};
}

static inline bool
stream_next(EdgeCursor *cursor)
{
	while (cursor->edges != NULL && ++cursor->edge >= cursor->edges->network.nedges)
	{
		cursor->edges = stream_batch(cursor->stream, ++cursor->batch);
		cursor->edge = -1;
	}
	return cursor->edges != NULL;
}

#endif
