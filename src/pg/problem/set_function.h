/* A caller's function as an objective. */
#ifndef SSFM_SET_FUNCTION_H
#define SSFM_SET_FUNCTION_H

#include "exact/objective/spot_check.h"
#include "pg/id/callback.h"

/* A cheap SQL function takes about a minute on so many. */
#define SET_FUNCTION_MAX_VERTICES 2000

typedef struct FunctionObjective
{
	Objective base;
	Callback callback;
} FunctionObjective;

/* NULL is the default kind. */
extern FunctionKind function_kind_named(const char *name);

/* The ids must be numbered in their order. */
extern FunctionObjective set_function_prepare(Oid function, FunctionKind kind, const Ids *ids);

/* Tries the promise, and raises an error that shows where it fails. */
extern void set_function_check(FunctionObjective *objective, FunctionKind kind);

#endif
