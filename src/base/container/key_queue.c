/*
 * For a small cap, a stack for each key, which makes each step O(1). An entry is not
 * removed when its key rises; it is skipped when it surfaces. For any other cap, a heap.
 */
#include "base/container/key_queue.h"

#define HEAP_KEY Weight
#include "base/container/heap_template.h"

/* Past this cap, walking down the empty stacks costs more than a heap does. */
#define MAX_STACKS 256

typedef struct Stack
{
	int *items;
	size_t count;
	size_t capacity;
} Stack;

struct KeyQueue
{
	Weight cap;
	Stack *stacks; /* by key, or NULL */
	int top;       /* no higher stack has an entry */
	Heap heap;
};

KeyQueue *
key_queue_create(int nitems, Weight cap)
{
	KeyQueue queue = {.cap = cap};

	if (cap <= LESSER(MAX_STACKS, nitems / 8))
		queue.stacks = NEW_ZEROED(Stack, cap);
	else
		queue.heap = heap_create(nitems);
	return host_copy(&queue, 1, sizeof(queue));
}

void
key_queue_destroy(KeyQueue *queue)
{
	for (Weight key = 0; queue->stacks != NULL && key < queue->cap; key++)
		host_free(queue->stacks[(int) key].items);
	host_free(queue->stacks);
	heap_destroy(&queue->heap);
	host_free(queue);
}

void
key_queue_update(KeyQueue *queue, const int *items, int count, const Weight *keys)
{
	for (int i = 0; i < count; i++)
	{
		Weight key = keys[items[i]];

		host_tick_at(i);
		if (key >= queue->cap)
			continue;
		if (queue->stacks == NULL)
		{
			heap_raise(&queue->heap, items[i], key);
			continue;
		}

		Stack *stack = &queue->stacks[(int) key];

		RESERVE(stack->items, stack->capacity, stack->count + 1);
		stack->items[stack->count++] = items[i];
		queue->top = GREATER(queue->top, (int) key);
	}
}

int
key_queue_pop(KeyQueue *queue, const Weight *keys)
{
	while (queue->heap.count > 0)
	{
		int item = heap_pop(&queue->heap);

		if (keys[item] < queue->cap)
			return item;
	}
	for (; queue->top > 0; queue->top--)
	{
		Stack *stack = &queue->stacks[queue->top];

		while (stack->count > 0)
		{
			int item = stack->items[--stack->count];

			host_tick_at(stack->count);
			if (keys[item] < queue->cap)
				return item;
		}
	}
	return -1;
}
