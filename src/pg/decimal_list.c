/* Stores decimals, and brings them to a common scale. */
#include "pg/server.h"

#include "pg/decimal_list.h"
#include "pg/run.h"

#define LARGE_ENTRY PG_INT16_MIN

static int64
store_large(DecimalList *list, const Decimal *decimal)
{
	RESERVE(list->large, list->large_capacity, list->nlarge + 1);
	list->large[list->nlarge] = *decimal;
	if (decimal->longer != NULL)
		list->large[list->nlarge].longer = host_copy(decimal->longer, VARSIZE(decimal->longer), 1);
	return (int64) list->nlarge++;
}

void
decimal_list_append(DecimalList *list, const Decimal *decimal)
{
	bool large =
		decimal->mantissa != (int64) decimal->mantissa || abs(decimal->exponent) > PG_INT16_MAX;

	if (list->count == list->capacity)
	{
		RESERVE(list->mantissas, list->capacity, list->count + 1);
		if (list->exponents != NULL)
			list->exponents = host_resize(list->exponents, list->capacity, sizeof(int16));
	}
	if (list->exponents == NULL && (large || decimal->exponent != 0))
		list->exponents = NEW_ZEROED(int16, list->capacity);
	if (list->exponents != NULL)
		list->exponents[list->count] = (int16) (large ? LARGE_ENTRY : decimal->exponent);
	list->mantissas[list->count++] = large ? store_large(list, decimal) : (int64) decimal->mantissa;
}

Decimal
decimal_list_get(const DecimalList *list, size_t index)
{
	int exponent = list->exponents != NULL ? list->exponents[index] : 0;

	if (exponent == LARGE_ENTRY)
		return list->large[list->mantissas[index]];
	return (Decimal){list->mantissas[index], exponent};
}

int
decimal_list_exponent(const DecimalList *list)
{
	int least = INT_MAX;

	for (size_t i = 0; list->exponents != NULL && i < list->count; i++)
	{
		Decimal decimal = decimal_list_get(list, i);

		host_tick_at(i);
		if (decimal.mantissa != 0)
			least = Min(least, decimal.exponent);
	}
	return least == INT_MAX ? 0 : least;
}

Wide *
decimal_list_units(const DecimalList *list, int exponent)
{
	Wide *units = NEW_ARRAY(Wide, list->count);
	Wide total = 0;

	for (size_t i = 0; i < list->count; i++)
	{
		Decimal decimal = decimal_list_get(list, i);

		host_tick_at(i);
		if (!decimal_to_units(&decimal, exponent, &units[i]))
			return NULL;
		total += units[i] < 0 ? -units[i] : units[i];
		if (total >= WIDE_LIMIT)
			return NULL;
	}
	return units;
}

Numeric
decimal_list_sum(const DecimalList *list, const int *indexes, int count)
{
	MemoryContext scratch =
		AllocSetContextCreate(current_run->context, "ssfm sum", ALLOCSET_DEFAULT_SIZES);
	Decimal sum = {0};
	Numeric kept = NULL;

	for (int i = 0; i < count; i++)
	{
		MemoryContext outer = MemoryContextSwitchTo(scratch);
		Decimal term = decimal_list_get(list, indexes[i]);

		sum = decimal_add(&sum, &term);
		MemoryContextSwitchTo(outer);
		host_tick(sum.longer != NULL ? VARSIZE(sum.longer) : 4);
		if (sum.longer != NULL)
		{
			sum.longer = host_copy(sum.longer, VARSIZE(sum.longer), 1);
			host_free(kept);
			kept = sum.longer;
		}
		MemoryContextReset(scratch);
	}

	Numeric result = decimal_to_numeric(&sum);

	host_free(kept);
	MemoryContextDelete(scratch);
	return result;
}

void
decimal_list_free(DecimalList *list)
{
	host_free(list->mantissas);
	host_free(list->exponents);
	host_free(list->large);
	*list = (DecimalList){0};
}
