/* Sorts any number of arcs into a file, and adds up parallel ones. */
#ifndef SSFM_ARC_SORTER_H
#define SSFM_ARC_SORTER_H

#include "base/store/arc_file.h"

typedef struct ArcSorter
{
	int n;
	bool in_memory;
	int head_bits;
	int block_arcs;
	int fan_in;  /* the most runs that are merged at once */
	Keyed *keys; /* of the next run; an item is an index in `weights` */
	Weight *weights;
	int count;
	int capacity;
	ArcFile **runs; /* the longest first */
	int nruns;
	size_t run_capacity;
	int64_t nwritten;
} ArcSorter;

/* It takes about half of the room. */
extern ArcSorter arc_sorter_create(int n, Room room);

extern void arc_sorter_write_run(ArcSorter *sorter);

/* The weight is positive. */
static inline void
arc_sorter_add(ArcSorter *sorter, int tail, int head, Weight weight)
{
	if (sorter->count == sorter->capacity)
		arc_sorter_write_run(sorter);
	sorter->keys[sorter->count] = (Keyed){arc_key(sorter->head_bits, tail, head), sorter->count};
	sorter->weights[sorter->count++] = weight;
}

/* Frees the sorter. The file has whole rows, and does not depend on the order of the arcs. */
extern ArcFile *arc_sorter_finish(ArcSorter *sorter);

#endif
