/* A graph's arcs in packed blocks, sorted by tail and then by head. */
#ifndef SSFM_ARC_FILE_H
#define SSFM_ARC_FILE_H

#include "base/graph/graph.h"
#include "base/store/block_file.h"

/* One block, as it is written or read. All zero is empty. */
typedef struct ArcBlock
{
	int count;
	int *tails;
	Arc *arcs;
	size_t capacity;
	BlockBuffer buffer;
} ArcBlock;

typedef struct ArcFile
{
	BlockFile blocks;
	int n;
	int head_bits; /* in a key, which has the tail above them */
	int64_t narcs;
	int block_arcs;
	bool has_whole_rows; /* each vertex's arcs are in one block, which may make that larger */

	ArcBlock pending;
} ArcFile;

static inline int
head_bits_for(int n)
{
	return 32 - __builtin_clz((unsigned) n | 1);
}

static inline uint64_t
arc_key(int head_bits, int tail, int head)
{
	return (uint64_t) tail << head_bits | (uint64_t) head;
}

extern ArcFile *arc_file_create(int n, bool in_memory, int block_arcs, bool has_whole_rows);

/* In a file with whole rows, they are no more than the vertices. */
static inline int
arc_file_blocks(const ArcFile *file)
{
	return (int) file->blocks.nblocks;
}

/* No key is less than the last. Equal ones add up. */
extern void arc_file_append(ArcFile *file, uint64_t key, Weight weight);

/* Ends the writing, and returns the file. */
extern ArcFile *arc_file_finish(ArcFile *file);

extern void arc_file_read(const ArcFile *file, int64_t index, ArcBlock *block);
extern void arc_block_free(ArcBlock *block);
extern void arc_file_close(ArcFile *file);

/* One pass over a file with whole rows. A row is the arcs of one vertex, if it has any. */
typedef struct RowReader
{
	int vertex;
	const Arc *arcs;
	int count;

	const ArcFile *file;
	uint64_t seed;
	bool shuffles;
	int *blocks; /* in the order of reading */
	int nread;
	ArcBlock block;
	int *starts; /* of its rows, and one more */
	size_t capacity;
	int *left; /* the rows that are still to come, with the next one last */
	int nleft;
} RowReader;

extern RowReader rows_in_order(const ArcFile *file);

/* The blocks come at random, and so do the rows of each. The seed decides how. */
extern RowReader rows_at_random(const ArcFile *file, uint64_t seed);

/* Moves to the next row. If there is none, it frees the reader. */
extern bool rows_next(RowReader *rows);

/* Frees one that has not reached its end. */
extern void rows_stop(RowReader *rows);

#endif
