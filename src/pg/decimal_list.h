/* A compact list of decimals: 8 bytes each while they are integers, and 10 after that. */
#ifndef SSFM_DECIMAL_LIST_H
#define SSFM_DECIMAL_LIST_H

#include "pg/decimal.h"

/* All zero is the empty list. */
typedef struct DecimalList
{
	size_t count;
	size_t capacity;
	int64 *mantissas; /* for a large entry, its index in `large` */
	int16 *exponents; /* NULL while all are 0 */
	Decimal *large;
	size_t nlarge;
	size_t large_capacity;
} DecimalList;

extern void decimal_list_append(DecimalList *list, const Decimal *decimal);

static inline void
decimal_list_append_integer(DecimalList *list, int64 value)
{
	if (list->exponents == NULL && list->count < list->capacity)
		list->mantissas[list->count++] = value;
	else
		decimal_list_append(list, &(Decimal){.mantissa = value});
}

extern Decimal decimal_list_get(const DecimalList *list, size_t index);

/* The exponent of the last decimal place that any entry uses. */
extern int decimal_list_exponent(const DecimalList *list);

/* Each entry in units of 10^exponent, or NULL if the magnitudes would total WIDE_LIMIT. */
extern Wide *decimal_list_units(const DecimalList *list, int exponent);

/* The exact sum of some entries, in the current memory context. */
extern Numeric decimal_list_sum(const DecimalList *list, const int *indexes, int count);

extern void decimal_list_free(DecimalList *list);

#endif
