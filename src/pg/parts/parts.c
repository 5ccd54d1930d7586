/* The parts are read first, since the query on the vertices may need their columns. */
#include "pg/server.h"

#include "catalog/pg_collation.h"

#include "pg/constraint/part_columns.h"
#include "pg/id/id_checks.h"
#include "pg/parts/parts.h"

#define MAX_NUMBERED_PARTS 10000000

/* A number stands for a query. */
static const char *
source_of_parts(Spelling text)
{
	int count = 0;

	if (text.length == 0 || strspn(text.bytes, "0123456789") < (size_t) text.length)
		return NULL;
	for (int i = 0; i < text.length && count <= MAX_NUMBERED_PARTS; i++)
		count = 10 * count + (text.bytes[i] - '0');
	if (count == 0 || count > MAX_NUMBERED_PARTS)
		ereport(
			ERROR,
			errcode(count == 0 ? ERRCODE_INVALID_PARAMETER_VALUE : ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("a number of \"parts\" must be from 1 to %d", MAX_NUMBERED_PARTS),
			errhint("To leave it open, write parts => 'any'."));
	return psprintf("SELECT pg_catalog.generate_series(1, %d) AS id", count);
}

Parts *
parts_open(Problem *problem, const char *text, const char *subject_to, const Attribute *named)
{
	Parts *parts = palloc0(sizeof(Parts));
	Spelling word =
		text != NULL ? spelling_trimmed((Spelling){text, (int) strlen(text)}) : (Spelling){"", 0};
	const char *numbered = source_of_parts(word);

	parts->is_open = problem->vertices->offers_moved && word.length == 3 &&
	                 pg_strncasecmp(word.bytes, "any", 3) == 0;
	if (text != NULL && !parts->is_open)
		parts->table = vertices_open_parts(numbered != NULL ? numbered : text,
		                                   vertices_references(problem->vertices, named));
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

static IdType
type_of_names(const Attribute *named)
{
	return (IdType){named->type, named->collation, psprintf("\"%s\"", named->role)};
}

static IdType
type_of_both(const Attribute *one, const Attribute *other)
{
	IdType common =
		common_id_type((IdType){one->type, InvalidOid, type_of_names(one).description},
	                   (IdType){other->type, InvalidOid, type_of_names(other).description});

	if (type_is_collatable(common.type))
		common.collation = attribute_collation_beside(other, type_of_names(one), one->says_collate);
	return common;
}

/* Names are read in the type of the parts' key, and compared under the collation of a join. */
static IdType
type_beside_key(const Attribute *named, IdType key)
{
	IdType common = {key.type, key.collation, type_of_names(named).description};

	if (type_is_collatable(key.type))
		common.collation = attribute_collation_beside(named, key, false);
	return common;
}

static bool
equate_alike(IdType left, IdType right)
{
	return left.collation == right.collation || (get_collation_isdeterministic(left.collation) &&
	                                             get_collation_isdeterministic(right.collation));
}

/* A name that SQL finds no row for must not pass for a listed part, however like it is. */
static void
keep_spellings_apart(Parts *parts, const Attribute *named)
{
	IdType key = parts->table->id_type;
	IdType exact = {key.type, C_COLLATION_OID, key.description};

	if (has_loose_equality(key) && !equate_alike(type_beside_key(named, key), key))
		parts->ids = ids_under_equality(parts->ids, parts->ids->count, exact);
}

static void
collect_names(Parts *parts, const Attribute **named, int count)
{
	IdType type = count == 2   ? type_of_both(named[0], named[1])
	              : count == 1 ? type_of_names(named[0])
	                           : (IdType){TEXTOID};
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

/*
 * The positive numbers that the vertices name, and then the lowest others: one for each vertex,
 * and one more, so that each can also keep out of its start.
 */
static void
number_open_parts(Parts *parts, const Attribute **named, int count, int nvertices)
{
	for (int i = 0; i < count; i++)
		if (!is_integer_type(named[i]->type))
			attribute_reject_type(named[i], "an integer where \"parts\" is 'any'",
			                      "Number the parts from 1, or list them in a table.");
	collect_names(parts, named, count);

	const Ids *found = parts->ids;

	parts->ids = ids_create((IdType){INT8OID});
	for (int i = 0; i < found->count; i++)
		if (found->keys[i] > 0)
			ids_add_integer(parts->ids, found->keys[i]);
	parts->nnamed = parts->ids->count;
	for (int64 number = 1; parts->ids->count < nvertices + (parts->nnamed > 0); number++)
	{
		host_tick(2);
		ids_add_integer(parts->ids, number);
	}
}

void
parts_load(Parts *parts, Problem *problem, const Attribute *one, const Attribute *other,
           const SetConstraint *terms)
{
	const Attribute *named[2];
	int nnamed = 0;

	if (parts->table != NULL)
	{
		vertices_read(parts->table, ids_create(parts->table->id_type));
		vertices_sort(parts->table);
		parts->ids = parts->table->ids;
		constraint_bind_parts(problem->constraint);
		if (terms != NULL)
			constraint_bind_parts(terms);
	}
	problem_load(problem);
	if (names_any(one))
		named[nnamed++] = one;
	if (names_any(other))
		named[nnamed++] = other;
	if (parts->is_open)
		number_open_parts(parts, named, nnamed, problem->vertices->count);
	else if (parts->table == NULL)
		collect_names(parts, named, nnamed);
	for (int i = 0; parts->table != NULL && i < nnamed; i++)
		keep_spellings_apart(parts, named[i]);
	parts->count = parts->ids->count;
	parts->nnamed = parts->is_open ? parts->nnamed : parts->count;
}

int *
parts_of_vertices(Parts *parts, const Attribute *named)
{
	if (!names_any(named))
		return filled_array(named->count, NO_PART);

	Attribute quoted = *named;
	IdType type =
		parts->table != NULL ? type_beside_key(named, parts->table->id_type) : parts->ids->id_type;
	Ids *names = equate_alike(type, parts->ids->id_type)
	                 ? parts->ids
	                 : ids_under_equality(parts->ids, parts->count, type);

	quoted.role = type_of_names(named).description;

	int *part = attribute_codes(&quoted, names);

	for (int vertex = 0; vertex < named->count; vertex++)
	{
		host_tick_at(vertex);
		if (!attribute_applies(named, vertex))
			part[vertex] = NO_PART;
		else if (names != parts->ids && part[vertex] >= parts->count)
			part[vertex] = ids_add(parts->ids, ids_datum(names, part[vertex]));
	}
	return part;
}
