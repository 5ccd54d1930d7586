/* A compact list of decimals: 8 bytes each while they are integers, and 10 after that. */
#ifndef SSFM_DECIMAL_LIST_H
#define SSFM_DECIMAL_LIST_H

#include "base/number/decimal.h"

/* In place of an exponent, for an entry that does not fit the arrays. */
#define LARGE_ENTRY INT16_MIN

/* All zero is the empty list. */
typedef struct DecimalList
{
	size_t count;
	size_t capacity;
	int64_t *mantissas; /* for a large entry, its index in `large` */
	int16_t *exponents; /* NULL while all are 0 */
	Decimal *large;
	size_t nlarge;
	size_t large_capacity;
} DecimalList;

/* An empty list that takes `count` entries without growing. */
extern DecimalList decimal_list_with_room(size_t count);

/* Grows or shrinks the arrays, to no less than the entries that it has. */
extern void decimal_list_set_room(DecimalList *list, size_t capacity);

extern void decimal_list_append_any(DecimalList *list, const Decimal *decimal);

static inline void
decimal_list_append(DecimalList *list, const Decimal *decimal)
{
	if (list->count == list->capacity || decimal->mantissa != (int64_t) decimal->mantissa ||
	    (list->exponents == NULL ? decimal->exponent != 0
	                             : decimal->exponent != (int8_t) decimal->exponent))
	{
		decimal_list_append_any(list, decimal);
		return;
	}
	if (list->exponents != NULL)
		list->exponents[list->count] = (int16_t) decimal->exponent;
	list->mantissas[list->count++] = (int64_t) decimal->mantissa;
}

static inline Decimal
decimal_list_get(const DecimalList *list, size_t index)
{
	int exponent = list->exponents != NULL ? list->exponents[index] : 0;

	if (exponent == LARGE_ENTRY)
		return list->large[list->mantissas[index]];
	return (Decimal){list->mantissas[index], exponent};
}

/* For a list that is left empty while each entry is 1. */
static inline Decimal
decimal_list_get_or_one(const DecimalList *list, size_t index)
{
	return list->count == 0 ? (Decimal){.mantissa = 1} : decimal_list_get(list, index);
}

/* The exponent of the last decimal place that any entry uses. */
extern int decimal_list_exponent(const DecimalList *list);

/* Each entry in units of 10^exponent, or NULL if the magnitudes would total WIDE_LIMIT. */
extern Wide *decimal_list_units(const DecimalList *list, int exponent);

/*
 * The exact sum of some entries; with NULL `indexes`, of the first `count`. An empty list is
 * all ones.
 */
extern Decimal decimal_list_sum(const DecimalList *list, const int *indexes, int count);

/* About the magnitudes of the same entries, in units; infinite if one does not fit. */
extern double decimal_list_rough_units(const DecimalList *list, const int *indexes, size_t count,
                                       int exponent);

/* The greatest decimal_magnitude of an entry that is at most `limit`, or INT_MIN. */
extern int decimal_list_magnitude(const DecimalList *list, int limit);

/* Fits ItemComparator. */
extern int decimal_list_compare(int left, int right, void *list);

/* Leaves the entries' longer digits, which copies may share. */
extern void decimal_list_free(DecimalList *list);

#endif
