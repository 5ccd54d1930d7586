/*
 * A max-heap of vertices. A vertex is pushed again when its gain changes; callers skip stale
 * entries.
 */
#ifndef SSFM_GAIN_QUEUE_H
#define SSFM_GAIN_QUEUE_H

#include "base/host.h"

typedef struct Gain
{
	Weight gain;
	int vertex;
} Gain;

/* All zero is the empty queue. */
typedef struct GainQueue
{
	Gain *entries;
	size_t count;
	size_t capacity;
} GainQueue;

/* Of equal gains the newest tends to come first, which keeps a search in one place. */
static inline void
gain_queue_push(GainQueue *queue, int vertex, Weight gain)
{
	size_t at = queue->count++;

	RESERVE(queue->entries, queue->capacity, queue->count);
	for (; at > 0 && queue->entries[(at - 1) / 2].gain <= gain; at = (at - 1) / 2)
		queue->entries[at] = queue->entries[(at - 1) / 2];
	queue->entries[at] = (Gain){gain, vertex};
}

static inline Gain
gain_queue_pop(GainQueue *queue, Effort *effort)
{
	Gain *entries = queue->entries;
	Gain top = entries[0];
	Gain last = entries[--queue->count];
	size_t at = 0;

	for (size_t child = 1; child < queue->count; at = child, child = 2 * at + 1)
	{
		child += child + 1 < queue->count && entries[child + 1].gain > entries[child].gain;
		if (entries[child].gain < last.gain)
			break;
		entries[at] = entries[child];
	}
	entries[at] = last;
	effort_spend(effort, 4);
	return top;
}

#endif
