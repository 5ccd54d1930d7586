/* Stores decimals, and brings them to a common scale. */
#include "base/number/decimal_list.h"

#include <stdlib.h>

#include "base/host.h"

DecimalList
decimal_list_with_room(size_t count)
{
	return (DecimalList){.capacity = count, .mantissas = NEW_ARRAY(int64_t, count)};
}

void
decimal_list_set_room(DecimalList *list, size_t capacity)
{
	list->capacity = capacity;
	list->mantissas = host_resize(list->mantissas, capacity, sizeof(int64_t));
	if (list->exponents != NULL)
		list->exponents = host_resize(list->exponents, capacity, sizeof(int16_t));
}

void
decimal_list_append_any(DecimalList *list, const Decimal *decimal)
{
	bool large =
		decimal->mantissa != (int64_t) decimal->mantissa || abs(decimal->exponent) > INT16_MAX;

	if (list->count == list->capacity)
	{
		RESERVE(list->mantissas, list->capacity, list->count + 1);
		if (list->exponents != NULL)
			list->exponents = host_resize(list->exponents, list->capacity, sizeof(int16_t));
	}
	if (list->exponents == NULL && (large || decimal->exponent != 0))
		list->exponents = NEW_ZEROED(int16_t, list->capacity);
	if (list->exponents != NULL)
		list->exponents[list->count] = (int16_t) (large ? LARGE_ENTRY : decimal->exponent);
	list->mantissas[list->count++] = large ? (int64_t) list->nlarge : (int64_t) decimal->mantissa;
	if (large)
	{
		RESERVE(list->large, list->large_capacity, list->nlarge + 1);
		list->large[list->nlarge++] = *decimal;
	}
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
			least = LESSER(least, decimal_last_place(&decimal));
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
		bool exact = decimal_to_units(&decimal, exponent, &units[i]);

		host_tick_at(i);
		total += wide_abs(units[i]);
		if (!exact || total >= WIDE_LIMIT)
		{
			host_free(units);
			return NULL;
		}
	}
	return units;
}

double
decimal_list_rough_units(const DecimalList *list, const int *indexes, size_t count, int exponent)
{
	double total = 0;

	for (size_t i = 0; i < count; i++)
	{
		size_t index = indexes != NULL ? (size_t) indexes[i] : i;

		host_tick_at(i);
		if (list->exponents == NULL && exponent == 0)
		{
			total += __builtin_fabs((double) (list->count > 0 ? list->mantissas[index] : 1));
			continue;
		}

		Decimal entry = decimal_list_get_or_one(list, index);
		Wide units;

		if (!decimal_to_units(&entry, exponent, &units))
			return __builtin_inf();
		total += (double) wide_abs(units);
	}
	return total;
}

Decimal
decimal_list_sum(const DecimalList *list, const int *indexes, int count)
{
	Sum sum = {0};

	if (list->count == 0)
		return (Decimal){.mantissa = count};
	for (int i = 0; i < count; i++)
	{
		Decimal term = decimal_list_get(list, indexes != NULL ? indexes[i] : i);

		host_tick(2);
		sum_add(&sum, &term);
	}
	return sum_finish(&sum);
}

int
decimal_list_magnitude(const DecimalList *list, int limit)
{
	int greatest = INT_MIN;

	for (size_t i = 0; i < list->count; i++)
	{
		Decimal entry = decimal_list_get(list, i);
		int magnitude = entry.mantissa != 0 ? decimal_magnitude(&entry) : INT_MIN;

		host_tick(2);
		if (magnitude <= limit)
			greatest = GREATER(greatest, magnitude);
	}
	return greatest;
}

int
decimal_list_compare(int left, int right, void *list)
{
	Decimal left_entry = decimal_list_get(list, left);
	Decimal right_entry = decimal_list_get(list, right);

	return decimals_compare(&left_entry, &right_entry);
}

void
decimal_list_free(DecimalList *list)
{
	host_free(list->mantissas);
	host_free(list->exponents);
	host_free(list->large);
	*list = (DecimalList){0};
}
