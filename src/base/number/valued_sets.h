/* Sets, each with its true value and one more number. */
#ifndef SSFM_VALUED_SETS_H
#define SSFM_VALUED_SETS_H

#include "base/container/set_list.h"
#include "base/number/decimal.h"

typedef struct SetNumbers
{
	Decimal value;
	Decimal measure; /* such as its budget */
} SetNumbers;

/* All zero is the empty list. */
typedef struct ValuedSets
{
	SetList list;
	SetNumbers *numbers; /* by set */
	size_t capacity;
} ValuedSets;

/* Appends a set, and returns the place for the caller to write its members. */
extern int *valued_sets_append(ValuedSets *sets, int size, SetNumbers numbers);

extern void valued_sets_free(ValuedSets *sets);

#endif
