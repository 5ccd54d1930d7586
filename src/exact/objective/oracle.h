/* Minimizes a function that is known only by its values, and by the kind that it promises to be. */
#ifndef SSFM_ORACLE_H
#define SSFM_ORACLE_H

#include "exact/paper/objective.h"

typedef enum FunctionKind
{
	KIND_SYMMETRIC,
	KIND_POSIMODULAR,
	KIND_PAIRWISE,
	KIND_CONNECTIVITY
} FunctionKind;

typedef enum OracleEngine
{
	ORACLE_AUTO,
	ORACLE_REFERENCE,
	ORACLE_CLUSTERS /* for tests: the fast engine, however few the elements */
} OracleEngine;

typedef struct OracleRequest
{
	/*
	 * Only `nelements`, `exact` and one oracle are used: `between` for a pairwise function, else
	 * `value`. A connectivity's is also given the empty set and the whole.
	 */
	Objective *function;
	FunctionKind kind;
	Family *family;
	OracleEngine engine;
	bool only_one;
	int64_t room; /* in bytes; a part of it holds values for reuse */
} OracleRequest;

extern SetList oracle_minimize(const OracleRequest *request);

#endif
