/* Judges the parts of a split term by term, in exact numbers and apart from the search. */
#ifndef SSFM_JUDGE_H
#define SSFM_JUDGE_H

#include "pg/constraint/conjuncts.h"

/* A part for which the table has no row, and so no limits. */
#define UNLISTED_PART INT_MAX

/* A set to judge. */
typedef struct Subject
{
	const int *members;
	int count;
	int part;  /* whose limits it has. The number of parts stands for the loosest. */
	int label; /* its label in the split in hand; or NO_PART, to skip the part constraints */
} Subject;

typedef struct Judge Judge;

/* No family that was made from the constraint may be asked after this. */
extern Judge *judge_create(const SetConstraint *constraint);

/* `label` is by vertex, and under `nlabels` or negative. Those under `nparts` are parts. */
extern void judge_take_split(Judge *judge, const int *label, int nlabels, int nparts);

/* The Conjuncts that the set breaks. */
extern List *judge_broken_terms(const Judge *judge, Subject subject);

/* For an error's detail, as in "It breaks the term ...", with the amounts; or NULL. */
extern char *judge_describe(const Judge *judge, const char *who, Subject subject);

/* The same for the upper limit of one conjunct, as in "It needs 5 more under ...", unfinished. */
extern char *judge_describe_lack(const Judge *judge, const char *who, Subject subject, int index);

/* A total, or the number of distinct codes. */
extern Decimal part_amount(const PartConstraint *part_constraint, const int *members, int count);

#endif
