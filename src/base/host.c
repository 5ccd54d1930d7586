/* Helpers that every host shares. */
#include "base/host.h"

#define STEPS_PER_POLL 32768

/*
 * Touching fresh pages is slow, so large blocks are written in pieces between polls. An array
 * that will be filled at random is best zeroed first, or its first steps touch every page.
 */
#define PIECE_BYTES ((size_t) 1 << 20)

HostCounters host_counters;

void
host_poll(void)
{
	host_counters.next_poll = host_counters.work + STEPS_PER_POLL;
	host_check_interrupts();
}

void *
host_zeroed(size_t count, size_t size)
{
	char *block = host_resize(NULL, count, size);
	size_t bytes = count * size;

	for (size_t done = 0; done < bytes; done += PIECE_BYTES)
	{
		if (done > 0)
			host_poll();
		memset(block + done, 0, LESSER(PIECE_BYTES, bytes - done));
	}
	return block;
}

void *
host_copy_to(void *block, const void *source, size_t bytes)
{
	for (size_t done = 0; done < bytes; done += PIECE_BYTES)
	{
		if (done > 0)
			host_poll();
		memcpy((char *) block + done, (const char *) source + done,
		       LESSER(PIECE_BYTES, bytes - done));
	}
	return block;
}

void *
host_copy(const void *source, size_t count, size_t size)
{
	return host_copy_to(host_resize(NULL, count, size), source, count * size);
}

/* Large arrays grow by a quarter, since their spare room counts against the memory limit. */
size_t
host_growth(size_t bytes)
{
	return bytes < 4 * PIECE_BYTES ? bytes : bytes / 4;
}

void *
host_grow(void *pointer, size_t *capacity, size_t needed, size_t size)
{
	size_t step = host_growth(*capacity * size) / size + 16;
	size_t grown = GREATER(needed, *capacity + step);

	pointer = host_resize(pointer, grown, size);
	*capacity = grown;
	return pointer;
}
