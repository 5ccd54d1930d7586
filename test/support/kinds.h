/* Large seeded inputs of ordinary kinds: each shape with each weighting and limit. */
#ifndef SSFM_TEST_KINDS_H
#define SSFM_TEST_KINDS_H

#include "base/number/weights.h"
#include "exact/cut/minimize.h"
#include "support/harness.h"

#define NSHAPES 15
#define NWEIGHTINGS 6
#define NLIMITS 3

typedef enum Call
{
	CALL_MINIMIZE,
	CALL_WITH_COSTS,
	CALL_EXTREME,
	CALL_SEPARATE, /* from here on there is no constraint, and the limit stands for a variant */
	CALL_SHORTFALLS,
	CALL_COMPONENTS,
	CALL_CUT_TREE,
	NCALLS
} Call;

#define NKINDS (NSHAPES * NWEIGHTINGS * NLIMITS * NCALLS)
#define KIND_NAME_SIZE 80

typedef struct Kind
{
	char name[KIND_NAME_SIZE];
	Call call;
	int variant;
	Network network;
	Family *family;
} Kind;

/* Added to the seed of each kind, for inputs that nothing was tuned on. */
extern int kind_seed;

/* Kinds are numbered from 0. Returns false for a call that does not take the shape. */
extern bool kind_name(int number, char *name);

extern int kind_number(const char *wanted);

/* Starts a case, with about that many edges. */
extern Kind kind_create(int number, int nedges);

/* The same edges, with their weights as true ones. */
extern Weighted weighted_of(const Network *network);

/* For the calls that take a constraint. */
extern SetList kind_solve(Kind *kind, Engine engine);

/* The ticks that it takes for each edge, or pair of pins. It is stopped soon after `most`. */
extern double kind_work(Kind *kind, double most);

#endif
