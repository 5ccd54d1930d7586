/* A caller's function as an objective. */
#ifndef SSFM_SET_FUNCTION_H
#define SSFM_SET_FUNCTION_H

#include "objective/spot_check.h"
#include "pg/id/callback.h"

/* That is a third of a billion calls already. */
#define SET_FUNCTION_MAX_VERTICES 1000

typedef struct FunctionObjective
{
	Objective base;
	Callback callback;
	int nvertices;
} FunctionObjective;

/* NULL is the default kind. */
extern FunctionKind function_kind_named(const char *name);

extern FunctionObjective set_function_prepare(Oid function, FunctionKind kind, const Ids *ids);

/* Tries the promise, and sets the tolerance. There must be two or more elements. */
extern void set_function_probe(FunctionObjective *objective, FunctionKind kind);

#endif
