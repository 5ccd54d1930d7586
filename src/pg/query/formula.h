/* An analyzed expression of one or two arguments, ready to evaluate many times. */
#ifndef SSFM_FORMULA_H
#define SSFM_FORMULA_H

#include "nodes/execnodes.h"

typedef struct Formula
{
	ExprState *state;
	ExprContext *context;
} Formula;

/* Stands for argument 1 or 2 in an expression. */
extern Node *formula_argument(int number, Oid type, Oid collation);

/* Checks the EXECUTE privilege on each function that the expression calls. */
extern Formula *formula_create(Node *expression);

/* The result lasts until the formula is next evaluated. */
extern Datum formula_evaluate(Formula *formula, Datum first, Datum second, bool *is_null);

/* NULL if there is no such cast. */
extern Node *cast_expression(Node *expression, Oid type, CoercionContext context);

#endif
