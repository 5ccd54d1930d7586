/* Infers which two columns are a graph's ends: by foreign keys, by usual names, or by count. */
#include "pg/server.h"

#include "pg/input/edge_source.h"
#include "pg/input/weight_reader.h"

static const char *const end_roles[] = {"source", "target"};

/* Up to two different readings. */
typedef struct Readings
{
	int count;
	int ends[2][2];
} Readings;

static void
add_reading(Readings *readings, int one, int other)
{
	if (one == NO_COLUMN || other == NO_COLUMN || readings->count == 2 ||
	    (readings->count == 1 && readings->ends[0][0] == one && readings->ends[0][1] == other))
		return;
	readings->ends[readings->count][0] = one;
	readings->ends[readings->count++][1] = other;
}

static bool
share_a_table(List *left, List *right)
{
	for (int i = 0; i < list_length(left); i++)
		for (int j = 0; j < list_length(right); j++)
			if (((Origin *) list_nth(left, i))->table == ((Origin *) list_nth(right, j))->table)
				return true;
	return false;
}

static Readings
by_foreign_keys(const Columns *columns)
{
	List **references = palloc(column_count(columns) * sizeof(List *));
	Readings readings = {0};

	for (int column = 0; column < column_count(columns); column++)
	{
		references[column] = column_references(columns, column);
		for (int earlier = 0; earlier < column; earlier++)
			if (share_a_table(references[earlier], references[column]))
				add_reading(&readings, earlier, column);
	}
	return readings;
}

static Readings
by_usual_names(const Columns *columns)
{
	static const char *const pairs[][2] = {
		{"source", "target"}, {"src", "dst"},     {"from", "to"},   {"start", "end"},  {"u", "v"},
		{"fbus", "tbus"},     {"f_bus", "t_bus"}, {"bus0", "bus1"}, {"node1", "node2"}};
	static const char *const suffixes[] = {"",    "_id",     "id",       "_node",  "node",   "_bus",
	                                       "bus", "_vertex", "_node_id", "nodeid", "_bus_id"};
	Readings readings = {0};

	for (size_t i = 0; i < lengthof(pairs); i++)
		for (size_t j = 0; j < lengthof(suffixes); j++)
			add_reading(&readings, find_column(columns, psprintf("%s%s", pairs[i][0], suffixes[j])),
			            find_column(columns, psprintf("%s%s", pairs[i][1], suffixes[j])));
	return readings;
}

static bool
is_named_as_weight(const Columns *columns, int column)
{
	return column == find_column(columns, "weight") || column == find_column(columns, "cost") ||
	       column == find_column(columns, "reverse_cost");
}

static Readings
by_count(const Columns *columns)
{
	Readings readings = {0};
	int ends[2];
	int count = 0;

	for (int column = 0; column < column_count(columns); column++)
	{
		if (column_name(columns, column)[0] == '\0')
			continue;
		if (count == 2 || is_named_as_weight(columns, column))
			return readings;
		ends[count++] = column;
	}
	if (count == 2)
		add_reading(&readings, ends[0], ends[1]);
	return readings;
}

static void
append_column(StringInfo query, const Columns *columns, int column, const char *role)
{
	const char *name = column_name(columns, column);

	appendStringInfo(query, "%s%s", query->len == 0 ? "SELECT " : ", ", quote_identifier(name));
	if (strcmp(name, role) != 0)
		appendStringInfo(query, " AS %s", role);
}

char *
renaming_query(const Columns *columns, const int *ends, const char *const *roles, int weight)
{
	static const char *const kept[] = {"weight",           "cost", "reverse_cost", "capacity",
	                                   "reverse_capacity", "id"};
	StringInfoData query;

	initStringInfo(&query);
	for (int end = 0; end < 2 && ends[end] != NO_COLUMN; end++)
		append_column(&query, columns, ends[end], roles[end]);
	if (weight != NO_COLUMN)
		append_column(&query, columns, weight, "weight");
	for (size_t i = weight != NO_COLUMN ? lengthof(kept) - 1 : 0; i < lengthof(kept); i++)
	{
		int column = find_column(columns, kept[i]);

		if (column != NO_COLUMN && column != ends[0] && column != ends[1])
			append_column(&query, columns, column, kept[i]);
	}
	return quote_literal_cstr(psprintf("%s FROM %s", query.data, from_clause_for(columns)));
}

bool
could_be_weight(const Source *source, int column)
{
	return column_name(&source->columns, column)[0] != '\0' &&
	       !list_member_int(source->selected, column) &&
	       is_weight_type(source_column_type(source, column)) &&
	       !column_is_key(&source->columns, column);
}

/* A table whose weight has another name would lose it, so its only spare number is taken. */
static char *
query_for_ends(const Source *source, const int *ends)
{
	const Columns *columns = &source->columns;
	int weight = NO_COLUMN;
	int nnumbers = 0;

	for (int column = 0; column < column_count(columns); column++)
		if (is_named_as_weight(columns, column))
			nnumbers += 2;
		else if (column != ends[0] && column != ends[1] && could_be_weight(source, column) &&
		         is_number_type(source_column_type(source, column)))
		{
			weight = column;
			nnumbers++;
		}
	return renaming_query(columns, ends, end_roles, nnumbers == 1 ? weight : NO_COLUMN);
}

static void
reject_readings(const Source *source, const Readings *readings)
{
	const Columns *columns = &source->columns;
	const int(*ends)[2] = readings->ends;

	ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
	        errmsg("the ends of \"%s\" could be \"%s\" and \"%s\", or \"%s\" and \"%s\"",
	               columns->argument_name, column_name(columns, ends[0][0]),
	               column_name(columns, ends[0][1]), column_name(columns, ends[1][0]),
	               column_name(columns, ends[1][1])),
	        errhint("Name them in a query, as in %s.", query_for_ends(source, ends[0])));
}

/* For the hint: the first two columns of one type, with any that already has an end's name. */
static bool
guess_ends(const Source *source, int *ends)
{
	const Columns *columns = &source->columns;
	int named = Max(ends[0], ends[1]);
	int first[2];

	for (first[1] = 0; first[1] < column_count(columns); first[1]++)
		for (first[0] = 0; first[0] < first[1]; first[0]++)
		{
			bool plausible =
				source_column_type(source, first[0]) == source_column_type(source, first[1]) &&
				(named == NO_COLUMN || named == first[0] || named == first[1]);

			for (int i = 0; i < 2 && plausible; i++)
				plausible = column_name(columns, first[i])[0] != '\0' &&
				            !is_named_as_weight(columns, first[i]) &&
				            first[i] != find_column(columns, "id") &&
				            !column_is_primary_key(columns, first[i]);
			if (plausible)
			{
				bool swapped = first[0] == ends[1] || first[1] == ends[0];

				ends[0] = first[swapped];
				ends[1] = first[!swapped];
				return true;
			}
		}
	return false;
}

static void
reject_missing_ends(const Source *source, int *ends)
{
	const char *missing = end_roles[ends[0] != NO_COLUMN];

	if (column_count(&source->columns) == 1 &&
	    strpbrk(column_name(&source->columns, 0), ";\t|,") != NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		        errmsg("\"%s\" has one column, whose name looks like a whole header line",
		               source->argument.name),
		        errdetail("Its name is %s.", list_columns(&source->columns)),
		        errhint("Load the file again into separate columns, with its own DELIMITER."));

	const char *example = guess_ends(source, ends)
	                          ? query_for_ends(source, ends)
	                          : "'SELECT a AS source, b AS target, w AS weight FROM t'";

	ereport(
		ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
		errmsg("\"%s\" has no column \"%s\"", source->argument.name, missing),
		errdetail("Its columns are: %s.", list_columns(&source->columns)),
		errhint(
			"A graph needs source and target. A hypergraph needs members, or edge and vertex. Rename columns in a query, as in %s.",
			example));
}

void
find_graph_ends(const Source *source, int *ends)
{
	const Columns *columns = &source->columns;

	ends[0] = find_column(columns, end_roles[0]);
	ends[1] = find_column(columns, end_roles[1]);
	if (ends[0] != NO_COLUMN && ends[1] != NO_COLUMN)
		return;

	Readings readings = by_foreign_keys(columns);
	Readings named = by_usual_names(columns);

	if (readings.count != 1)
		readings = named.count > 0 ? named : readings.count > 0 ? readings : by_count(columns);
	if (readings.count == 0)
		reject_missing_ends(source, ends);
	if (readings.count > 1)
		reject_readings(source, &readings);

	/* Keys and counts do not tell the direction, which names do. */
	const int *found = readings.ends[0];
	const int *said = named.count > 0 ? named.ends[0] : ends;
	bool is_reversed = found[0] == said[1] || found[1] == said[0];

	ends[0] = found[is_reversed];
	ends[1] = found[!is_reversed];
}
