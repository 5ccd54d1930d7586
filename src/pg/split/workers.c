/*
 * The leader packs the request into shared memory. Each worker unpacks it, builds the same level,
 * and takes units from the board until none is left. A worker reads no table and runs no SQL.
 *
 * One that does not start, or meets the memory limit, leaves its units to the others. Any other
 * error in a worker fails the call, as it does a parallel query.
 */
#include "pg/server.h"

#include <dlfcn.h>
#include <sys/stat.h>

#include "access/parallel.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/snapmgr.h"

#include "heuristic/split/search/search.h"
#include "pg/runtime/subtransaction.h"
#include "pg/split/crew.h"
#include "pg/split/workers.h"

typedef struct Leader
{
	Crew crew;
	const Job *job;
	int nworkers; /* that it asks for */
	size_t parcel_bytes;
	ParallelContext *context; /* NULL until it has all its shared memory */
	int (*take_as_crew)(Team *team);
} Leader;

static const char *library_path;
static LibraryFile library_file;

/* A worker's one job, which run_resume has no argument for. */
static Crew worker_crew;
static const void *worker_parcel;

/* All zero if there is none. */
static LibraryFile
file_at(const char *path)
{
	struct stat file;

	if (path == NULL || stat(path, &file) != 0)
		return (LibraryFile){0};
	return (LibraryFile){(int64) file.st_ino, file.st_size, file.st_mtime};
}

void
workers_note_library(void)
{
	Dl_info library;

	library_path = dladdr(&library_file, &library) != 0 ? library.dli_fname : NULL;
	library_file = file_at(library_path);
}

/* A package may have replaced it since, and a request holds pointers into this one. */
static bool
is_own_library(LibraryFile file)
{
	return file.size > 0 && memcmp(&file, &library_file, sizeof(file)) == 0;
}

static Datum
search_as_worker(FunctionCallInfo fcinfo)
{
	Parcel parcel = parcel_start_unpacking(worker_parcel);
	const SplitRequest *request = carry_request(&parcel, NULL);

	parcel_finish(&parcel);
	join_search(request, &worker_crew.team);
	return 0;
}

extern PGDLLEXPORT void ssfm_split_worker(dsm_segment *segment, shm_toc *toc);

void
ssfm_split_worker(dsm_segment *segment, shm_toc *toc)
{
	CrewState *state = shm_toc_lookup(toc, KEY_STATE, false);
	dsm_segment *request = is_own_library(state->library) ? dsm_attach(state->request) : NULL;

	if (request == NULL)
		return;

	Run *run = run_create(CurrentMemoryContext);
	MemoryContext outer = MemoryContextSwitchTo(run->context);

	run->pool = &state->pool;
	run->is_worker = true;
	worker_crew = crew_join(state, shm_toc_lookup(toc, KEY_BOARD, false));
	worker_parcel = dsm_segment_address(request);
	run_resume_within_limit(run, search_as_worker, NULL);
	crew_leave(&worker_crew);
	SpinLockAcquire(&state->lock);
	state->peak_bytes = Max(state->peak_bytes, run->peak_bytes);
	SpinLockRelease(&state->lock);

	int64 bytes = run->pooled_bytes;

	MemoryContextSwitchTo(outer);
	MemoryContextDelete(run->context);
	dsm_detach(request);
	pg_atomic_fetch_sub_u64(&state->pool.bytes, bytes);
}

static bool
has_live_worker(const ParallelContext *context)
{
	for (int i = 0; i < context->nworkers_launched; i++)
		if (GetBackgroundWorkerPid(context->worker[i].bgwhandle, &(pid_t){0}) != BGWH_STOPPED)
			return true;
	return false;
}

static int
take_as_leader(Team *team)
{
	Leader *leader = (Leader *) team;

	while (!parallel_leader_participation && has_live_worker(leader->context) &&
	       !host_counters.is_late && !crew_is_done(&leader->crew))
		crew_wait(&leader->crew);
	return leader->take_as_crew(team);
}

/* WaitForParallelWorkersToFinish would make an error of one that never started. */
static void
dismiss_workers(Team *team)
{
	const Leader *leader = (Leader *) team;
	const ParallelContext *context = leader->context;
	CrewState *state = leader->crew.state;

	pg_atomic_write_u32(&state->pool.is_over, true);
	ConditionVariableBroadcast(&state->board_changed);
	for (int i = 0; i < context->nworkers_launched; i++)
		if (WaitForBackgroundWorkerShutdown(context->worker[i].bgwhandle) == BGWH_POSTMASTER_DIED)
			ereport(FATAL, errcode(ERRCODE_ADMIN_SHUTDOWN),
			        errmsg("postmaster exited during a parallel split"));
	CHECK_FOR_INTERRUPTS();
	current_run->peak_bytes = Max(current_run->peak_bytes, state->peak_bytes);
	ereport(DEBUG1,
	        errmsg_internal("ssfm: %d workers ran %d of %d units", context->nworkers_launched,
	                        state->nunits, state->nunits + leader->crew.nunits));
}

static void
pack_request(const SplitRequest *request, Parcel *parcel, void *bytes)
{
	*parcel = parcel_start_packing(bytes);
	carry_request(parcel, request);
	parcel_finish(parcel);
}

static void *
new_chunk(ParallelContext *context, int key, size_t bytes)
{
	void *chunk = shm_toc_allocate(context->toc, bytes);

	shm_toc_insert(context->toc, key, chunk);
	return chunk;
}

/* NULL if the server has no segment to spare. */
static ParallelContext *
open_context(const Job *job, int nworkers)
{
	ParallelContext *context = CreateParallelContext(library_path, "ssfm_split_worker", nworkers);

	shm_toc_estimate_chunk(&context->estimator, sizeof(CrewState));
	shm_toc_estimate_chunk(&context->estimator, board_size(&job->board));
	shm_toc_estimate_keys(&context->estimator, 2);
	InitializeParallelDSM(context);
	if (context->seg != NULL)
		return context;
	DestroyParallelContext(context);
	return NULL;
}

static void
launch_and_lead(Leader *leader)
{
	const Job *job = leader->job;
	int64 board_bytes = (int64) board_size(&job->board);
	CrewState *state = new_chunk(leader->context, KEY_STATE, sizeof(CrewState));
	Board *board = new_chunk(leader->context, KEY_BOARD, board_bytes);

	*state = (CrewState){library_file, dsm_segment_handle(current_run->loan)};
	pg_atomic_init_u64(&state->pool.bytes, 0);
	pg_atomic_init_u32(&state->pool.is_over, false);
	ConditionVariableInit(&state->board_changed);
	SpinLockInit(&state->lock);
	*board = job->board;
	pack_request(job->request, &(Parcel){0}, dsm_segment_address(current_run->loan));
	leader->crew = crew_join(state, board);
	leader->take_as_crew = leader->crew.team.take;
	leader->crew.team.take = take_as_leader;
	leader->crew.team.dismiss = dismiss_workers;
	current_run->pool = &state->pool;
	current_run->pooled_bytes = 0;
	host_charge(board_bytes);
	LaunchParallelWorkers(leader->context);
	job->lead(job->leader, &leader->crew.team);
	host_charge(-board_bytes);
	current_run->pool = NULL;
	DestroyParallelContext(leader->context);
}

/* After a short write, the server knows no cause and reports an internal error. */
static bool
may_be_a_shortage(const ErrorData *error)
{
	return ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_INSUFFICIENT_RESOURCES ||
	       error->sqlerrcode == ERRCODE_INTERNAL_ERROR;
}

static void
lead_in_parallel_mode(void *argument)
{
	Leader *leader = argument;

	EnterParallelMode();
	current_run->loan = dsm_create(leader->parcel_bytes, DSM_CREATE_NULL_IF_MAXSEGMENTS);
	leader->context =
		current_run->loan != NULL ? open_context(leader->job, leader->nworkers) : NULL;
	if (leader->context != NULL)
		launch_and_lead(leader);
	run_end_loan(current_run);
	ExitParallelMode();
}

/* A lack of shared memory is an error, which only a subtransaction can take back. */
static bool
try_to_lead(Leader *leader)
{
	ErrorData *error = try_in_subtransaction(lead_in_parallel_mode, leader);

	if (error == NULL)
		return leader->context != NULL;

	/* The rollback has detached both segments. */
	current_run->pool = NULL;
	current_run->loan = NULL;
	if (leader->context != NULL || !may_be_a_shortage(error))
		ReThrowError(error);
	FreeErrorData(error);
	return false;
}

/* The leader is one of the processes that the units, and the memory, are enough for. */
bool
recruit_workers(const Job *job)
{
	int64 nworkers = Min(max_parallel_workers_per_gather,
	                     units_at_once(job->board.end - 1) - parallel_leader_participation);
	Parcel parcel;

	if (nworkers == 0 || !IsUnderPostmaster || IsInParallelMode() || !ActiveSnapshotSet() ||
	    (double) job->size * (job->board.end - 1) < parallel_setup_cost ||
	    !is_own_library(file_at(library_path)))
		return false;
	pack_request(job->request, &parcel, NULL);

	int64 room = run_room() - (int64) (parcel.size + board_size(&job->board));

	nworkers = Min(nworkers, room / job->bytes - 1);
	return nworkers > 0 && !parcel.is_refused &&
	       try_to_lead(&(Leader){.job = job, (int) nworkers, parcel.size});
}
