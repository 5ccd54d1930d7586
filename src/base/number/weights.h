/* A network's true weights, and the whole units that the solvers see in their place. */
#ifndef SSFM_WEIGHTS_H
#define SSFM_WEIGHTS_H

#include "base/container/network.h"
#include "base/container/set_list.h"
#include "base/number/decimal_list.h"

#define NO_CAP INT_MAX

typedef struct Weighted
{
	Network network;     /* gets its weights from weights_scale or weights_round */
	DecimalList weights; /* by edge; empty while each edge weighs 1 */
} Weighted;

/* How a network's weights stand to the true ones. */
typedef struct Scale
{
	int exponent; /* a unit is 10^exponent */
	int cap;      /* weights over 10^cap are lowered to that */
	int error;    /* a cut that has no capped edge is overstated by at most this many units */
	bool exact;   /* no weight is rounded or capped */
} Scale;

static inline Decimal
true_weight(const Weighted *edges, int edge)
{
	return decimal_list_get_or_one(&edges->weights, edge);
}

extern int true_weights_compare(const Weighted *edges, int left, int right);
extern Decimal true_total(const Weighted *edges, const int *chosen, int count);

extern Decimal true_cut_value(const Weighted *edges, Boundary *boundary, const int *members,
                              int count);

/* Gives the network exact weights, narrow if they allow it; or else does weights_round. */
extern Scale weights_scale(Weighted *edges);

/* Gives it wide weights, capped, and rounded up so that a positive one stays positive. */
extern Scale weights_round(Weighted *edges, int cap);

/* From this many units up, the error is under a tenth of the tie tolerance. */
static inline Wide
least_trusted_value(Scale scale)
{
	return scale.error * (Wide) (20 / TIE_TOLERANCE);
}

static inline bool
needs_finer_scale(Scale scale, Wide value)
{
	return value > 0 && value < least_trusted_value(scale);
}

/* A cap that is over ten times each value that `scale` gives at most `units`. */
extern int weights_cap_above(const Weighted *edges, Scale scale, Wide units);

/* Leaves no edges. */
extern void weighted_free(Weighted *edges);

/* Frees the true weights, where the network's are exact. */
extern void weights_drop_true(Weighted *edges);

#endif
