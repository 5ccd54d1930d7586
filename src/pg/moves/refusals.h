/* The errors of ssfm_moves. */
#ifndef SSFM_MOVES_REFUSALS_H
#define SSFM_MOVES_REFUSALS_H

#include "heuristic/moves/order.h"
#include "pg/parts/parts.h"

typedef struct MovesCall
{
	Problem *problem;
	Parts *parts;
	SetConstraint *at_once;
	MoveRequest request;
} MovesCall;

/* Raises an error for a vertex that cannot move, whatever the others do. */
extern void reject_immovable(const MovesCall *call);

/* For any verdict but ORDER_FOUND. */
extern void reject_order(const MovesCall *call, const Order *order) __attribute__((noreturn));

#endif
