/* The life of a call, and its progress notices. */
#include "pg/server.h"

#include "executor/spi.h"
#include "miscadmin.h"

#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"
#include "pg/type/numbers.h"

Run *current_run;

Run last_solve;

static double
elapsed_ms(const Run *run)
{
	instr_time now;

	INSTR_TIME_SET_CURRENT(now);
	INSTR_TIME_SUBTRACT(now, run->started);
	return INSTR_TIME_GET_MILLISEC(now);
}

Run *
run_create(MemoryContext parent)
{
	MemoryContext context = AllocSetContextCreate(parent, "ssfm call", LASTING_CONTEXT_SIZES);
	Run *run = MemoryContextAlloc(context, sizeof(Run));

	*run = (Run){.context = context,
	             .row_context = AllocSetContextCreate(context, "ssfm row", ALLOCSET_DEFAULT_SIZES),
	             .arena.context = context,
	             .phase = "reading",
	             .share_done = -1};
	INSTR_TIME_SET_CURRENT(run->started);
	return run;
}

Datum
run_resume(Run *run, PGFunction body, FunctionCallInfo fcinfo)
{
	Run *outer = current_run;
	HostCounters outer_counters = host_counters;
	volatile Datum result = 0;

	current_run = run;
	host_counters = run->paused_counters;
	PG_TRY();
	{
		result = body(fcinfo);
	}
	PG_FINALLY();
	{
		run->paused_counters = host_counters;
		current_run = outer;
		host_counters = outer_counters;
	}
	PG_END_TRY();
	return result;
}

bool
run_resume_within_limit(Run *run, PGFunction body, FunctionCallInfo fcinfo)
{
	MemoryContext context = CurrentMemoryContext;

	PG_TRY();
	{
		run_resume(run, body, fcinfo);
	}
	PG_CATCH();
	{
		if (!run->is_out_of_memory)
			PG_RE_THROW();
		MemoryContextSwitchTo(context);
		FlushErrorState();
	}
	PG_END_TRY();
	return !run->is_out_of_memory;
}

static Datum
count_memory(FunctionCallInfo fcinfo)
{
	host_charge(0);
	return 0;
}

/* After an error, the abort that follows disconnects SPI. */
Datum
run_call(PGFunction body, FunctionCallInfo fcinfo)
{
	MemoryContext caller_context = CurrentMemoryContext;

	check_stack_depth();
	SPI_connect();

	Run *run = run_create(CurrentMemoryContext);

	run->caller_context = caller_context;
	MemoryContextSwitchTo(run->context);

	Datum result = run_resume(run, body, fcinfo);

	run_resume(run, count_memory, fcinfo);
	if (run->solved)
		last_solve = *run;
	SPI_finish();

	/* Freeing a large run takes a while. */
	CHECK_FOR_INTERRUPTS();
	return result;
}

void
run_start_solving(int64 nvertices, int64 nedges)
{
	current_run->nvertices = nvertices;
	current_run->nedges = nedges;
	current_run->load_ms = elapsed_ms(current_run);
	host_progress("solving", 0, NULL);
}

void
run_finish_solving(void)
{
	current_run->solved = true;
	current_run->solve_ms = elapsed_ms(current_run) - current_run->load_ms;
	current_run->counters = host_counters;
	current_run->phase = "writing";
	current_run->share_done = -1;
}

void
run_end_loan(Run *run)
{
	if (run->loan != NULL)
		dsm_detach(run->loan);
	run->loan = NULL;
}

void
run_limit_time(int limit_ms)
{
	current_run->time_limit_ms = limit_ms;
	run_check_time();
}

void
run_check_time(void)
{
	const Run *run = current_run;

	host_counters.is_late = run->is_worker
	                            ? pg_atomic_read_u32(&run->pool->is_over)
	                            : run->time_limit_ms > 0 && elapsed_ms(run) >= run->time_limit_ms;
}

static char *
describe_best(const Run *run)
{
	if (run->real_values)
		return psprintf("%g", run->best.real);
	return describe_decimal((Decimal){run->best.whole, run->best_exponent});
}

void
run_report_progress(void)
{
	Run *run = current_run;
	double now = elapsed_ms(run);
	StringInfoData message;

	if (now - run->last_notice_ms < progress_interval_ms)
		return;
	run->last_notice_ms = now;
	initStringInfo(&message);
	appendStringInfoString(&message, run->phase);
	if (run->share_done >= 0)
		appendStringInfo(&message, ", %.0f%% done", 100 * run->share_done);
	if (run->has_best)
		appendStringInfo(&message, ", best value so far %s", describe_best(run));
	ereport(NOTICE, errmsg("ssfm: %s", message.data), errhidecontext(true), errhidestmt(true));
	pfree(message.data);
}

char *
text_argument(FunctionCallInfo fcinfo, int number)
{
	return PG_ARGISNULL(number) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(number));
}

char *
required_text_argument(FunctionCallInfo fcinfo, int number, const char *name)
{
	if (PG_ARGISNULL(number))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("argument \"%s\" must not be null", name));
	return text_argument(fcinfo, number);
}

int
int_argument(FunctionCallInfo fcinfo, int number, const char *name, int fallback, int least)
{
	int value = PG_ARGISNULL(number) ? fallback : PG_GETARG_INT32(number);

	if (value < least)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("\"%s\" must be at least %d, not %d", name, least, value));
	return value;
}
