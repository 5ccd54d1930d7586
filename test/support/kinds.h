/* Large seeded inputs of ordinary kinds: each shape with each weighting and limit. */
#ifndef SSFM_TEST_KINDS_H
#define SSFM_TEST_KINDS_H

#include "cut/minimize.h"
#include "support/harness.h"

#define NSHAPES 15
#define NWEIGHTINGS 5
#define NLIMITS 3

typedef enum Call
{
	CALL_MINIMIZE,
	CALL_WITH_COSTS,
	CALL_EXTREME,
	NCALLS
} Call;

#define NKINDS (NSHAPES * NWEIGHTINGS * NLIMITS * NCALLS)
#define KIND_NAME_SIZE 80

typedef struct Kind
{
	char name[KIND_NAME_SIZE];
	Call call;
	Network network;
	Family *family;
} Kind;

/* Kinds are numbered from 0. Returns false for a call that does not take the shape. */
extern bool kind_name(int number, char *name);

/* Starts a case, with about that many edges. */
extern Kind kind_create(int number, int nedges);

extern SetList kind_solve(Kind *kind, Engine engine);

/* The ticks that it takes for each edge, or pair of pins. It is stopped soon after `most`. */
extern double kind_work(Kind *kind, double most);

#endif
