/*
 * A unit depends only on the request, its number and its parents' reports. It goes on where the
 * last of them stopped, but with the best plan of them all, and with a seed of its own. A plan
 * replaces the best only if it is truly better, so more effort is never worse.
 */
#include "heuristic/split/search/units.h"

/* What a unit leaves. The plan's labels follow, and then what the pursuit has saved. */
typedef struct Report
{
	Plan best; /* its `part` only says whether there is one */
	Course course;
} Report;

typedef struct Runner
{
	Search *search;
	Pursuit *pursuit;
	UnitWork *work;
	Report outset; /* for a unit without parents, with labels of its own */
	int64_t spent; /* by then */
} Runner;

static size_t
bytes_up_to_pursuit(const Search *search)
{
	return sizeof(Report) + ((size_t) search->finest.level->n + 1) / 2 * 2 * sizeof(int);
}

static size_t
report_bytes(const Search *search, const Pursuit *pursuit)
{
	return bytes_up_to_pursuit(search) + (pursuit != NULL ? pursuit_saved_bytes(pursuit) : 0);
}

static void
write_report(const Runner *runner, Report *report)
{
	const Search *search = runner->search;

	*report = (Report){search->best, search->course};
	if (search->best.part != NULL)
		memcpy(report + 1, search->best.part, search->finest.level->n * sizeof(int));
	if (runner->pursuit != NULL)
		pursuit_save(runner->pursuit, (char *) report + bytes_up_to_pursuit(search));
}

/* It borrows the labels. */
static Plan
plan_in(Report *report)
{
	Plan plan = report->best;

	plan.part = plan.part != NULL ? (int *) (report + 1) : NULL;
	return plan;
}

static Plan
copy_if_any(const Search *search, Plan plan)
{
	return plan.part != NULL ? plan_copy(search->finest.level, plan) : plan;
}

/* Returns whether its plan is the best now. */
static bool
heed(Search *search, Report *report)
{
	return offer_plan(search, copy_if_any(search, plan_in(report)));
}

/* Returns a plan of the parents that has lost, or none. It is borrowed from the board. */
static Plan
start_unit(const Runner *runner, Board *board, int unit)
{
	Search *search = runner->search;
	int end = parents_end(unit);
	Report *last = end > 0 ? board_report(board, end - 1) : NULL;
	Plan other = {0};

	search->unit = unit;
	restart_search(search, copy_if_any(search, last != NULL ? plan_in(last) : runner->outset.best),
	               last != NULL ? last->course : runner->outset.course);
	search->effort.spent = runner->spent;
	search->model.seed = (int) ((uint32_t) search->request->seed + (uint32_t) random_mix(unit));
	if (runner->pursuit != NULL)
		pursuit_restore(runner->pursuit,
		                last != NULL ? (char *) last + bytes_up_to_pursuit(search) : NULL);
	for (int parent = first_to_cover(end); last != NULL && parent < end - 1; parent++)
	{
		Report *report = board_report(board, parent);

		other = plan_in(heed(search, report) ? last : report);
	}
	return other;
}

static void
run_units(const Runner *runner, Team *team)
{
	Search *search = runner->search;

	for (int unit; (unit = team->take(team)) != NO_UNIT;)
	{
		Plan other = start_unit(runner, team->board, unit);

		runner->work(search, runner->pursuit, &other);
		write_report(runner, board_report(team->board, unit));
		team->post(team, unit, search->course.is_settled);
	}
}

/* If time has run out, some of the later units may have reports, and some of the earlier none. */
static void
lead(void *leader, Team *team)
{
	const Runner *runner = leader;
	Search *search = runner->search;
	Board *board = team->board;

	run_units(runner, team);
	team->dismiss(team);
	restart_search(search, copy_if_any(search, runner->outset.best), runner->outset.course);
	for (int unit = first_to_cover(board->ndone);
	     unit < board->end && unit - MOST_AT_ONCE < board->ndone; unit++)
		if (board_has_report(board, unit))
			heed(search, board_report(board, unit));
}

static int
take_alone(Team *team)
{
	return host_counters.is_late ? NO_UNIT : board_take(team->board);
}

static void
post_alone(Team *team, int unit, bool is_last)
{
	board_post(team->board, unit, is_last);
}

static void
dismiss_nobody(Team *team)
{
}

static Runner
runner_create(Search *search, Pursuit *pursuit, UnitWork *work)
{
	return (Runner){search,
	                pursuit,
	                work,
	                {copy_if_any(search, search->best), search->course},
	                search->effort.spent};
}

/* The effort has no say in this, so that a higher one makes the same attempts first. */
static bool
has_room_for_reports(const Search *search, const Pursuit *pursuit)
{
	const Level *level = search->finest.level;
	int64_t bytes = (int64_t) (report_bytes(search, pursuit) * (MOST_REPORTS + 1));

	return level->stored == NULL &&
	       (level->room.bytes == 0 ||
	        level_bytes_for(level, level->n, level_arc_count(level)) + bytes <= level->room.bytes);
}

/* A table counts as a load for each class of parts, and a pin as two arcs. */
static int64_t
likely_bytes(const Level *level)
{
	int64_t nloads = level->nloads;

	for (int i = 0; i < level->ntables; i++)
		nloads += level->tables[i].pairs->nclasses;
	return search_bytes(nloads, level->has_terms, level->n, level_size(level) - level->n);
}

/* The first is the same as on a board. Each of the others builds on all before it. */
static void
run_units_in_a_row(Search *search, Pursuit *pursuit, UnitWork *work)
{
	do
		work(search, pursuit, &(Plan){0});
	while (++search->unit < search->request->effort && !search->course.is_settled &&
	       !host_counters.is_late);
}

void
lead_units(Search *search, Pursuit *pursuit, UnitWork *work, Recruit *recruit)
{
	const Level *level = search->finest.level;

	if (search->request->effort == 1 || search->course.is_settled || host_counters.is_late ||
	    !has_room_for_reports(search, pursuit))
	{
		run_units_in_a_row(search, pursuit, work);
		return;
	}

	Runner runner = runner_create(search, pursuit, work);
	Job job = {search->request,
	           board_create(search->request->effort, report_bytes(search, pursuit)),
	           level_size(level),
	           likely_bytes(level),
	           lead,
	           &runner};

	if (recruit == NULL || !recruit(&job))
	{
		Board *board = host_resize(NULL, board_size(&job.board), 1);

		*board = job.board;
		lead(&runner, &(Team){board, take_alone, post_alone, dismiss_nobody});
		host_free(board);
	}
	host_free(runner.outset.best.part);
}

void
join_units(Search *search, Pursuit *pursuit, UnitWork *work, Team *team)
{
	Runner runner = runner_create(search, pursuit, work);

	run_units(&runner, team);
	host_free(runner.outset.best.part);
}
