/* The "objective" of ssfm_assign: goals in their order, as in ORDER BY. */
#ifndef SSFM_OBJECTIVE_OF_SPLIT_H
#define SSFM_OBJECTIVE_OF_SPLIT_H

#include "pg/constraint/constraint.h"

/* An expression that something is multiplied or divided by. */
typedef struct Multiplier
{
	Node *raw;
	bool divides;
	Attribute *by_part; /* if it uses a part's columns */
} Multiplier;

typedef struct ParsedMeasure
{
	const struct MeasureSyntax *syntax;
	FuncCall *call;
	bool is_negated;
	List *factors;     /* of Multiplier, on the whole measure */
	List *rates;       /* of Multiplier, on each part's amount */
	Clause *term;      /* that it adds up, or bounds; NULL if it is of the edges or the parts */
	QuantityKind kind; /* then its kind, and its window, which may be NULL */
	PartWindow *window;
	List *coordinates; /* of Attribute, for a scatter */
	Attribute *weight; /* or NULL */
	Comparand floor;   /* of a measure in excess() */
	Comparand ceiling;
} ParsedMeasure;

typedef struct ParsedGoal
{
	char *text; /* as it was written */
	bool is_descending;
	List *measures;
} ParsedGoal;

typedef struct SplitObjective
{
	SetConstraint *terms; /* for the counts and sums in it, and for errors */
	ParsedGoal parsed[MAX_GOALS];
	Goal goals[MAX_GOALS]; /* once it is built */
	int count;
} SplitObjective;

/* `parts` may be NULL. */
extern SplitObjective *objective_parse(const char *text, Vertices *vertices, Vertices *parts);

/* Whether it is just the crossing weight by one metric, which it then sets. */
extern bool objective_is_crossing(const SplitObjective *objective, Metric *metric);

/* Once the rows are read. */
extern void objective_build(SplitObjective *objective);

#endif
