/*
 * The parts that a split has names for: the rows of `parts`, or else the names that the vertices
 * use.
 */
#ifndef SSFM_PARTS_H
#define SSFM_PARTS_H

#include "pg/problem/problem.h"

typedef struct Parts
{
	Vertices *table; /* or NULL */
	Ids *ids;        /* the parts are its first `count` numbers, in key order */
	int count;
	int nnamed;   /* all, unless it is open: then those that the vertices name, which come first */
	bool is_open; /* a part exists only while it has members */
} Parts;

/*
 * Gives the problem its constraint, which may use the table. `named` may have a foreign key to it.
 */
extern Parts *parts_open(Problem *problem, const char *text, const char *subject_to,
                         const Attribute *named);

/* Reads the parts, and then the problem. Either attribute may be NULL, as may `terms`. */
extern void parts_load(Parts *parts, Problem *problem, const Attribute *one, const Attribute *other,
                       const SetConstraint *terms);

/* By vertex: its part, or NO_PART. A name that has no row gets a number past the parts. */
extern int *parts_of_vertices(Parts *parts, const Attribute *named);

#endif
