/* ssfm_minimize_information. */
#include "pg/server.h"

#include <math.h>

#include "exact/cut/minimize.h"
#include "pg/constraint/constraint.h"
#include "pg/output/rows.h"
#include "pg/problem/samples.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

/* A value is a whole number of these, as in each release, whose stored results must stay equal. */
#define BITS_PER_UNIT 0x1p-40

static SetList
minimize_quickly(Model *model, Family *family)
{
	SetList found = clusters_minimize(model, family, false, run_room());

	for (Set *set = found.sets; set < found.sets + found.count; set++)
		set->value.real = round(set->value.real / BITS_PER_UNIT) * BITS_PER_UNIT;
	return found;
}

static Datum
minimize_information(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	const char *samples_text = required_text_argument(fcinfo, 0, "samples");
	Samples samples = samples_open(samples_text, text_argument(fcinfo, 3));
	Vertices *vertices = vertices_open(text_argument(fcinfo, 2), NIL);
	SetConstraint *constraint =
		constraint_parse("subject_to", text_argument(fcinfo, 1), vertices, false);

	samples_choose_columns(&samples, vertices);

	Family *family = family_create(vertices->count, constraint_build(constraint, NULL),
	                               vertices->count < samples.ncolumns);
	SetList found = {0};

	samples_read(&samples);
	report_inferences();
	run_start_solving(samples.ncolumns, 0);
	current_run->real_values = true;
	if (samples.nrows > 0 && samples.ncolumns > 1)
	{
		Model *model = samples_fit(&samples);

		found = engine_setting == ENGINE_REFERENCE ? reference_minimize(&model->base, family, false)
		                                           : minimize_quickly(model, family);
	}
	run_finish_solving();
	output_sets(fcinfo, vertices->ids, &found, NULL);
	return 0;
}

SQL_FUNCTION(ssfm_minimize_information);

Datum
ssfm_minimize_information(PG_FUNCTION_ARGS)
{
	return run_call(minimize_information, fcinfo);
}
