/* An amount for each element that depends on the part that it is in. */
#ifndef SSFM_PAIR_AMOUNTS_H
#define SSFM_PAIR_AMOUNTS_H

#include "base/number/decimal_list.h"

/* Parts that give each element the same amount are of one class. */
typedef struct PairAmounts
{
	int nclasses;
	const int *class_of; /* by part; NULL if all are of class 0 */
	DecimalList moving;  /* element by element, for each class */
	DecimalList staying; /* the same for an element that is in its start; empty if no different */
	const int *start;    /* by element, or NULL */
} PairAmounts;

static inline int
pair_class(const PairAmounts *pairs, int part)
{
	return pairs->class_of != NULL ? pairs->class_of[part] : 0;
}

static inline Decimal
pair_amount_in_class(const PairAmounts *pairs, int element, int class, bool stays)
{
	return decimal_list_get(stays && pairs->staying.count > 0 ? &pairs->staying : &pairs->moving,
	                        (size_t) element * pairs->nclasses + class);
}

static inline Decimal
pair_amount(const PairAmounts *pairs, int element, int part)
{
	return pair_amount_in_class(pairs, element, pair_class(pairs, part),
	                            pairs->start != NULL && pairs->start[element] == part);
}

/* Each amount is a whole number of 10 to this power. */
static inline int
pair_amounts_exponent(const PairAmounts *pairs)
{
	int exponent = decimal_list_exponent(&pairs->moving);
	int other = pairs->staying.count > 0 ? decimal_list_exponent(&pairs->staying) : exponent;

	return LESSER(exponent, other);
}

#endif
