/*
 * An external merge sort. Runs of one length merge as soon as there are enough of them, so few
 * files are open at a time, and each arc is written a logarithmic number of times.
 */
#include "base/store/arc_sorter.h"

#include "base/footprint.h"

/* The least key comes first. */
#define HEAP_KEY uint64_t
#define HEAP_BELOW(a, b) ((a) > (b))
#include "base/container/heap_template.h"

/* A longer run would not be sorted within the processor's caches. */
#define LONGEST_RUN (1 << 20)
#define RUN_BYTES_AN_ARC (2 * sizeof(Keyed) + sizeof(Weight))

/* Larger blocks take fewer seeks. Smaller ones mix the rows better when they come at random. */
#define SMALLEST_BLOCK 128
#define LARGEST_BLOCK 16384
#define BLOCKS_IN_ROOM 256

#define MOST_MERGED 32

/* A run that is being merged. */
typedef struct Cursor
{
	ArcFile *run;
	int64_t nread;
	ArcBlock block;
	int at;
} Cursor;

static int
clamped(int64_t number, int least, int most)
{
	return (int) GREATER(LESSER(number, most), least);
}

ArcSorter
arc_sorter_create(int n, Room room)
{
	int block_arcs =
		clamped(room.bytes / BLOCKS_IN_ROOM / BLOCK_BYTES_AN_ARC, SMALLEST_BLOCK, LARGEST_BLOCK);
	int capacity =
		clamped(room.bytes / 3 / (int64_t) RUN_BYTES_AN_ARC, SMALLEST_BLOCK, LONGEST_RUN);

	return (ArcSorter){
		n,
		room.packs_in_memory,
		head_bits_for(n),
		block_arcs,
		clamped(room.bytes / 4 / (block_arcs * BLOCK_BYTES_AN_ARC + FILE_BUFFER_BYTES), 2,
	            MOST_MERGED),
		NEW_ARRAY(Keyed, capacity),
		NEW_ARRAY(Weight, capacity),
		0,
		capacity};
}

/* Queues the run's next arc, or closes it. */
static inline void
advance(Heap *heap, Cursor *cursors, int index)
{
	Cursor *cursor = &cursors[index];
	ArcBlock *block = &cursor->block;

	if (++cursor->at >= block->count)
	{
		if (cursor->nread == cursor->run->blocks.nblocks)
		{
			arc_block_free(block);
			arc_file_close(cursor->run);
			return;
		}
		arc_file_read(cursor->run, cursor->nread, block);
		block_file_discard(&cursor->run->blocks, cursor->nread++);
		cursor->at = 0;
	}
	heap_raise(
		heap, index,
		arc_key(cursor->run->head_bits, block->tails[cursor->at], block->arcs[cursor->at].head));
}

static void
merge_last_runs(ArcSorter *sorter, int count, bool is_final)
{
	ArcFile *merged = arc_file_create(sorter->n, sorter->in_memory, sorter->block_arcs, is_final);
	Cursor *cursors = NEW_ZEROED(Cursor, count);
	Heap heap = heap_create(count);

	sorter->nruns -= count;
	for (int i = 0; i < count; i++)
	{
		cursors[i].run = sorter->runs[sorter->nruns + i];
		advance(&heap, cursors, i);
	}
	while (heap.count > 0)
	{
		uint64_t key = heap.entries[0].key;
		int index = heap_pop(&heap);

		arc_file_append(merged, key, cursors[index].block.arcs[cursors[index].at].weight);
		advance(&heap, cursors, index);
	}
	sorter->runs[sorter->nruns++] = arc_file_finish(merged);
	heap_destroy(&heap);
	host_free(cursors);
}

static void
add_run(ArcSorter *sorter, bool is_final)
{
	ArcFile *run = arc_file_create(sorter->n, sorter->in_memory, sorter->block_arcs, is_final);

	sort_keyed(sorter->keys, sorter->count);
	for (int i = 0; i < sorter->count; i++)
	{
		host_tick_at(i);
		arc_file_append(run, sorter->keys[i].key, sorter->weights[sorter->keys[i].item]);
	}
	sorter->count = 0;
	RESERVE(sorter->runs, sorter->run_capacity, sorter->nruns + 1);
	sorter->runs[sorter->nruns++] = arc_file_finish(run);
}

void
arc_sorter_write_run(ArcSorter *sorter)
{
	add_run(sorter, false);
	for (int64_t count = ++sorter->nwritten; count % sorter->fan_in == 0; count /= sorter->fan_in)
		merge_last_runs(sorter, sorter->fan_in, false);
}

ArcFile *
arc_sorter_finish(ArcSorter *sorter)
{
	add_run(sorter, sorter->nruns == 0);
	host_free(sorter->keys);
	host_free(sorter->weights);
	while (sorter->nruns > 1)
		merge_last_runs(sorter, LESSER(sorter->nruns, sorter->fan_in),
		                sorter->nruns <= sorter->fan_in);

	ArcFile *file = sorter->runs[0];

	host_free((void *) sorter->runs);
	return file;
}
