/*
 * What the solvers need from their surroundings: memory, files, failure and polling.
 *
 * The server and the unit tests each implement the first group of functions.
 * Any call here but host_free may leave by a long jump. The host then frees all
 * that it handed out, so solver code has no error paths.
 */
#ifndef SSFM_HOST_H
#define SSFM_HOST_H

#include "base/base.h"

typedef struct HostCounters
{
	int64_t work; /* elementary steps; paces polling, and no solver reads it */
	int64_t next_poll;
	int64_t rounds;
	int64_t oracle_calls;
	int64_t constraint_calls;
	bool is_late;       /* the time for a split is up, so its search must end as soon as it can */
	int value_exponent; /* whole values in progress reports are in units of 10 to this power */
} HostCounters;

extern HostCounters host_counters;

/* Like realloc, `pointer` may be NULL. Never returns NULL. */
extern void *host_resize(void *pointer, size_t count, size_t size);
extern void host_free(void *pointer);

/* Counts memory that a library allocates itself; a negative amount gives it back. */
extern void host_charge(int64_t bytes);

/* Reports that the input is beyond a limit of the implementation. */
extern void host_fail(const char *message) __attribute__((noreturn));

/* Gives the host its chance to cancel the run or to report progress. */
extern void host_check_interrupts(void);

/* `best` is the least value so far, or NULL. */
extern void host_progress(const char *phase, double share_done, const Value *best);

/* Runs `body`, then `cleanup`, even if `body` leaves by a long jump. */
extern void host_protect(void (*body)(void *), void (*cleanup)(void *), void *argument);

/* A temporary file. It is written from start to end, and may be read anywhere. */
typedef struct HostFile HostFile;

extern HostFile *host_file_create(void);
extern void host_file_write(HostFile *file, int64_t offset, const void *data, size_t size);
extern void host_file_read(HostFile *file, int64_t offset, void *data, size_t size);
extern void host_file_close(HostFile *file);

/* The rest is built on the above, in host.c. */

extern void host_poll(void);
extern void *host_zeroed(size_t count, size_t size);
extern void *host_copy(const void *source, size_t count, size_t size);
extern void *host_copy_to(void *block, const void *source, size_t bytes);

/* What host_grow adds to a full array of this size, at least. */
extern size_t host_growth(size_t bytes);

extern void *host_grow(void *pointer, size_t *capacity, size_t needed, size_t size)
	__attribute__((returns_nonnull));

/* Every loop whose length grows with the input reports its steps here. It changes no result. */
static inline void
host_tick(int64_t steps)
{
	host_counters.work += steps;
	if (__builtin_expect(host_counters.work >= host_counters.next_poll, 0))
		host_poll();
}

/* host_tick for loops too tight to count each step. */
static inline void
host_tick_at(size_t index)
{
	if (__builtin_expect((index & 4095) == 4095, 0))
		host_tick(4096);
}

/* The steps that a search has taken, by its own count, which its budgets are measured in. */
typedef struct Effort
{
	int64_t spent;
} Effort;

static inline void
effort_spend(Effort *effort, int64_t steps)
{
	effort->spent += steps;
	host_tick(steps);
}

static inline bool
effort_is_past(const Effort *effort, int64_t deadline)
{
	return effort->spent >= deadline || host_counters.is_late;
}

#define NEW_ARRAY(type, count) ((type *) host_resize(NULL, (count), sizeof(type)))
#define NEW_ZEROED(type, count) ((type *) host_zeroed((count), sizeof(type)))
#define RESERVE(array, capacity, needed)                                                           \
	((array) == NULL || (size_t) (needed) > (capacity)                                             \
	     ? (void) ((array) = host_grow((array), &(capacity), (needed), sizeof(*(array))))          \
	     : (void) 0)

#endif
