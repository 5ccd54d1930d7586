/* Tries a caller's function on a few seeded sets, to catch a broken promise early. */
#ifndef SSFM_SPOT_CHECK_H
#define SSFM_SPOT_CHECK_H

#include "core/objective.h"

typedef enum FunctionKind
{
	KIND_SYMMETRIC,
	KIND_POSIMODULAR,
	KIND_PAIRWISE
} FunctionKind;

typedef struct Violation
{
	const char *property; /* NULL if none was found */
	const char *rule;     /* in terms of the sets A, B and W */
	SetList sets;         /* A, B and W, or as many as the rule names */
} Violation;

/* Only the first `n` elements are used, and never an empty set. */
extern Violation spot_check(Objective *objective, int n, FunctionKind kind);

#endif
