/* The flow engine's three kinds of number. Private to this folder. */
#ifndef SSFM_KINDS_H
#define SSFM_KINDS_H

#include "exact/flow/flow.h"
#include "exact/flow/residual.h"

#define unit_flow_create PER_WIDTH(unit_flow_create)

/* Whole units of 10^exponent, for weights and costs, and of 10^amount_exponent for budgets. */
typedef struct Units
{
	int exponent;
	int amount_exponent;
} Units;

extern Flow *unit_flow_create(const FlowInput *input, FlowLinks *links, Units units);
extern Flow *unit_flow_create_wide(const FlowInput *input, FlowLinks *links, Units units);

/* Decimals of any length. */
extern Flow *long_flow_create(const FlowInput *input, const FlowLinks *links);

#endif
