/* The terms of the constraint language, as parsed and as built. */
#ifndef SSFM_CLAUSE_H
#define SSFM_CLAUSE_H

#include "constraint/term/shape.h"
#include "heuristic/split/model/request.h"
#include "pg/vertex/vertices.h"

typedef struct Clause Clause;

/*
 * What a term needs of the problem's own edges. Each is harder to meet from a file than the last.
 */
typedef enum EdgeNeed
{
	NEEDS_NOTHING,
	NEEDS_DEGREES,
	NEEDS_PIECES,
	NEEDS_EDGES
} EdgeNeed;

typedef struct SetConstraint
{
	Argument argument;
	Vertices *vertices;
	bool on_kept;    /* it is about the vertices left when a set is taken away */
	bool on_parts;   /* it is about each part of a split, and need not be hereditary */
	bool is_soft;    /* its terms stand in goals */
	Vertices *parts; /* the table of those, or NULL */
	List *part_rows; /* see part_columns.c */
	List *pairs;     /* the PairAmounts that were built, which need a start */
	Clause *root;    /* NULL for no constraint */
	int nterms;
	int nshapes;
	EdgeNeed need;
	const char *own_shape;  /* the name of a term with that need, or NULL */
	int64 other_pins;       /* of the other edges that its terms have read */
	const Network *network; /* that shapes are judged on by default, or NULL */
	SimpleGraph *own_graph; /* its simple graph, if a shape needs that */
} SetConstraint;

typedef enum Comparison
{
	COMPARE_NONE,
	COMPARE_AT_MOST,
	COMPARE_AT_LEAST
} Comparison;

/* What stands between a term's parentheses. */
typedef enum Operands
{
	OPERANDS_STAR,
	OPERANDS_DISTINCT, /* DISTINCT and one expression over the vertices, skipped where NULL */
	OPERANDS_NULLABLE, /* one such expression, without DISTINCT */
	OPERANDS_PRESENCE, /* one such expression, of which only NULL matters */
	OPERANDS_ONE,      /* an expression over the vertices */
	OPERANDS_TWO,
	OPERANDS_NONE, /* the term is about the degrees */
	OPERANDS_CONSTANT,
	OPERANDS_OTHER_EDGES /* nothing, or a constant */
} Operands;

typedef Condition *(*ClauseBuilder)(SetConstraint *constraint, Clause *clause);

typedef struct TermSyntax
{
	const char *name;
	Operands operands;
	Comparison comparison;
	const char *usage;
	ClauseBuilder build;
	const TermOps *shape;
	bool takes_floor;
} TermSyntax;

/* The other side of a comparison. */
typedef struct Comparand
{
	Node *raw; /* NULL if there is none */
	bool strict;
	Attribute *by_part; /* if it uses a part's columns */
	Const **values;     /* once evaluated: one, or one for each part */
	bool says_collate;  /* their collation is explicit */
	Bound numbers;      /* the same, where they are compared as numbers */
} Comparand;

/* One total of a balance, such as sum(a) - 2 * count(*). */
typedef struct Summand
{
	Node *call;
	Node *factor; /* a constant, or NULL for 1 */
	bool is_negated;
	Clause *clause; /* of the call */
} Summand;

/* The amount of a count or a sum that depends on the part. */
typedef struct PairOperand
{
	Attribute *moving;  /* an array by class, if it uses a part's columns */
	Attribute *staying; /* the same where `moved` is false; or NULL */
	Attribute *rows;    /* those columns, or NULL */
	int *class_of;      /* by part, once they are read; or NULL */
	int nclasses;
} PairOperand;

/* OVER (PARTITION BY ...). */
typedef struct PartWindow
{
	const WindowDef *raw;
	List *keys; /* of Attribute, over the parts */
} PartWindow;

/* A node of the parsed tree. */
struct Clause
{
	ConditionKind kind; /* CONDITION_SIZE stands for true and false */
	bool truth;
	List *children;

	const TermSyntax *syntax;
	FuncCall *call;
	Comparand bound; /* in the syntax's direction */
	Comparand floor; /* a lower limit on each part */
	bool is_on_top;  /* only AND joins it to the rest */
	bool uses_parts; /* it, or a clause below it, uses a part's columns */
	Attribute *filter;
	Node *raw;
	Attribute *operands[2]; /* in a window, that of max and that of min */
	List *summands;         /* of a balance, which has no operands */
	PairOperand *pair;      /* in place of its operand and its filter; or NULL */
	PartWindow *window;     /* or NULL */

	/* Once it is built. */
	Condition *condition;            /* what is hereditary in it */
	PartConstraint *part_constraint; /* what is not, or NULL */
	const int *codes;           /* of a count of values, by vertex; negative where it sees none */
	const DecimalList *amounts; /* of a sum or a count, by vertex; empty if all are 1 */
};

/* Each table ends with a NULL name. */
extern const TermSyntax hereditary_terms[];
extern const TermSyntax part_terms[];
extern const TermSyntax kept_terms[];
extern const TermSyntax window_term;
extern const TermSyntax balance_term;

/* clause.c: helpers for builders. */

extern void clause_reject(const SetConstraint *constraint, const Node *place, int code,
                          const char *message, const char *hint) __attribute__((noreturn));

/* A non-null constant. A bare literal is read as `literal_type`, unless that is invalid. */
extern Const *clause_constant(const SetConstraint *constraint, Node *raw, Oid literal_type);

/* Sets the limit's values in that way, and returns their number. */
extern int limit_evaluate(const SetConstraint *constraint, Comparand *limit, Oid literal_type);

/* Sets its numbers, and evaluates it if need be. An infinite one is a decimal beyond any total. */
extern const Bound *limit_numbers(const SetConstraint *constraint, const Clause *clause,
                                  Comparand *limit);

/* The most or the least that the bound allows, as a whole number; for parts, the loosest. */
extern Wide clause_limit(const SetConstraint *constraint, Clause *clause);

/*
 * The term, under the clause's FILTER and with each part's limit. A negative limit allows no set.
 */
extern Condition *clause_condition(const SetConstraint *constraint, const Clause *clause,
                                   Term *term, Wide limit);

/* Records what the clause asks of each part or group, with its floor. */
extern PartConstraint *clause_constrain_parts(const SetConstraint *constraint, Clause *clause,
                                              PartConstraint part_constraint);

/* Whether a part's members alone tell if it obeys the clause. */
static inline bool
clause_is_plain(const Clause *clause)
{
	return clause->part_constraint == NULL || is_plain(&clause->part_constraint->of);
}

/* False for a vertex that its FILTER leaves out, or that it skips as a NULL. */
static inline bool
clause_sees(const Clause *clause, int vertex)
{
	if (clause->operands[0] != NULL)
		return attribute_applies(clause->operands[0], vertex);
	return clause->filter == NULL || DatumGetBool(clause->filter->values[vertex]);
}

static inline int
clamp_count(Wide count)
{
	return (int) Max(Min(count, INT_MAX), 0);
}

/* The builders. */

/* sums.c */
extern Condition *build_sum(SetConstraint *constraint, Clause *clause);
extern Condition *build_every(SetConstraint *constraint, Clause *clause);
extern Condition *build_bool_or(SetConstraint *constraint, Clause *clause);

/* No member may have an amount, of those that it is given. */
extern Condition *forbid_amounts(const SetConstraint *constraint, DecimalList amounts);

/* extremum.c */
extern Condition *build_extremum(SetConstraint *constraint, Clause *clause);

/* quantity.c: what each vertex costs; empty if each costs 1. */
extern DecimalList budget_amounts(SetConstraint *budget);

/* window.c */
extern Condition *build_window(SetConstraint *constraint, Clause *clause);

/* values.c */
extern Condition *build_distinct(SetConstraint *constraint, Clause *clause);
extern Condition *build_count_per(SetConstraint *constraint, Clause *clause);
extern Condition *build_acyclic(SetConstraint *constraint, Clause *clause);
extern Condition *build_disjoint(SetConstraint *constraint, Clause *clause);
extern Condition *build_linear(SetConstraint *constraint, Clause *clause);

/* shapes.c */
extern Condition *build_shape(SetConstraint *constraint, Clause *clause);
extern Condition *build_connected(SetConstraint *constraint, Clause *clause);
extern Condition *build_minor_shape(SetConstraint *constraint, Clause *clause);

/* eligibility.c */
extern Condition *build_every_by_part(SetConstraint *constraint, Clause *clause);

/* satisfies.c */
extern Condition *build_satisfies(SetConstraint *constraint, Clause *clause);

#endif
