/* Quick proofs that no split exists. */
#ifndef SSFM_OBSTACLES_H
#define SSFM_OBSTACLES_H

#include "pg/split/parts.h"

typedef struct SplitCall
{
	Problem *problem;
	const Parts *parts;          /* NULL if they have no names */
	const SetConstraint *moving; /* max_moved, or NULL */
	SplitRequest request;
} SplitCall;

/* Raises an error if it finds one. */
extern void reject_obstacles(const SplitCall *call);

/* For messages, in quotes. */
extern char *describe_id(const Ids *ids, int number);

#endif
