/* Terms about which values the members share: distinct counts, matroids and matchings. */
#include "pg/server.h"

#include "constraint/term/terms.h"
#include "pg/term/quantity.h"

/* A value is lost to the kept vertices only once every vertex that has it is taken away. */
Condition *
build_distinct(SetConstraint *constraint, Clause *clause)
{
	const Attribute *operand = clause->operands[0];
	Quantity quantity = clause_quantity(constraint, clause);
	int ncodes = quantity.ncodes;
	const int *codes = clause->codes;
	Wide limit = clause->bound.raw != NULL ? clause_limit(constraint, clause) : 0;
	int *quorum = NULL;

	if (!is_plain(&quantity))
		constrain_holders(constraint, clause, quantity, false);
	else if (clause->floor.raw != NULL)
		clause_constrain_parts(constraint, clause, (PartConstraint){quantity});
	if (clause->bound.raw == NULL)
		return condition_size(INT_MAX);
	if (constraint->on_kept)
	{
		limit = ncodes - limit;
		quorum = NEW_ZEROED(int, ncodes);
		for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
		{
			host_tick_at(vertex);
			if (attribute_applies(operand, vertex))
				quorum[codes[vertex]]++;
		}
	}
	return clause_condition(constraint, clause, distinct_term(codes, quorum, clamp_count(limit)),
	                        limit);
}

Condition *
build_count_per(SetConstraint *constraint, Clause *clause)
{
	Quantity quantity = clause_quantity(constraint, clause);
	Buckets codes = {.items = unconstify(int *, clause->codes)};
	Wide limit = clause_limit(constraint, clause);

	if (!is_plain(&quantity))
		constrain_holders(constraint, clause, quantity, false);
	return clause_condition(constraint, clause, count_per_term(codes, clamp_count(limit)), limit);
}

Condition *
build_acyclic(SetConstraint *constraint, Clause *clause)
{
	Attribute *const *ends = clause->operands;
	Oid type = common_type(ends[0]->type, ends[1]->type);

	if (!OidIsValid(type))
		attribute_reject_type(ends[1],
		                      psprintf("comparable with type %s", format_type_be(ends[0]->type)),
		                      "Cast both ends to one type.");

	Oid collation =
		attribute_collation_beside(ends[1], attribute_id_type(ends[0]), ends[0]->says_collate);
	Ids *dictionary = dictionary_for(ends[0], type, collation);
	const int *from = attribute_codes(ends[0], dictionary);

	return clause_condition(constraint, clause,
	                        acyclic_term(from, attribute_codes(ends[1], dictionary)), 0);
}

static Oid
element_type_of(const Attribute *operand, bool numbers)
{
	Oid type = get_element_type(operand->type);

	if (!OidIsValid(type) || (numbers && !is_number_type(getBaseType(type))))
		attribute_reject_type(operand, numbers ? "an array of numbers" : "an array",
		                      "Build one, as in ARRAY[a, b].");
	return getBaseType(type);
}

/* A member that holds an element twice does not conflict with itself. */
Condition *
build_disjoint(SetConstraint *constraint, Clause *clause)
{
	const Attribute *operand = clause->operands[0];
	const Vertices *vertices = constraint->vertices;
	Ids *dictionary = dictionary_for(operand, element_type_of(operand, false), operand->collation);
	Buckets codes = {.first = NEW_ZEROED(int, vertices->count + 1)};
	int *latest_vertex = NULL;
	size_t capacity = 0;
	size_t code_capacity = 0;
	int total = 0;

	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		int count = 0;
		Datum *elements =
			attribute_applies(operand, vertex) ? attribute_elements(operand, vertex, &count) : NULL;

		if (count > NETWORK_MAX_PINS - total)
			host_fail("the arrays of disjoint() hold more than a billion elements");
		RESERVE(codes.items, capacity, total + count);
		RESERVE(latest_vertex, code_capacity, dictionary->count + count);
		for (int i = 0; i < count; i++)
		{
			int known = dictionary->count;
			int code = ids_add(dictionary, elements[i]);

			host_tick(4);
			if (code == known || latest_vertex[code] != vertex)
				codes.items[total++] = code;
			latest_vertex[code] = vertex;
		}
		codes.first[vertex + 1] = total;
		host_free(elements);
	}
	host_free(latest_vertex);
	return clause_condition(constraint, clause, count_per_term(codes, 1), 0);
}

/* Appends `count` entries; with NULL `elements`, zeroes. */
static void
append_vector(const Attribute *operand, const Vertices *vertices, int vertex, const Datum *elements,
              int count, DecimalList *vectors)
{
	Oid type = element_type_of(operand, true);

	for (int i = 0; i < count; i++)
	{
		Decimal entry = {0};

		host_tick(4);
		if (elements != NULL && decimal_read(elements[i], type, &entry) != NUMBER_FINITE)
			attribute_reject_value(operand, vertex, "an array with a NaN or an infinity",
			                       "The values must be finite.");
		decimal_list_append(vectors, &entry);
	}
}

Condition *
build_linear(SetConstraint *constraint, Clause *clause)
{
	const Attribute *operand = clause->operands[0];
	const Vertices *vertices = constraint->vertices;
	DecimalList *vectors = NEW_ZEROED(DecimalList, 1);
	int dimension = 0;
	int first = 0;

	element_type_of(operand, true);
	while (first < vertices->count && !attribute_applies(operand, first))
		first++;
	if (first < vertices->count)
		host_free(attribute_elements(operand, first, &dimension));
	for (int vertex = 0; vertex < vertices->count; vertex++)
	{
		int count = dimension;
		Datum *elements =
			attribute_applies(operand, vertex) ? attribute_elements(operand, vertex, &count) : NULL;

		if (count != dimension)
			attribute_reject_value(operand, vertex,
			                       psprintf("of length %d, not %d,", count, dimension),
			                       "Give each vector the same length.");
		append_vector(operand, vertices, vertex, elements, count, vectors);
		host_free(elements);
	}
	return clause_condition(constraint, clause, linear_term(vectors, dimension), 0);
}
