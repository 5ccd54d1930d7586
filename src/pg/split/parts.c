/* The parts are read first, since the query on the vertices may need their columns. */
#include "pg/server.h"

#include "pg/constraint/part_columns.h"
#include "pg/split/parts.h"

Parts *
parts_open(Problem *problem, const char *text, const char *subject_to, const Attribute *named)
{
	Parts *parts = palloc0(sizeof(Parts));

	if (text != NULL)
		parts->table = vertices_open_parts(text, vertices_references(problem->vertices, named));
	problem->constraint = constraint_parse_for_parts(subject_to, problem->vertices, parts->table);
	problem->appetite = APPETITE_HIERARCHY;
	return parts;
}

/* One that is always NULL, such as a bare NULL, has no say in the type. */
static bool
names_any(const Attribute *named)
{
	for (int vertex = 0; named != NULL && vertex < named->count; vertex++)
		if (attribute_applies(named, vertex))
			return true;
	return false;
}

static void
collect_names(Parts *parts, const Attribute **named, int count)
{
	IdType type = {TEXTOID};

	for (int i = 0; i < count; i++)
	{
		IdType own = {named[i]->type, named[i]->collation, psprintf("\"%s\"", named[i]->role)};

		type = i == 0 ? own : common_id_type(type, own);
	}

	Ids *found = ids_create(type);

	for (int i = 0; i < count; i++)
		host_free(attribute_codes(named[i], found));

	int *order = ids_in_order(found, found->count);

	parts->ids = ids_create(type);
	for (int i = 0; i < found->count; i++)
	{
		host_tick(8);
		ids_add(parts->ids, ids_datum(found, order[i]));
	}
}

void
parts_load(Parts *parts, Problem *problem, const Attribute *one, const Attribute *other)
{
	const Attribute *named[2];
	int nnamed = 0;

	if (parts->table != NULL)
	{
		vertices_read(parts->table, ids_create(parts->table->id_type));
		vertices_sort(parts->table);
		parts->ids = parts->table->ids;
		constraint_bind_parts(problem->constraint);
	}
	problem_load(problem);
	if (names_any(one))
		named[nnamed++] = one;
	if (names_any(other))
		named[nnamed++] = other;
	if (parts->table == NULL)
		collect_names(parts, named, nnamed);
	parts->count = parts->ids->count;
}

int *
parts_of_vertices(Parts *parts, const Attribute *named)
{
	if (!names_any(named))
		return filled_array(named->count, NO_PART);

	Attribute quoted = *named;

	quoted.role = psprintf("\"%s\"", named->role);

	int *part = attribute_codes(&quoted, parts->ids);

	for (int vertex = 0; vertex < named->count; vertex++)
		part[vertex] = attribute_applies(named, vertex) ? part[vertex] : NO_PART;
	return part;
}
