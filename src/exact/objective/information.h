/*
 * The mutual information, in bits, between a set of columns and the rest. A model's gain is
 * H(S | W), up to a constant for each column, so the attachment is I(S; W).
 */
#ifndef SSFM_INFORMATION_H
#define SSFM_INFORMATION_H

#include "exact/objective/clusters.h"

/* A solve takes O(n^4) steps at worst, and the Gaussian model holds n x n matrices. */
#define INFORMATION_MAX_COLUMNS 1000

typedef enum GaussianFault
{
	GAUSSIAN_OK,
	GAUSSIAN_CONSTANT,
	GAUSSIAN_COLLINEAR
} GaussianFault;

/*
 * `cells` holds finite numbers, row by row, in more rows than columns. Returns
 * NULL if a column is constant or determined by the earlier ones, and says which.
 */
extern Model *gaussian_model(const double *cells, int nrows, int ncolumns, GaussianFault *fault,
                             int *faulty_column);

/* `codes` holds, row by row, categories from 0 to nrows. It is copied. */
extern Model *discrete_model(const int *codes, int nrows, int ncolumns);

/* Fills in what the models share. */
static inline Objective
information_objective(int ncolumns, Value (*value)(Objective *, const int *, int))
{
	return (Objective){.nelements = ncolumns,
	                   .noise_floor = 1,
	                   .value = value,
	                   .pendant_pair = queyranne_pendant_pair};
}

#endif
