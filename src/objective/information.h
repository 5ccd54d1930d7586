/* The mutual information, in bits, between a set of columns and the rest. */
#ifndef SSFM_INFORMATION_H
#define SSFM_INFORMATION_H

#include "core/objective.h"

/* A solve takes O(n^4) steps at worst, and the Gaussian model holds n x n matrices. */
#define INFORMATION_MAX_COLUMNS 1000

typedef struct Model Model;

/* A joint distribution of columns, with a growing set W to condition on. */
struct Model
{
	Objective base;              /* its `value` is the information */
	void (*reset)(Model *model); /* empties W */
	void (*condition_on)(Model *model, const int *columns, int count);

	/* H(columns | W), up to a constant for each column. */
	double (*entropy)(Model *model, const int *columns, int count);
};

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
extern Objective information_objective(int ncolumns, Value (*value)(Objective *, const int *, int));

/* The fast engine. Columns past the family's elements are in no answer. */
extern SetList information_minimize(Model *model, Family *family);

#endif
