/* Weights, from numbers, text, money or intervals. */
#ifndef SSFM_WEIGHT_READER_H
#define SSFM_WEIGHT_READER_H

#include "pg/table/source.h"
#include "pg/type/numbers.h"

typedef enum WeightFault
{
	WEIGHT_OK,
	WEIGHT_NULL,
	WEIGHT_NEGATIVE,
	WEIGHT_NAN,
	WEIGHT_INFINITE,
	WEIGHT_EMPTY,
	WEIGHT_MISSPELLED
} WeightFault;

extern bool is_weight_type(Oid type);
extern void require_weight_type(const Field *field);

extern WeightFault weight_read_any(const Field *field, Datum value, Decimal *weight);

/* May leave garbage in the current memory context. */
static inline WeightFault
weight_read(const Field *field, const Datum *values, const bool *nulls, Decimal *weight)
{
	if (nulls[field->index])
		return WEIGHT_NULL;
	if (!is_integer_type(field->type))
		return weight_read_any(field, values[field->index], weight);
	*weight = (Decimal){.mantissa = integer_of(values[field->index], field->type)};
	return weight->mantissa < 0 ? WEIGHT_NEGATIVE : WEIGHT_OK;
}

/* `edge` describes the row. */
extern void weight_reject(const Field *field, const Datum *values, WeightFault fault,
                          const char *edge) __attribute__((noreturn));

#endif
