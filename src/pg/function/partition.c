/* ssfm_partition. */
#include "pg/server.h"

#include "partition/partition.h"
#include "pg/constraint/conjuncts.h"
#include "pg/output/rows.h"
#include "pg/problem/problem.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

/* Even parts may hold this share of the mean size, rounded up, as in METIS. */
#define EVEN_PERCENT 103

static void
limit_to_even_parts(Rules *rules, int nparts)
{
	int64 n = rules->nelements;

	if (nparts > n)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg_plural("cannot split %d vertex into %d parts",
		                      "cannot split %d vertices into %d parts", n, (int) n, nparts),
		        errhint("Without \"subject_to\", \"parts\" is the exact number of parts."));
	rules->limits[0] = Min(n, (n + nparts - 1) / nparts * EVEN_PERCENT / 100);
}

static void
require_feasible_vertices(const Rules *rules, const Problem *problem, const int *by_id)
{
	for (int i = 0; i < rules->nelements; i++)
	{
		if (rules_admit(rules, &by_id[i], 1))
			continue;

		const char *id = ids_text(problem->edges.ids, by_id[i]);
		const char *breach = constraint_describe_breach(problem->constraint, &by_id[i], 1);

		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		        errmsg("vertex %s breaks \"subject_to\" on its own",
		               describe_spelling((Spelling){id, (int) strlen(id)})),
		        breach != NULL ? errdetail("%s", breach) : 0,
		        errhint("Loosen the constraint, or leave the vertex out of \"vertices\"."));
	}
}

static void
check_parts(const Rules *rules, const SetList *parts, int most)
{
	int least = rules_least_parts(rules);

	for (int i = 0; i < parts->count; i++)
		if (!rules_admit(rules, set_members(parts, i), parts->sets[i].size))
			ereport(
				ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("\"subject_to\" refused a subset of a set that it accepted"),
				errhint(
					"A function in satisfies() must be hereditary, and always give the same answer."));
	if (parts->count <= most)
		return;
	if (least > most)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		        errmsg_plural("no split into %d part exists; the fewest reached is %d",
		                      "no split into %d parts exists; the fewest reached is %d", most, most,
		                      parts->count),
		        errdetail("A count or sum in \"subject_to\" needs at least %d parts.", least),
		        errhint("Raise \"parts\", or loosen the constraint."));
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg_plural("found no split into %d part; the fewest reached is %d",
	                      "found no split into %d parts; the fewest reached is %d", most, most,
	                      parts->count),
	        errhint("Raise \"parts\" or \"effort\", or loosen the constraint."));
}

static Datum
split_vertices(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	PartitionInput input = {.most = int_argument(fcinfo, 3, "parts", INT_MAX, 1),
	                        .exactly = PG_ARGISNULL(1),
	                        .effort = int_argument(fcinfo, 4, "effort", 1, 1)};

	if (PG_ARGISNULL(1) && PG_ARGISNULL(3))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("ssfm_partition needs \"subject_to\" or \"parts\""),
		        errhint("Give a limit such as 'count(*) <= 100', or parts => 8 for even parts."));

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"), EDGES_PLAIN,
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);

	problem->appetite = APPETITE_HIERARCHY;
	problem_read(problem);

	Rules rules = rules_create(problem->condition, problem->vertices->count);

	input.edges = &problem->edges.weighted;
	input.by_id = ids_in_order(problem->edges.ids, rules.nelements);
	input.rules = &rules;
	if (input.exactly && rules.nelements > 0)
		limit_to_even_parts(&rules, input.most);
	require_feasible_vertices(&rules, problem, input.by_id);

	ValuedSets parts = partition(&input);

	check_parts(&rules, &parts.list, input.most);
	run_finish_solving();
	output_valued_sets(fcinfo, problem->edges.ids, &parts, NULL, ROW_WITH_ID);
	return 0;
}

SQL_FUNCTION(ssfm_partition);

Datum
ssfm_partition(PG_FUNCTION_ARGS)
{
	return run_call(split_vertices, fcinfo);
}
