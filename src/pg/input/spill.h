/* A graph's edges as they were read, packed in chunks. */
#ifndef SSFM_SPILL_H
#define SSFM_SPILL_H

#include "base/number/edge_stream.h"
#include "base/store/block_file.h"

#define SPILL_CHUNK_EDGES 2048

/* The most, unless its weight is large. */
#define SPILL_BYTES_AN_EDGE (2 * sizeof(int) + sizeof(int64) + sizeof(int16))

/* All zero has no edges yet, and will put them in a temporary file. */
typedef struct Spill
{
	BlockFile chunks;
	int64 nedges;
	bool has_weights;
	int64 nlarge; /* as in a DecimalList */
	int64 nlong;  /* weights of over 37 digits, which stay in memory */
	BlockBuffer buffer;
	Weighted chunk; /* the arrays for one */
	Weighted batch; /* what those hold, once it is read */
} Spill;

extern void spill_write(Spill *spill, const Weighted *edges);
extern const Weighted *spill_read(Spill *spill, int64 index);
extern void spill_close(Spill *spill);

#endif
