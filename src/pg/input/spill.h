/* A graph's edges in one of the server's temporary files, under temp_file_limit. */
#ifndef SSFM_SPILL_H
#define SSFM_SPILL_H

#include "number/weights.h"

#define SPILL_CHUNK_EDGES 2048

/* All zero has no file yet. An error closes the file along with the transaction. */
typedef struct Spill
{
	struct BufFile *file;
	int64 nchunks;
	int64 nedges;
	bool has_weights;
	int64 nlong;    /* weights of over 37 digits, which stay in memory */
	Weighted chunk; /* a buffer */
} Spill;

extern void spill_write(Spill *spill, const Weighted *edges);

extern void spill_replay(Spill *spill, EdgeVisitor visit, void *context);
extern void spill_close(Spill *spill);

#endif
