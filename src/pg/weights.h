/* Brings decimal weights to whole units for the solvers, and their answers back to true values. */
#ifndef SSFM_WEIGHTS_H
#define SSFM_WEIGHTS_H

#include "core/set_list.h"
#include "pg/problem.h"

typedef struct Scale
{
	int exponent;  /* a unit is 10^exponent */
	bool exact;    /* else weights are rounded down */
	bool vanished; /* some positive weight was rounded to 0 */
} Scale;

/* Gives the network its weights. */
extern Scale weights_scale(EdgeList *edges);

/* Whether a value in rounded units is within a relative 1e-9 of the true one. */
extern bool weights_are_close(Numeric true_value, Wide units, Scale scale);

/* Raises the error for weights that cannot be rounded finely enough. */
extern void weights_reject(void) __attribute__((noreturn));

extern Numeric true_cut_value(const EdgeList *edges, Boundary *boundary, const int *members,
                              int count);

typedef struct Minimizers
{
	SetList sets;
	Numeric value;
} Minimizers;

/* With `last`, the edges are freed as soon as nothing needs them. */
extern Minimizers problem_minimize(Problem *problem, Family *family, bool last);

#endif
