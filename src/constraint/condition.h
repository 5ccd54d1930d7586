/* The description of a hereditary family: terms, joined by AND and OR. */
#ifndef SSFM_CONDITION_H
#define SSFM_CONDITION_H

#include "base/base.h"

/* Deeper trees are refused where they are parsed, which bounds the recursion over them. */
#define CONDITION_MAX_DEPTH 64

typedef struct Term Term;
struct Parcel;

/*
 * One kind of constraint. A term judges a set as it grows, in a state of
 * `state_size` bytes that starts as zeroes. Any function may be NULL.
 */
typedef struct TermOps
{
	size_t state_size;

	/* Takes in a member. False means violated, and the state then gets no more members. */
	bool (*add)(Term *term, void *state, int element);

	/* The costly part of the verdict, asked only when an answer depends on it. */
	bool (*confirm)(Term *term, const void *state, const int *members, int count);

	void (*release)(void *state);

	/*
	 * Gives up a member, and says whether the rest hold. A term that has this keeps a true
	 * verdict past a violation, and so may get more members after one.
	 */
	bool (*remove)(Term *term, void *state, int element);

	/* A larger set is confirmed only if an answer depends on it, and never just to save work. */
	int max_trial_size;

	bool allows_overlap; /* it keeps no data by element, so one may be in several states */
	bool avoids_edges;   /* it is a shape that any set with no edge in it has */

	/* For another process: the pointers of the kind's own struct, and its size. See parcel.h. */
	void (*carry)(Term *term, struct Parcel *parcel, int nelements);
	size_t size;
} TermOps;

/* The first field of each kind's own struct. */
struct Term
{
	const TermOps *ops;
	const bool *selected; /* the elements that `add` sees, or NULL for all */
	Wide limit;           /* for the kinds that have one */

	/* NULL, or that limit for each part of a split, and then the loosest. See family_aim. */
	const Wide *limit_by_part;
	int part;

	int slot; /* the family's: the term's number, and where its state lies */
	size_t offset;
};

typedef enum ConditionKind
{
	CONDITION_SIZE,
	CONDITION_TERM,
	CONDITION_AND,
	CONDITION_OR
} ConditionKind;

typedef struct Condition
{
	ConditionKind kind;
	int max_size; /* no larger set satisfies it; for CONDITION_SIZE that is all there is to it */
	bool costly;  /* some term below has a `confirm` */
	Term *term;
	struct Condition *children; /* the cheap ones first */
	struct Condition *next_sibling;
} Condition;

/* INT_MAX is the constant true, and 0 the constant false. */
extern Condition *condition_size(int max_size);
extern Condition *condition_term(Term *term);

/* `kind` is AND or OR. Joining to a node of that kind extends the node. */
extern Condition *condition_join(ConditionKind kind, Condition *left, Condition *right);

/* What is left of `condition`, which it shares, without the conjuncts that `taken` accepts. */
extern Condition *condition_without(const Condition *condition,
                                    bool (*taken)(const Condition *, void *), void *context);

#endif
