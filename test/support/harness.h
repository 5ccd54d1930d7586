/* Checks, and a host without a server, for the tests of the core. */
#ifndef SSFM_TEST_HARNESS_H
#define SSFM_TEST_HARNESS_H

#include "base/container/random.h"
#include "base/host.h"

typedef struct Test
{
	const char *name;
	void (*run)(void);
} Test;

/* Each list ends with a NULL name. */
extern const Test number_tests[];
extern const Test cut_tests[];
extern const Test true_cut_tests[];
extern const Test growth_tests[];
extern const Test connect_tests[];
extern const Test tree_tests[];
extern const Test flow_tests[];
extern const Test bottleneck_tests[];
extern const Test partition_tests[];
extern const Test quality_tests[];
extern const Test engine_tests[];
extern const Test corridor_tests[];
extern const Test team_tests[];
extern const Test sketch_tests[];
extern const Test spread_tests[];
extern const Test moves_tests[];
extern const Test store_tests[];
extern const Test thin_tests[];
extern const Test objective_tests[];
extern const Test oracle_tests[];
extern const Test calls_tests[];
extern const Test fault_tests[];

/* The case in hand. A failed check prints its number. */
extern int current_case;
extern uint64_t test_seed;

/* What each poll adds to the work counter, as further cancel points would. */
extern int64_t extra_ticks;

/* Frees all that the last case allocated, and seeds the next. */
extern void start_case(int number);

/* How many of a long run of cases to try: a fifth, or all under scripts/test --all. */
extern int some_of(int count);

static inline int
roll(int limit)
{
	return random_below(&test_seed, limit);
}

extern void check_failed(const char *condition, const char *file, int line)
	__attribute__((noreturn));

#define CHECK(condition) ((condition) ? (void) 0 : check_failed(#condition, __FILE__, __LINE__))

typedef enum Fault
{
	FAULT_ALLOCATION,
	FAULT_CANCEL
} Fault;

/* Runs `body`, failing its nth allocation or poll. Returns whether that one was reached. */
extern bool run_with_fault(void (*body)(void), Fault fault, int64_t nth);

/* Runs `body`, and returns its work, or stops it soon after `most`. */
extern int64_t work_of(void (*body)(void *), void *argument, int64_t most);

extern int64_t files_created;
extern int64_t files_open;

extern int64_t live_allocations(void);
extern void release_all(void);

#endif
