/* One call of an ssfm function: its memory, its clock and its statistics. Calls may nest. */
#ifndef SSFM_RUN_H
#define SSFM_RUN_H

#include "nodes/pg_list.h"
#include "port/atomics.h"
#include "portability/instr_time.h"
#include "storage/dsm.h"

#include "pg/runtime/arena.h"

/*
 * The unused end of a context's last block counts against the memory limit, so blocks stay small.
 */
#define LASTING_CONTEXT_SIZES ALLOCSET_DEFAULT_MINSIZE, ALLOCSET_DEFAULT_INITSIZE, ((Size) 64 << 10)

/* What the runs of a leader and its workers share. */
typedef struct RunPool
{
	pg_atomic_uint64 bytes;   /* that they hold together */
	pg_atomic_uint32 is_over; /* the workers are late */
} RunPool;

typedef struct Run
{
	MemoryContext context; /* current during the call, and deleted after it */
	MemoryContext caller_context;
	MemoryContext row_context; /* for what lasts one row; its user resets it */
	Arena arena;
	int64 charged_bytes; /* held outside `context` */
	int64 peak_bytes;
	RunPool *pool;      /* or NULL */
	int64 pooled_bytes; /* its own share of those */
	dsm_segment *loan;  /* or NULL: what the leader holds, and counts, for its workers alone */
	bool is_worker;
	bool is_out_of_memory;
	char *(*explain_memory)(const void *subject); /* the detail of the limit's error, or NULL */
	const void *memory_subject;
	HostCounters paused_counters; /* while it is not the current run */
	instr_time started;
	double last_notice_ms;
	int time_limit_ms; /* or 0 */

	const char *phase;
	double share_done; /* negative if unknown */
	bool has_best;
	Value best;
	int best_exponent;
	bool real_values; /* else values are in whole units */

	struct ReadTables *read_tables; /* those checked for reloads; NULL before the first */

	List *inferences;     /* not yet reported */
	uint32 *notices_sent; /* by NoticeKind, where several runs share them; else NULL */

	bool solved; /* only then is the call reported by ssfm_last_run */
	int64 nvertices;
	int64 nedges;
	double load_ms;
	double solve_ms;
	HostCounters counters;
} Run;

extern Run *current_run;
extern Run last_solve;

/* Calls `body` in a new run, connected to SPI. What it returns must be in `caller_context`. */
extern Datum run_call(PGFunction body, FunctionCallInfo fcinfo);

/* For an aggregate: a run that lasts as long as `parent`, and is current only while resumed. */
extern Run *run_create(MemoryContext parent);
extern Datum run_resume(Run *run, PGFunction body, FunctionCallInfo fcinfo);

/*
 * For a body that holds nothing but the run's memory, and so needs no subtransaction. Returns false
 * in place of the memory limit's error, and the run is then good only for deleting.
 */
extern bool run_resume_within_limit(Run *run, PGFunction body, FunctionCallInfo fcinfo);

extern void run_start_solving(int64 nvertices, int64 nedges);
extern void run_finish_solving(void);

/* Raises the error if `bytes` is past ssfm.memory_limit. */
extern void check_memory_limit(int64 bytes);

/* The same error for the current run, with its explanation. */
extern void run_out_of_memory(void) __attribute__((noreturn));

extern void run_end_loan(Run *run);

/* How much more the current run may hold. */
extern int64 run_room(void);

/* From now on, host_counters.is_late says whether the run has taken so long. 0 ends that. */
extern void run_limit_time(int limit_ms);
extern void run_check_time(void);

/* Sends a notice if ssfm.progress_interval has passed. */
extern void run_report_progress(void);

/* NULL for a NULL argument. */
extern char *text_argument(FunctionCallInfo fcinfo, int number);
extern char *required_text_argument(FunctionCallInfo fcinfo, int number, const char *name);

/* `fallback` for a NULL argument. One under `least` is an error. */
extern int int_argument(FunctionCallInfo fcinfo, int number, const char *name, int fallback,
                        int least);

#endif
