/* A safe order of moves from one placement to another. */
#ifndef SSFM_ORDER_H
#define SSFM_ORDER_H

#include "heuristic/moves/attempt.h"

typedef enum OrderVerdict
{
	ORDER_FOUND,
	ORDER_NOT_FOUND,
	ORDER_CONTRADICTED, /* a term is not hereditary, or changes its mind */
	ORDER_IMPOSSIBLE    /* a holder that gains a vertex is over a limit at the finish */
} OrderVerdict;

typedef struct Order
{
	OrderVerdict verdict;
	Schedule schedule;   /* by wave; or one that would be safe, but for the shortages */
	Shortages shortages; /* a holder's last for a load is its greatest */
} Order;

/* Aims at the fewest moves, and then the fewest waves. */
extern Order order_moves(const MoveRequest *request);

#endif
