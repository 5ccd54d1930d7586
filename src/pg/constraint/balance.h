/* Totals that are added, subtracted or compared, as in sum(supply) >= 1.1 * sum(demand). */
#ifndef SSFM_BALANCE_H
#define SSFM_BALANCE_H

#include "pg/term/clause.h"

/* The same comparison, with all the totals on one side. */
typedef struct Balance
{
	List *summands; /* of Summand, without their clauses */
	Node *bound;    /* the other side */
	bool mirrored;  /* the totals are on the right */
} Balance;

/* False unless it is linear in its totals, and is more than one total against a bound. */
extern bool balance_of_comparison(const A_Expr *comparison, Balance *balance);

/*
 * The same for one side alone. NIL unless it is made of totals, and is more than one plain total.
 */
extern List *balance_of_measure(Node *measure);

#endif
