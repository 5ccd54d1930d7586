/* Tries a caller's function on a few seeded sets, to catch a broken promise early. */
#ifndef SSFM_SPOT_CHECK_H
#define SSFM_SPOT_CHECK_H

#include "exact/objective/oracle.h"

typedef struct Violation
{
	const char *property; /* NULL if none was found */
	const char *rule;     /* in terms of the sets A, B and W */
	SetList sets;         /* A, B and W, or as many as the rule names */
} Violation;

/* The function is as in an OracleRequest. */
extern Violation spot_check(Objective *function, FunctionKind kind);

#endif
