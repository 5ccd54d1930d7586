/* Amounts that depend on the part. Each vertex has an array, with one for each class of parts. */
#include "pg/server.h"

#include "base/container/labels.h"
#include "pg/runtime/run.h"
#include "pg/term/quantity.h"
#include "pg/vertex/pair_guard.h"

static void
reject_pair(const SetConstraint *constraint, const PairOperand *pair, const Attribute *attribute,
            int vertex, int class, const char *fault)
{
	int part = 0;

	while (pair->class_of[part] != class)
		part++;
	attribute_reject_value(
		attribute, vertex, psprintf("%s in part %s", fault, ids_text(constraint->parts->ids, part)),
		strcmp(fault, "null") == 0
			? "Supply a default with coalesce(), or skip such pairs with FILTER (WHERE ...)."
			: "The values must be finite. To bar a pair, use every() in \"subject_to\".");
}

static void
append_row(const SetConstraint *constraint, const PairOperand *pair, const Attribute *attribute,
           int vertex, DecimalList *amounts)
{
	MemoryContextSwitchTo(current_run->row_context);

	ArrayType *array = DatumGetArrayTypeP(attribute->values[vertex]);
	ArrayIterator entries = array_create_iterator(array, 0, NULL);
	Oid type = getBaseType(ARR_ELEMTYPE(array));
	Datum value;
	bool is_null;

	if (ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)) != pair->nclasses || ARR_NDIM(array) > 1)
		attribute_reject_value(attribute, vertex, "not one number for each part",
		                       "Write a number, such as gb * part.price.");
	for (int class = 0; array_iterate(entries, &value, &is_null); class ++)
	{
		Decimal amount = {0};
		NumberClass kind = is_null ? NUMBER_NAN : decimal_read(value, type, &amount);

		host_tick(4);
		if (kind != NUMBER_FINITE)
			reject_pair(constraint, pair, attribute, vertex, class,
			            is_null              ? "null"
			            : kind == NUMBER_NAN ? "NaN"
			                                 : "infinite");
		decimal_list_append(amounts, &amount);
	}
	MemoryContextSwitchTo(current_run->context);
	MemoryContextReset(current_run->row_context);
}

static DecimalList
take_amounts(const SetConstraint *constraint, const PairOperand *pair, Attribute *attribute)
{
	if (pair->rows == NULL)
		return attribute_take_numbers(attribute, true);

	Attribute element = *attribute;
	DecimalList amounts = decimal_list_with_room((size_t) attribute->count * pair->nclasses);

	element.type = getBaseType(get_element_type(attribute->type));
	if (!is_number_type(element.type))
		attribute_reject_type(&element, "a number", "Compute a number from it.");
	for (int vertex = 0; vertex < attribute->count; vertex++)
		append_row(constraint, pair, attribute, vertex, &amounts);
	attribute_free_values(attribute);
	return amounts;
}

/* It gets its start once the parts' names are known. */
static PairAmounts *
new_pairs(SetConstraint *constraint, PairAmounts pairs)
{
	constraint->pairs = lappend(constraint->pairs, host_copy(&pairs, 1, sizeof(pairs)));
	return llast(constraint->pairs);
}

PairAmounts *
clause_pairs(SetConstraint *constraint, const Clause *clause, DecimalList *plain)
{
	const PairOperand *pair = clause->pair;
	bool has_moves = pair->staying != NULL && pair->staying->uses_moved;
	PairAmounts pairs = {pair->nclasses, pair->class_of,
	                     take_amounts(constraint, pair, pair->moving)};

	if (has_moves)
		pairs.staying = take_amounts(constraint, pair, pair->staying);
	*plain = pairs.moving;
	return (has_moves || pair->rows != NULL) && pair->nclasses > 0 ? new_pairs(constraint, pairs)
	                                                               : NULL;
}

static Decimal
amount_at(const PairAmounts *pairs, const DecimalList *plain, int vertex, int part, bool stays)
{
	return pairs != NULL ? pair_amount_in_class(pairs, vertex, pair_class(pairs, part), stays)
	                     : decimal_list_get_or_one(plain, vertex);
}

/* By part, numbered from 0 by their first part; NULL if there is just one. */
static const int *
common_classes(const SetConstraint *constraint, const PairAmounts *one, const PairAmounts *other,
               int *count)
{
	bool has_one = one != NULL && one->class_of != NULL;
	bool has_other = other != NULL && other->class_of != NULL;

	*count = has_one ? one->nclasses : has_other ? other->nclasses : 1;
	if (!has_one || !has_other)
		return has_one ? one->class_of : has_other ? other->class_of : NULL;

	int nparts = constraint->parts->count;
	int *class_of =
		overlay_labels(one->class_of, one->nclasses, other->class_of, other->nclasses, nparts);

	*count = renumber_labels(class_of, nparts, nparts);
	require_few_pairs(constraint->vertices->count, *count);
	return class_of;
}

PairAmounts *
add_pairs(SetConstraint *constraint, const PairAmounts *one, const DecimalList *one_plain,
          const Decimal *factor, const PairAmounts *other, const DecimalList *other_plain)
{
	PairAmounts sum = {0};
	bool has_moves =
		(one != NULL && one->staying.count > 0) || (other != NULL && other->staying.count > 0);

	sum.class_of = common_classes(constraint, one, other, &sum.nclasses);

	int *part_of = NEW_ZEROED(int, sum.nclasses);

	for (int part = 0; sum.class_of != NULL && part < constraint->parts->count; part++)
		part_of[sum.class_of[part]] = part;
	for (int stays = 0; stays <= has_moves; stays++)
		for (int vertex = 0; vertex < constraint->vertices->count; vertex++)
			for (int class = 0; class < sum.nclasses; class ++)
			{
				Decimal before = amount_at(one, one_plain, vertex, part_of[class], stays);
				Decimal amount = amount_at(other, other_plain, vertex, part_of[class], stays);
				Decimal share = decimal_multiply(factor, &amount);
				Decimal total = decimal_add(&before, &share);

				host_tick(8);
				decimal_list_append(stays ? &sum.staying : &sum.moving, &total);
				decimal_free(&share);
			}
	host_free(part_of);
	return new_pairs(constraint, sum);
}
