/* Reads the columns of `samples`, and fits a model to them. */
#include "pg/server.h"

#include <math.h>

#include "catalog/pg_collation.h"

#include "base/container/network.h"
#include "pg/problem/samples.h"

static bool
is_gaussian(const char *model)
{
	if (model == NULL || pg_strcasecmp(model, "gaussian") == 0)
		return true;
	if (pg_strcasecmp(model, "discrete") != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("\"%s\" is not a model", model),
		        errhint("The models are 'gaussian' and 'discrete'."));
	return false;
}

Samples
samples_open(const char *text, const char *model)
{
	Samples samples = {.gaussian = is_gaussian(model)};

	samples.source = source_open("samples", text);
	samples.fields = NEW_ARRAY(Field, column_count(&samples.source->columns));
	samples.categories = NEW_ARRAY(IdReader, column_count(&samples.source->columns));
	return samples;
}

static void reject_column(const Field *field, int code, const char *fault, const char *hint)
	__attribute__((noreturn));

static void
reject_column(const Field *field, int code, const char *fault, const char *hint)
{
	ereport(ERROR, errcode(code),
	        errmsg("%s %s, which the gaussian model cannot take", field->description, fault),
	        errhint("%s", hint));
}

static void
add_column(Samples *samples, int column)
{
	Field field = source_select(samples->source, column);

	if (samples->ncolumns == INFORMATION_MAX_COLUMNS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
		        errmsg("\"samples\" has more than %d columns, which is this function's limit",
		               INFORMATION_MAX_COLUMNS));
	if (!samples->gaussian)
		samples->categories[samples->ncolumns] =
			id_reader(ids_create(field_id_type(&field)), field.type, field.description);
	else if (!is_number_type(field.type))
		reject_column(&field, ERRCODE_DATATYPE_MISMATCH,
		              psprintf("has the non-numeric type %s", format_type_be(field.type)),
		              "Leave the column out, or pass model => 'discrete'.");
	samples->fields[samples->ncolumns++] = field;
}

void
samples_choose_columns(Samples *samples, Vertices *vertices)
{
	Ids *names = ids_create((IdType){TEXTOID, DEFAULT_COLLATION_OID, "a column name"});
	const Source *source = samples->source;
	const Columns *columns = &source->columns;

	for (int i = 0; !vertices_are_listed(vertices) && i < column_count(columns); i++)
	{
		const char *name = column_name(columns, i);

		if (find_column(columns, name) != NO_COLUMN)
			ids_add(names, CStringGetTextDatum(name));
	}
	vertices->max_count = INFORMATION_MAX_COLUMNS;
	vertices_read(vertices, names);
	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		const char *name = ids_text(names, vertex);
		int column = find_column(columns, name);

		if (column == NO_COLUMN)
			ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
			        errmsg("\"vertices\" names \"%s\", which is not a column of \"samples\"", name),
			        errhint("The columns of \"samples\" are: %s.", list_columns(columns)));
		if (list_member_int(source->selected, column))
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
			        errmsg("\"vertices\" names column \"%s\" more than once", name));
		note_column(columns, column, name);
		add_column(samples, column);
	}
	for (int column = 0; column < column_count(columns); column++)
		if (column_name(columns, column)[0] != '\0' && !list_member_int(source->selected, column))
			add_column(samples, column);

	int noutside = samples->ncolumns - vertices->count;

	if (noutside > 0)
		ereport(
			NOTICE,
			errmsg_plural("%d column is not in \"vertices\": %s",
		                  "%d columns are not in \"vertices\", such as %s", noutside, noutside,
		                  samples->fields[vertices->count].name),
			errdetail(
				"Such columns stay outside every answer, and still count as part of the rest."));
}

static double
read_number(const Field *field, Datum value, bool is_null)
{
	double number;

	if (is_null)
		reject_column(field, ERRCODE_NULL_VALUE_NOT_ALLOWED, "holds a null",
		              "Leave such rows out with a WHERE clause, or fill them in.");
	if (field->type == NUMERICOID)
		number = DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, value));
	else if (is_integer_type(field->type))
		number = (double) integer_of(value, field->type);
	else
		number = field->type == FLOAT8OID ? DatumGetFloat8(value) : DatumGetFloat4(value);
	if (!isfinite(number))
		reject_column(field, ERRCODE_INVALID_PARAMETER_VALUE, "holds a NaN or an infinity",
		              "Leave such rows out with a WHERE clause.");
	return number;
}

/* Category 0 is NULL. */
static void
read_sample(void *context, const Datum *values, const bool *nulls)
{
	Samples *samples = context;
	size_t start = (size_t) samples->nrows * samples->ncolumns;

	if (samples->nrows == NETWORK_MAX_PINS / 2)
		host_fail("\"samples\" has more than 500 million rows");
	if (start + samples->ncolumns > samples->capacity)
		samples->cells = host_grow(samples->cells, &samples->capacity, start + samples->ncolumns,
		                           samples->gaussian ? sizeof(double) : sizeof(int));
	host_tick(4 * (int64) samples->ncolumns);
	for (int i = 0; i < samples->ncolumns; i++)
	{
		int index = samples->fields[i].index;

		if (samples->gaussian)
			((double *) samples->cells)[start + i] =
				read_number(&samples->fields[i], values[index], nulls[index]);
		else
			((int *) samples->cells)[start + i] =
				nulls[index] ? 0 : 1 + id_read(&samples->categories[i], values[index]);
	}
	samples->nrows++;
}

void
samples_read(Samples *samples)
{
	source_scan(samples->source, read_sample, samples);
}

static Model *
fit_gaussian(const Samples *samples)
{
	GaussianFault fault;
	int column;

	if (samples->nrows <= samples->ncolumns)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("\"samples\" has too few rows for the gaussian model: %d rows for %d columns",
		           samples->nrows, samples->ncolumns),
			errdetail("Column \"%s\" and those after it would be determined by the others.",
		              samples->fields[samples->nrows - 1].name),
			errhint("It needs more rows than columns."));

	Model *model =
		gaussian_model(samples->cells, samples->nrows, samples->ncolumns, &fault, &column);

	if (model == NULL)
		reject_column(&samples->fields[column], ERRCODE_INVALID_PARAMETER_VALUE,
		              fault == GAUSSIAN_CONSTANT ? "is constant"
		                                         : "is collinear with other columns",
		              "Leave the column out.");
	return model;
}

Model *
samples_fit(Samples *samples)
{
	Model *model = samples->gaussian
	                   ? fit_gaussian(samples)
	                   : discrete_model(samples->cells, samples->nrows, samples->ncolumns);

	host_free(samples->cells);
	return model;
}
