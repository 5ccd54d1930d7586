/* Whatever the search believes, only a split that the judge passes is returned. */
#include "pg/server.h"

#include "utils/guc.h"

#include "heuristic/split/model/migration.h"
#include "pg/parts/judge.h"
#include "pg/proof/least_parts.h"
#include "pg/proof/obstacles.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"
#include "pg/split/room.h"
#include "pg/split/split.h"
#include "pg/split/workers.h"

void
split_prepare(SplitCall *call)
{
	Problem *problem = call->problem;
	SplitRequest *request = &call->request;
	List *conjuncts = constraint_conjuncts(problem->constraint);
	PartConstraint *constraints = NEW_ARRAY(PartConstraint, list_length(conjuncts));
	Rules rules = rules_for_parts(problem->condition, problem->vertices->count,
	                              has_fixed_parts(call) ? call->parts->count : 0);
	ListCell *cell;

	foreach (cell, conjuncts)
		if (((Conjunct *) lfirst(cell))->clause->part_constraint != NULL)
			constraints[request->nconstraints++] =
				*((Conjunct *) lfirst(cell))->clause->part_constraint;
	request->constraints = constraints;
	request->edges = &problem->stream;
	request->by_id = ids_in_order(problem->edges.ids, rules.nelements);
	request->rules = host_copy(&rules, 1, sizeof(rules));
	request->seed = seed_setting;
	request->room = make_room_for_search(call);
#ifdef SSFM_ABLATION
	request->without = GetConfigOption("ablation.without", true, false);
#endif
}

typedef struct Judges
{
	Judge *parts;
	Judge *moves; /* or NULL */
} Judges;

static bool
keeps_pins_and_bundles(const SplitRequest *request, const int *part)
{
	int n = request->rules->nelements;
	int *part_of_bundle = filled_array(request->bundle != NULL ? n : 0, NO_PART);
	bool keeps = true;

	for (int vertex = 0; vertex < n && keeps; vertex++)
	{
		int *shared =
			request->bundle != NULL ? &part_of_bundle[request->bundle[vertex]] : &(int){NO_PART};

		host_tick_at(vertex);
		keeps = part[vertex] >= 0 && part[vertex] < request->most &&
		        (*shared == NO_PART || *shared == part[vertex]) &&
		        (request->pinned == NULL || request->pinned[vertex] == NO_PART ||
		         request->pinned[vertex] == part[vertex]);
		*shared = part[vertex];
	}
	host_free(part_of_bundle);
	return keeps;
}

/* Its label is NO_PART if there is none. */
static Subject
find_broken_part(const SplitCall *call, Judge *judge, const Assignment *split)
{
	Buckets parts = buckets_by_label(split->part, call->request.rules->nelements, split->nparts);

	judge_take_split(judge, split->part, split->nparts, split->nparts);
	for (int part = 0; part < split->nparts; part++)
	{
		Subject subject = {parts.items + parts.first[part],
		                   parts.first[part + 1] - parts.first[part],
		                   call->parts != NULL ? part : 0, part};

		host_tick(1);
		if (subject.count == 0 && !has_fixed_parts(call) && !call->request.exactly)
			continue;
		if ((subject.count == 0 && call->request.exactly) ||
		    judge_broken_terms(judge, subject) != NIL)
			return subject;
	}
	buckets_free(&parts);
	return (Subject){.label = NO_PART};
}

static Subject
movers_of(const SplitRequest *request, const int *part)
{
	int *members = NEW_ARRAY(int, request->rules->nelements);
	int count = 0;

	for (int i = 0; i < request->rules->nelements; i++)
	{
		int vertex = request->by_id[i];

		host_tick_at(i);
		if (request->start[vertex] != NO_PART && request->start[vertex] != part[vertex])
			members[count++] = vertex;
	}
	return (Subject){members, count, 0, NO_PART};
}

static bool
is_feasible(const SplitCall *call, Judges judges, const Assignment *split)
{
	return keeps_pins_and_bundles(&call->request, split->part) &&
	       find_broken_part(call, judges.parts, split).label == NO_PART &&
	       (judges.moves == NULL ||
	        judge_broken_terms(judges.moves, movers_of(&call->request, split->part)) == NIL);
}

static void
reject_too_many_parts(const SplitCall *call, const Assignment *split)
{
	int most = call->request.most;

	if (split->is_impossible)
		reject_as_impossible(call, psprintf("every split into %d parts breaks a limit", most),
		                     psprintf("The fewest parts reached is %d.", split->nparts),
		                     more_parts_hint(call, most + 1));
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg_plural("found no split into %d part; the fewest reached is %d",
	                      "found no split into %d parts; the fewest reached is %d", most, most,
	                      split->nparts),
	        errhint("Raise \"parts\" or \"effort\", or loosen the constraint."));
}

static char *
describe_failure(const SplitCall *call, Judges judges, const Assignment *split)
{
	const SplitRequest *request = &call->request;

	for (int i = 0; i < request->rules->nelements; i++)
		if (split->part[request->by_id[i]] == NO_PART)
			return psprintf("In the nearest one, no part would take vertex %s.",
			                describe_id(call->problem->edges.ids, request->by_id[i]));

	Subject broken = find_broken_part(call, judges.parts, split);

	if (broken.label == NO_PART)
		return judges.moves == NULL
		           ? NULL
		           : judge_describe(judges.moves,
		                            "In the nearest one, the set of vertices that move",
		                            movers_of(request, split->part));
	return judge_describe(
		judges.parts,
		call->parts == NULL
			? "In the nearest one, a part"
			: psprintf("In the nearest one, part %s", describe_id(call->parts->ids, broken.part)),
		broken);
}

static void
reject_failure(const SplitCall *call, Judges judges, const Assignment *split)
{
	if (split->is_feasible)
		reject_as_not_hereditary("\"subject_to\"");
	if (split->is_late && !split->is_impossible)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		        errmsg("time ran out before a %s within the limits was found",
		               call->parts != NULL ? "placement" : "split"),
		        errdetail("ssfm.time_limit is %d ms.", time_limit_ms),
		        errhint("Raise it, or loosen the constraint."));
	if (split->nparts > call->request.most)
		reject_too_many_parts(call, split);

	const char *detail = describe_failure(call, judges, split);

	if (split->is_impossible)
		reject_as_impossible(call, "each one breaks a limit", detail,
		                     judges.moves != NULL ? "Loosen \"subject_to\" or \"max_moved\"."
		                                          : "Loosen the constraint.");
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg("found no %s within the limits", call->parts != NULL ? "placement" : "split"),
	        detail != NULL ? errdetail("%s", detail) : 0,
	        errhint(judges.moves != NULL
	                    ? "Raise \"effort\", or loosen \"subject_to\" or \"max_moved\"."
	                    : "Raise \"effort\", or loosen the constraint."));
}

static bool
is_cheaper_than_start(const SplitRequest *request, const int *part)
{
	MigrationCost migration = migration_cost_create(request);
	Standing start = standing_of(&migration, request->start, request->most);

	return is_truly_better(&migration, part, request->most, &start);
}

/*
 * The search rounds numbers of a wide span to be safe, and may then not see that the start is
 * feasible.
 */
Assignment
split_solve(const SplitCall *call)
{
	SplitRequest *request = host_copy(&call->request, 1, sizeof(SplitRequest));

	reject_obstacles(call);
	request->least = request->nconstraints > 0 ? least_parts(request) : 0;

	/* Judging and writing the plan take about as long as reading did. */
	run_limit_time(time_limit_ms - (int) Min(current_run->load_ms, time_limit_ms / 12.0));

	Assignment found = find_split(request, recruit_workers);
	Assignment start = found;

	run_limit_time(0);
	start.part = unconstify(int *, request->start);
	start.nparts = request->most;

	Judges judges = {judge_create(call->problem->constraint),
	                 request->start != NULL && call->moving != NULL ? judge_create(call->moving)
	                                                                : NULL};
	bool has_found = found.nparts <= request->most && is_feasible(call, judges, &found);
	bool keeps_start = request->start != NULL &&
	                   !(has_found && keeps_pins_and_bundles(request, start.part) &&
	                     is_cheaper_than_start(request, found.part)) &&
	                   is_feasible(call, judges, &start);

	if (!has_found && !keeps_start)
		reject_failure(call, judges, &found);
	if (found.is_late)
		ereport(NOTICE,
		        errmsg("ssfm.time_limit has stopped the search, so this is the best plan so far"));
	return keeps_start ? start : found;
}
