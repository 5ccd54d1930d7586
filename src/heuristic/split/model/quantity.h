/* What each part of a split has, or each group of parts. Either is a holder. */
#ifndef SSFM_QUANTITY_H
#define SSFM_QUANTITY_H

#include "base/container/sort.h"
#include "base/graph/crossing.h"
#include "base/number/bound.h"
#include "heuristic/split/model/points.h"

/* All zero leaves each part on its own. */
typedef struct Grouping
{
	const int *of; /* by part */
	int count;
	Buckets parts;
} Grouping;

typedef enum QuantityKind
{
	QUANTITY_TOTAL,
	QUANTITY_DISTINCT, /* the number of distinct codes */
	QUANTITY_CROWDING, /* the members that codes have over `allowed` */
	QUANTITY_VALUE,    /* the weight of the edges that leave */
	QUANTITY_CROSSING, /* the weight between the holders, which counts as the first one's */
	QUANTITY_SCATTER,
	QUANTITY_MODULARITY, /* a holder's share, times the square of the total volume */
	QUANTITY_PIECES      /* only as a constraint, that there be one at most */
} QuantityKind;

typedef struct Quantity
{
	QuantityKind kind;
	const DecimalList *amounts; /* by element, of either sign; empty if all are 1 */
	const PairAmounts *pairs;   /* or these instead */
	const int *codes;           /* by element; negative where there is none */
	int ncodes;
	Bound allowed;
	const Network *network;
	Metric metric;
	Grouping groups;
	const Points *points;
	Decimal resolution; /* of a modularity, whose amounts are the degrees */
} Quantity;

static inline int
holder_of(const Quantity *quantity, int part)
{
	return quantity->groups.of != NULL ? quantity->groups.of[part] : part;
}

static inline int
count_holders(const Quantity *quantity, int nparts)
{
	return quantity->groups.of != NULL ? quantity->groups.count : nparts;
}

/* Its bounds are the holder's. */
static inline int
first_part_of(const Grouping *groups, int holder)
{
	return groups->of != NULL ? groups->parts.items[groups->parts.first[holder]] : holder;
}

/* Whether a part's members alone tell it. */
static inline bool
is_plain(const Quantity *quantity)
{
	return quantity->groups.of == NULL && quantity->pairs == NULL;
}

static inline bool
is_of_edges(const Quantity *quantity)
{
	return quantity->kind == QUANTITY_VALUE || quantity->kind == QUANTITY_CROSSING;
}

/* Exactly, by holder. */
typedef struct Holdings
{
	int count;
	Decimal *amounts;
	int *sizes; /* in elements */
	int ncodes; /* that all have together, if it is of distinct codes */
} Holdings;

/* `part` is by element. One that is not in a part under `nparts` is left out. */
extern Holdings holdings_of(const Quantity *quantity, const EdgeStream *edges, const int *part,
                            int nparts);
extern void holdings_free(Holdings *holdings);

/* What is so in every split. */
typedef struct Extent
{
	Decimal least; /* that the holders have together */
	Decimal most;
	bool has_most;
	Decimal largest; /* some holder has this much, unless amounts have signs */
	bool has_signs;  /* an amount is negative */
} Extent;

/* For a split of `n` elements into at most `nparts`. */
extern Extent extent_of(const Quantity *quantity, int n, int nparts);

/*
 * The decimal_magnitude of the amounts that decide where pairs are to be low, or high if `sign` is
 * negative: an element's best, or a typical one's smallest but for 0. INT_MIN if those are all 0.
 */
extern int deciding_magnitude(const Quantity *quantity, int n, int nparts, int sign);

#endif
