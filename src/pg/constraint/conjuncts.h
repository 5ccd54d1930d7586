/* The terms that a constraint joins by a top-level AND, for telling the user which one fails. */
#ifndef SSFM_CONJUNCTS_H
#define SSFM_CONJUNCTS_H

#include "pg/constraint/constraint.h"

typedef struct Conjunct
{
	struct Clause *clause;
	char *text; /* as it was written, without outer parentheses */
} Conjunct;

/* A list of Conjunct, in the order of the text. */
extern List *constraint_conjuncts(const SetConstraint *constraint);

#endif
