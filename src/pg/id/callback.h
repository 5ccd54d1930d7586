/* A caller's function of one or two sets of vertices. */
#ifndef SSFM_CALLBACK_H
#define SSFM_CALLBACK_H

#include "pg/id/ids.h"

typedef struct Callback
{
	Oid function;
	const Ids *ids;
	Formula *call;
	bool as_text[2];        /* by argument */
	bool numbered_in_order; /* so no ids need be compared */
} Callback;

/* Checks the signature and the EXECUTE privilege. `result_type` is boolean or float8. */
extern Callback callback_prepare(Oid function, int nsets, Oid result_type, const Ids *ids);

/*
 * Each set is passed in id order. `b` is NULL for a function of one set. A NULL result is an
 * error.
 */
extern Datum callback_call(const Callback *callback, const int *a, int a_count, const int *b,
                           int b_count);

/* For errors: {1,2,3}, cut short if it is long. */
extern char *describe_set(const Ids *ids, const int *members, int count);

#endif
