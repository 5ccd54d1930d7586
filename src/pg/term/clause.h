/* The terms of the constraint language, as parsed and as built. */
#ifndef SSFM_CLAUSE_H
#define SSFM_CLAUSE_H

#include "family/shape.h"
#include "pg/vertex/vertices.h"

/* A numeric has at most 131,072 digits before the point. */
#define INFINITE_EXPONENT 140000

typedef struct Clause Clause;

typedef struct SetConstraint
{
	Argument argument;
	Vertices *vertices;
	bool on_kept; /* it is about the vertices left when a set is taken away */
	Clause *root; /* NULL for no constraint */
	int nterms;
	int nshapes;
	const char *own_shape;  /* the name of a term that is judged on the problem's edges, or NULL */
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
} TermSyntax;

/* A node of the parsed tree. */
struct Clause
{
	ConditionKind kind; /* CONDITION_SIZE stands for true and false */
	bool truth;
	List *children;

	const TermSyntax *syntax;
	FuncCall *call;
	Node *bound;
	bool strict;
	Attribute *filter;
	Node *raw;
	Attribute *operands[2]; /* in a window, that of max and that of min */

	/* Once it is built. */
	Condition *condition;
	const Const *limit;         /* the bound's value */
	const DecimalList *amounts; /* of a sum or a count, by vertex; empty if all are 1 */
};

/* Each table ends with a NULL name. */
extern const TermSyntax hereditary_terms[];
extern const TermSyntax kept_terms[];
extern const TermSyntax window_term;

/* clause.c: helpers for builders. */

extern void clause_reject(const SetConstraint *constraint, const Node *place, int code,
                          const char *message, const char *hint) __attribute__((noreturn));

/* A non-null constant. A bare literal is read as `literal_type`, unless that is invalid. */
extern Const *clause_constant(const SetConstraint *constraint, Node *raw, Oid literal_type);

/* The same for the bound, which it records. */
extern Const *clause_bound(const SetConstraint *constraint, Clause *clause, Oid literal_type);

/* The bound as a number. An infinite one is a decimal beyond any total. */
extern Decimal clause_decimal_bound(const SetConstraint *constraint, const Clause *clause,
                                    const Const *bound);

/* The most or the least that the comparison allows, as a whole number. */
extern Wide clause_number_bound(const SetConstraint *constraint, const Clause *clause,
                                const Const *bound);
extern Wide clause_limit(const SetConstraint *constraint, Clause *clause);

/* The term, under the clause's FILTER. A negative limit allows no set. */
extern Condition *clause_condition(const SetConstraint *constraint, const Clause *clause,
                                   Term *term, Wide limit);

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
extern Condition *build_count(SetConstraint *constraint, Clause *clause);
extern Condition *build_sum(SetConstraint *constraint, Clause *clause);
extern Condition *build_every(SetConstraint *constraint, Clause *clause);
extern Condition *build_bool_or(SetConstraint *constraint, Clause *clause);
extern Condition *build_extremum(SetConstraint *constraint, Clause *clause);

/* What each vertex costs; empty if each costs 1. */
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
extern Condition *build_minor_shape(SetConstraint *constraint, Clause *clause);

/* satisfies.c */
extern Condition *build_satisfies(SetConstraint *constraint, Clause *clause);

#endif
