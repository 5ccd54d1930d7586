/* The host interface in a backend. Memory comes from the current run's context. */
#include "pg/server.h"

#include "miscadmin.h"

#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

#define SMALL_BLOCK_BYTES 1024
#define MEMORY_WAIT_MICROSECONDS 1000

static void reject_memory(const char *detail) __attribute__((noreturn));

static void
reject_memory(const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
	        errmsg("ssfm needs more memory than ssfm.memory_limit (%d kB)", memory_limit_kb),
	        detail != NULL ? errdetail("%s", detail) : 0,
	        errhint("A superuser can raise ssfm.memory_limit."));
}

static int64
limit_bytes(void)
{
	return (int64) memory_limit_kb * 1024;
}

void
check_memory_limit(int64 bytes)
{
	if (bytes > limit_bytes())
		reject_memory(NULL);
}

void
run_out_of_memory(void)
{
	Run *run = current_run;

	run->is_out_of_memory = true;
	reject_memory(run->explain_memory != NULL ? run->explain_memory(run->memory_subject) : NULL);
}

/* Counts all that the run holds, so plain palloc is caught too, at the next poll. */
static int64
held_bytes(const Run *run)
{
	return (int64) MemoryContextMemAllocated(run->context, true) - run->arena.untouched_bytes +
	       run->charged_bytes + (run->loan != NULL ? (int64) dsm_segment_map_length(run->loan) : 0);
}

int64
run_room(void)
{
	return limit_bytes() - held_bytes(current_run) + arena_idle_bytes(&current_run->arena);
}

/* Of the whole call, if this run had so many more. It tells any other processes. */
static int64
call_bytes(Run *run, int64 more_bytes)
{
	int64 bytes = held_bytes(run) + more_bytes;

	if (run->pool == NULL)
		return bytes;

	int64 change = bytes - run->pooled_bytes;

	run->pooled_bytes = bytes;
	return (int64) pg_atomic_add_fetch_u64(&run->pool->bytes, change);
}

/*
 * Workers give up at their next poll past the limit. Once all have, the leader keeps later ones
 * from starting, and has as much as it would have had alone.
 */
static int64
wait_for_memory(Run *run, int64 more_bytes)
{
	int64 bytes;

	while ((bytes = call_bytes(run, more_bytes)) > limit_bytes() && run->pool != NULL &&
	       !run->is_worker && (bytes > run->pooled_bytes || run->loan != NULL))
	{
		CHECK_FOR_INTERRUPTS();
		if (bytes > run->pooled_bytes)
		{
			pg_usleep(MEMORY_WAIT_MICROSECONDS);
			continue;
		}
		pg_atomic_exchange_u32(&run->pool->is_over, true);
		run_end_loan(run);
	}
	return bytes;
}

static void
account_for(int64 more_bytes)
{
	Run *run = current_run;
	int64 bytes = call_bytes(run, more_bytes);

	if (bytes > limit_bytes())
	{
		arena_trim(&run->arena);
		bytes = wait_for_memory(run, more_bytes);
	}
	if (bytes > limit_bytes())
		run_out_of_memory();
	run->peak_bytes = Max(run->peak_bytes, bytes);
}

void *
host_resize(void *pointer, size_t count, size_t size)
{
	size_t bytes;

	if (__builtin_mul_overflow(count, size, &bytes) || bytes > MaxAllocHugeSize / 2)
		run_out_of_memory();

	/* The next poll is soon enough to count a small block. */
	if (bytes < SMALL_BLOCK_BYTES)
		return arena_resize(&current_run->arena, pointer, bytes);
	account_for(arena_growth(&current_run->arena, pointer, bytes));
	pointer = arena_resize(&current_run->arena, pointer, bytes);
	account_for(0);
	return pointer;
}

void
host_free(void *pointer)
{
	if (pointer != NULL)
		arena_free(&current_run->arena, pointer);
}

void
host_charge(int64_t bytes)
{
	account_for(bytes);
	current_run->charged_bytes += bytes;
}

void
host_fail(const char *message)
{
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("%s", message));
}

void
host_check_interrupts(void)
{
	CHECK_FOR_INTERRUPTS();
	account_for(0);
	run_check_time();
	if (progress_interval_ms > 0 && !current_run->is_worker)
		run_report_progress();
}

void
host_progress(const char *phase, double share_done, const Value *best)
{
	current_run->phase = phase;
	current_run->share_done = share_done;
	current_run->has_best = best != NULL;
	current_run->best_exponent = host_counters.value_exponent;
	if (best != NULL)
		current_run->best = *best;
}

void
host_protect(void (*body)(void *), void (*cleanup)(void *), void *argument)
{
	PG_TRY();
	{
		body(argument);
	}
	PG_FINALLY();
	{
		cleanup(argument);
	}
	PG_END_TRY();
}
