/* What is asked of a split. Arrays are by element. */
#ifndef SSFM_REQUEST_H
#define SSFM_REQUEST_H

#include "base/store/parcel.h"
#include "heuristic/multilevel/first_level.h"
#include "heuristic/split/model/goal.h"

/* A term that is not hereditary, or that a part's members alone cannot judge. */
typedef struct PartConstraint
{
	Quantity of;
	Bound least;
	Bound most;        /* for a plain quantity, only where that is not hereditary */
	bool spares_empty; /* an upper limit on amounts of at least 0, which an empty holder obeys */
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

	/* These need parts with names, and may be NULL. */
	const int *bundle; /* those with the same one share a part; numbered from 0 in id order */
	const int *pinned; /* a part or NO_PART; at most one bundle has each */
	const int *start;  /* a part, or NO_PART; `most` or more for one that is drained */
	const DecimalList *move_costs; /* NULL for the default */
	const Rules *moving;           /* on the set of those that leave their start */

	int least; /* parts, that are known to be needed; or 0 */

	/* The first so many parts have names. Either all have, as in `rules->nparts`, or that is 0. */
	int nnamed;
	const Goal *goals; /* in their order; none for the crossing weight by `metric` */
	int ngoals;
	int seed;
} SplitRequest;

/* Packs the request and returns it, or ignores it and returns the one that it unpacks. */
extern const SplitRequest *carry_request(Parcel *parcel, const SplitRequest *request);

/* A part that is empty then does not exist, and so has no limits. */
static inline bool
has_open_count(const SplitRequest *request)
{
	return request->rules->nparts == 0 && !request->exactly;
}

typedef struct Assignment
{
	int *part; /* by element; NO_PART where none would have it */
	int nparts;
	bool is_feasible;
	bool is_impossible; /* it is proved that none is */
	bool is_late;       /* time ran out */
	Decimal
		bounds[MAX_GOALS]; /* no feasible split beats one, unless it is worse on an earlier goal */
	bool has_bound[MAX_GOALS];
} Assignment;

#endif
