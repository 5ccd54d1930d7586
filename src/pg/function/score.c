/* ssfm_score. */
#include "pg/server.h"

#include "base/graph/components.h"
#include "base/graph/crossing.h"
#include "pg/output/rows.h"
#include "pg/parts/judge.h"
#include "pg/parts/parts.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

typedef struct Score
{
	Decimal value;
	int size;
	int pieces;
	List *broken;
} Score;

/* By label. The last is for the vertices that have no part, which no term is about. */
static Score *
score_parts(const Problem *problem, const Parts *parts, const int *label, int nlabels)
{
	Buckets members = buckets_by_label(label, problem->vertices->count, nlabels);
	const int *pieces = count_pieces(&problem->stream, label, nlabels);
	const Decimal *values = part_values(&problem->stream, label, nlabels);
	Judge *judge = judge_create(problem->constraint);
	Score *scores = NEW_ARRAY(Score, nlabels);

	judge_take_split(judge, label, nlabels, parts->count);
	for (int i = 0; i < nlabels; i++)
	{
		Subject subject = {members.items + members.first[i],
		                   members.first[i + 1] - members.first[i],
		                   i < parts->count ? i : UNLISTED_PART, i};

		host_tick(8);
		scores[i] = (Score){values[i], subject.count, pieces[i],
		                    i + 1 < nlabels ? judge_broken_terms(judge, subject) : NIL};
	}
	return scores;
}

/* `name` may be NULL. */
static void
output_score(FunctionCallInfo fcinfo, const char *name, const Score *score)
{
	output_begin_row();

	Datum *terms = palloc(list_length(score->broken) * sizeof(Datum));
	ListCell *cell;

	foreach (cell, score->broken)
		terms[foreach_current_index(cell)] = CStringGetTextDatum(((Conjunct *) lfirst(cell))->text);
	output_row(fcinfo,
	           (Datum[]){name != NULL ? CStringGetTextDatum(name) : 0, numeric_datum(score->value),
	                     Int32GetDatum(score->size), Int32GetDatum(score->pieces),
	                     PointerGetDatum(construct_array(terms, list_length(score->broken), TEXTOID,
	                                                     -1, false, TYPALIGN_INT))},
	           (bool[5]){name == NULL});
}

static Datum
score_split(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	Problem *problem = problem_open_for_split(text_argument(fcinfo, 0), text_argument(fcinfo, 3));
	Attribute *part =
		problem_want_nullable(problem, "part", required_text_argument(fcinfo, 1, "part"));
	Parts *parts = parts_open(problem, text_argument(fcinfo, 4), text_argument(fcinfo, 2), part);

	problem_allow_stream(problem, NEEDS_PIECES, NULL);
	parts_load(parts, problem, part, NULL, NULL);

	int *label = parts_of_vertices(parts, part);
	int nnamed = parts->ids->count;

	report_inferences();
	problem_start_solving(problem);
	for (int vertex = 0; vertex < part->count; vertex++)
		label[vertex] = label[vertex] != NO_PART ? label[vertex] : nnamed;

	const Score *scores = score_parts(problem, parts, label, nnamed + 1);
	const int *order = ids_in_order(parts->ids, nnamed);

	edge_list_drop_edges(&problem->edges);
	run_finish_solving();
	for (int i = 0; i < nnamed; i++)
		output_score(fcinfo, ids_text(parts->ids, order[i]), &scores[order[i]]);
	if (scores[nnamed].size > 0)
		output_score(fcinfo, NULL, &scores[nnamed]);
	return 0;
}

SQL_FUNCTION(ssfm_score);

Datum
ssfm_score(PG_FUNCTION_ARGS)
{
	return run_call(score_split, fcinfo);
}
