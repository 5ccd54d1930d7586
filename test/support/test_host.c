/* The host interface on malloc. Like the server's, it frees everything after a failure. */
#include <setjmp.h>
#include <stdlib.h>

#include "support/harness.h"

typedef struct Block
{
	struct Block *previous;
	struct Block *next;
} Block;

int64_t files_created;
int64_t files_open;

static Block blocks = {&blocks, &blocks};
static int64_t nblocks;
static jmp_buf *handler;
static Fault armed_fault;
static int64_t countdown; /* to the fault; 0 if none is armed */
static int64_t most_work = INT64_MAX;

void
host_fail(const char *message)
{
	if (handler == NULL)
		check_failed(message, __FILE__, __LINE__);
	longjmp(*handler, 1);
}

static void
pass(Fault fault)
{
	if (countdown > 0 && armed_fault == fault && --countdown == 0)
		host_fail("injected fault");
}

static Block *
unlinked(void *pointer)
{
	Block *block = (Block *) pointer - 1;

	block->previous->next = block->next;
	block->next->previous = block->previous;
	nblocks--;
	return block;
}

void *
host_resize(void *pointer, size_t count, size_t size)
{
	pass(FAULT_ALLOCATION);

	Block *block =
		realloc(pointer != NULL ? unlinked(pointer) : NULL, sizeof(Block) + count * size);

	CHECK(block != NULL);
	*block = (Block){&blocks, blocks.next};
	blocks.next = block->next->previous = block;
	nblocks++;
	return block + 1;
}

void
host_free(void *pointer)
{
	if (pointer != NULL)
		free(unlinked(pointer));
}

void
host_charge(int64_t bytes)
{
	if (bytes > 0)
		pass(FAULT_ALLOCATION);
}

struct HostFile
{
	char *bytes;
	size_t size;
	size_t capacity;
};

HostFile *
host_file_create(void)
{
	files_created++;
	files_open++;
	return NEW_ZEROED(HostFile, 1);
}

void
host_file_write(HostFile *file, int64_t offset, const void *data, size_t size)
{
	CHECK((size_t) offset == file->size);
	RESERVE(file->bytes, file->capacity, file->size + size);
	memcpy(file->bytes + offset, data, size);
	file->size += size;
}

void
host_file_read(HostFile *file, int64_t offset, void *data, size_t size)
{
	CHECK(offset + size <= file->size);
	memcpy(data, file->bytes + offset, size);
}

void
host_file_close(HostFile *file)
{
	files_open--;
	host_free(file->bytes);
	host_free(file);
}

void
host_check_interrupts(void)
{
	host_counters.work += extra_ticks;
	host_counters.next_poll += extra_ticks;
	/* While a cancel is armed, every tick is a poll. */
	if (countdown > 0 && armed_fault == FAULT_CANCEL)
		host_counters.next_poll = 0;
	pass(FAULT_CANCEL);
	if (host_counters.work > most_work)
		host_fail("too much work");
}

void
host_progress(const char *phase, double share_done, const Value *best)
{
	CHECK(share_done >= 0 && share_done <= 1);
}

static bool
fails(void (*body)(void *), void *argument)
{
	jmp_buf *outer = handler;
	jmp_buf here;

	if (setjmp(here) != 0)
	{
		handler = outer;
		return true;
	}
	handler = &here;
	body(argument);
	handler = outer;
	return false;
}

void
host_protect(void (*body)(void *), void (*cleanup)(void *), void *argument)
{
	bool failed = fails(body, argument);

	cleanup(argument);
	if (failed)
		host_fail("failure in a protected call");
}

static void
call_test(void *test)
{
	((Test *) test)->run();
}

bool
run_with_fault(void (*body)(void), Fault fault, int64_t nth)
{
	Test test = {.run = body};

	armed_fault = fault;
	countdown = nth;
	host_counters = (HostCounters){0};

	bool failed = fails(call_test, &test);

	CHECK(failed == (countdown == 0));
	countdown = 0;
	return failed;
}

int64_t
work_of(void (*body)(void *), void *argument, int64_t most)
{
	host_counters = (HostCounters){0};
	most_work = most;
	fails(body, argument);
	most_work = INT64_MAX;
	return host_counters.work;
}

int64_t
live_allocations(void)
{
	return nblocks;
}

void
release_all(void)
{
	for (Block *block = blocks.next, *next; block != &blocks; block = next)
	{
		next = block->next;
		free(block);
	}
	blocks = (Block){&blocks, &blocks};
	nblocks = files_open = 0;
}
