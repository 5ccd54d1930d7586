/* What is asked of a split. Arrays are by element. */
#ifndef SSFM_REQUEST_H
#define SSFM_REQUEST_H

#include "base/number/bound.h"
#include "heuristic/multilevel/first_level.h"

typedef enum PartConstraintKind
{
	PART_TOTAL,
	PART_DISTINCT, /* the number of distinct codes */
	PART_CONNECTED
} PartConstraintKind;

/* A term that each part must obey, and that is not hereditary. */
typedef struct PartConstraint
{
	PartConstraintKind kind;
	const DecimalList *amounts; /* of either sign; empty if all are 1 */
	const int *codes;           /* negative where there is none */
	int ncodes;
	const Network *network;
	Bound least;
	Bound most; /* only where that is not hereditary */
} PartConstraint;

typedef struct SplitRequest
{
	const EdgeStream *edges;
	const int *by_id; /* the vertices, in an order that does not depend on the rows' */
	Rules *rules;     /* each vertex, or bundle, must be feasible alone */
	int most;         /* parts; INT_MAX for any number */
	bool exactly;     /* that many, none of them empty */
	int effort;

	const PartConstraint *constraints;
	int nconstraints;
	Metric metric;
	Room room;           /* any, for a hypergraph or for a constraint on these edges */
	const char *without; /* NULL, but for an ablation: the name of a mechanism to leave out */

	/*
	 * The rest needs parts with an identity, as many as `most` and `rules->nparts`. Any may be
	 * NULL.
	 */
	const int *bundle; /* those with the same one share a part; numbered from 0 in id order */
	const int *pinned; /* a part or NO_PART; at most one bundle has each */
	const int *start;  /* a part, or NO_PART; `most` or more for one that is drained */
	const DecimalList *move_costs; /* NULL for the default */
	const Rules *moving;           /* on the set of those that leave their start */

	int least; /* parts, that are known to be needed; or 0 */
} SplitRequest;

typedef struct Assignment
{
	int *part; /* by element; NO_PART where none would have it */
	int nparts;
	bool is_feasible;
	bool is_impossible; /* it is proved that none is */
} Assignment;

#endif
