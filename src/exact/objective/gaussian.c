/*
 * The Gaussian model. With R the correlation matrix and P its inverse, the
 * information of a set S is (log det R[S] + log det P[S]) / 2. Conditioning on a
 * column is one step of a Schur complement, O(n^2). Working from correlations makes
 * the result independent of the columns' units.
 */
#include <float.h>
#include <math.h>

#include "base/container/union_find.h"
#include "exact/objective/information.h"

/* A column is collinear when the earlier ones leave less than this share of its variance. */
#define LEAST_RESIDUAL_VARIANCE 1e-10

#define ROUNDINGS_PER_CELL 2
#define ROWS_PER_FOLD 8

typedef struct Gaussian
{
	Model base;
	size_t n;
	double *correlation;
	double *precision;
	double *residual; /* covariance given W, of the first `nleft` places */
	int *place_of;    /* by column */
	int *column_at;   /* by place */
	size_t nleft;
	double *factor; /* scratch */
} Gaussian;

static void
subtract_multiple(double *restrict row, const double *restrict other, double factor, size_t count)
{
	host_tick((int64_t) count / 4 + 1);
	for (size_t i = 0; i < count; i++)
		row[i] -= factor * other[i];
}

/* The pivot's floor matters only if rounding has eaten a variance that was checked above it. */
static double
pivot_of(double variance)
{
	return fmax(variance, DBL_EPSILON * LEAST_RESIDUAL_VARIANCE);
}

/* Half the log determinant of a principal submatrix. `place_of` may be NULL. */
static double
half_log_det(const Gaussian *gaussian, const double *matrix, const int *place_of,
             const int *columns, size_t count)
{
	double *factor = gaussian->factor;
	double bits = 0;

	for (size_t i = 0; i < count; i++)
	{
		const double *row =
			matrix + gaussian->n * (place_of != NULL ? place_of[columns[i]] : columns[i]);

		for (size_t j = 0; j <= i; j++)
			factor[i * count + j] = row[place_of != NULL ? place_of[columns[j]] : columns[j]];
	}
	for (size_t last = count; last-- > 0;)
	{
		const double *row = factor + last * count;
		double pivot = pivot_of(row[last]);

		bits += log2(pivot) / 2;
		for (size_t i = 0; i < last; i++)
			subtract_multiple(factor + i * count, row, row[i] / pivot, i + 1);
	}
	host_tick((int64_t) count);
	return bits;
}

static Value
gaussian_information(Objective *objective, const int *columns, int count)
{
	const Gaussian *gaussian = (const Gaussian *) objective;
	double bits = half_log_det(gaussian, gaussian->correlation, NULL, columns, count) +
	              half_log_det(gaussian, gaussian->precision, NULL, columns, count);

	return (Value){.real = fmax(bits, 0)};
}

static Difference
gaussian_entropy(Model *model, const int *columns, int count)
{
	const Gaussian *gaussian = (const Gaussian *) model;

	return (Difference){
		half_log_det(gaussian, gaussian->residual, gaussian->place_of, columns, count), 0};
}

static void
gaussian_reset(Model *model)
{
	Gaussian *gaussian = (Gaussian *) model;

	memcpy(gaussian->residual, gaussian->correlation, gaussian->n * gaussian->n * sizeof(double));
	gaussian->nleft = gaussian->n;
	for (size_t i = 0; i < gaussian->n; i++)
		gaussian->place_of[i] = gaussian->column_at[i] = (int) i;
}

/* The last place fills the gap, so that the rows stay dense. */
static void
gaussian_condition_on(Model *model, const int *columns, int count)
{
	Gaussian *gaussian = (Gaussian *) model;
	size_t n = gaussian->n;
	double *residual = gaussian->residual;
	double *pivot_row = gaussian->factor;

	for (int i = 0; i < count; i++)
	{
		size_t place = gaussian->place_of[columns[i]];
		size_t last = --gaussian->nleft;
		double pivot = pivot_of(residual[place * n + place]);

		memcpy(pivot_row, residual + place * n, (last + 1) * sizeof(double));
		memmove(residual + place * n, residual + last * n, (last + 1) * sizeof(double));
		pivot_row[place] = pivot_row[last];
		gaussian->column_at[place] = gaussian->column_at[last];
		gaussian->place_of[gaussian->column_at[place]] = (int) place;
		for (size_t row = 0; row < last; row++)
		{
			residual[row * n + place] = residual[row * n + last];
			subtract_multiple(residual + row * n, pivot_row, pivot_row[row] / pivot, last);
		}
	}
}

typedef struct Samples
{
	const double *cells;
	int nrows;
	size_t ncolumns;
	int *order;
} Samples;

static int
compare_rows(int left, int right, void *context)
{
	const Samples *samples = context;
	const double *a = samples->cells + left * samples->ncolumns;
	const double *b = samples->cells + right * samples->ncolumns;

	for (size_t i = 0; i < samples->ncolumns; i++)
		if (a[i] != b[i])
			return a[i] < b[i] ? -1 : 1;
	return 0;
}

/* Scaling by a power of two is exact, and keeps squares from overflowing or vanishing. */
typedef struct Centre
{
	double least;
	double most;
	int exponent;
	double mean;
} Centre;

static Centre *
find_centres(const Samples *samples)
{
	size_t n = samples->ncolumns;
	Centre *centres = NEW_ARRAY(Centre, n);

	for (size_t i = 0; i < n; i++)
		centres[i] = (Centre){.least = DBL_MAX, .most = -DBL_MAX};
	for (size_t cell = 0; cell < n * samples->nrows; cell++)
	{
		host_tick_at(cell);
		centres[cell % n].least = fmin(centres[cell % n].least, samples->cells[cell]);
		centres[cell % n].most = fmax(centres[cell % n].most, samples->cells[cell]);
	}
	for (size_t i = 0; i < n; i++)
		(void) frexp(fmax(-centres[i].least, centres[i].most), &centres[i].exponent);

	/* Means are of the excess over the least, which keeps a large offset out of the sums. */
	for (int row = 0; row < samples->nrows; row++)
	{
		host_tick((int64_t) n);
		for (size_t i = 0; i < n; i++)
			centres[i].mean +=
				(ldexp(samples->cells[samples->order[row] * n + i], -centres[i].exponent) -
			     ldexp(centres[i].least, -centres[i].exponent)) /
				samples->nrows;
	}
	return centres;
}

/* Moves `partial` into `total`, but for what rounding leaves out (Kahan). */
static void
fold_into(double *restrict total, double *restrict partial, size_t count)
{
	host_tick((int64_t) count / 4 + 1);
	for (size_t i = 0; i < count; i++)
	{
		double sum = total[i] + partial[i];

		partial[i] -= sum - total[i];
		total[i] = sum;
	}
}

/* Products are added up a few rows at a time, so that the error does not grow with the rows. */
static void
fill_correlation(Gaussian *gaussian, const Samples *samples, const Centre *centres)
{
	size_t n = gaussian->n;
	double *matrix = gaussian->correlation;
	double *partial = memset(gaussian->residual, 0, n * n * sizeof(double));
	double *row = gaussian->factor;

	for (int at = 0; at < samples->nrows; at++)
	{
		bool folding = at % ROWS_PER_FOLD == 0 || at == samples->nrows - 1;

		for (size_t i = 0; i < n; i++)
			row[i] = ldexp(samples->cells[samples->order[at] * n + i], -centres[i].exponent) -
			         ldexp(centres[i].least, -centres[i].exponent) - centres[i].mean;
		for (size_t i = 0; i < n; i++)
		{
			subtract_multiple(partial + i * n, row, -row[i], i + 1);
			if (folding)
				fold_into(matrix + i * n, partial + i * n, i + 1);
		}
	}
	for (size_t i = 0; i < n; i++)
		row[i] = sqrt(matrix[i * n + i]);
	for (size_t i = 0; i < n; i++)
		for (size_t j = 0; j <= i; j++)
			matrix[i * n + j] = matrix[j * n + i] = matrix[i * n + j] / (row[i] * row[j]);
}

/*
 * Elimination leaves R = L D L' with the inverse of L in `steps`, and P is built from that.
 * Gauss-Jordan would be shorter, and lose far more to nearly dependent columns.
 * Returns the first collinear column, or -1.
 */
static int
invert(Gaussian *gaussian)
{
	size_t n = gaussian->n;
	double *rest = memcpy(gaussian->residual, gaussian->correlation, n * n * sizeof(double));
	double *steps = memset(gaussian->factor, 0, n * n * sizeof(double));

	for (size_t k = 0; k < n; k++)
	{
		double pivot = rest[k * n + k];
		double *step = steps + k * n;

		if (!(pivot >= LEAST_RESIDUAL_VARIANCE))
			return (int) k;
		step[k] = 1;
		for (size_t i = k + 1; i < n; i++)
		{
			double factor = rest[k * n + i] / pivot;

			subtract_multiple(rest + i * n + i, rest + k * n + i, factor, n - i);
			subtract_multiple(steps + i * n, step, factor, k + 1);
		}
		for (size_t i = 0; i <= k; i++)
			subtract_multiple(gaussian->precision + i * n, step, -step[i] / pivot, k + 1);
	}
	return -1;
}

/*
 * Changing each correlation by e changes a log determinant by up to e times the sum of
 * the precision matrix's magnitudes. Nearly dependent columns make that sum large.
 */
static double
rounding_error(const Gaussian *gaussian)
{
	double sum = 0;

	for (size_t cell = 0; cell < gaussian->n * gaussian->n; cell++)
		sum += fabs(gaussian->precision[cell]);
	return ROUNDINGS_PER_CELL * DBL_EPSILON * sum;
}

Model *
gaussian_model(const double *cells, int nrows, int ncolumns, GaussianFault *fault,
               int *faulty_column)
{
	size_t n = ncolumns;
	Samples samples = {cells, nrows, n, identity_array(nrows)};
	Gaussian *gaussian = NEW_ARRAY(Gaussian, 1);

	/* Sums over sorted rows round the same way whatever order the rows came in. */
	sort_items(samples.order, nrows, compare_rows, &samples);

	Centre *centres = find_centres(&samples);

	*fault = GAUSSIAN_CONSTANT;
	for (*faulty_column = 0; *faulty_column < ncolumns; ++*faulty_column)
		if (centres[*faulty_column].least == centres[*faulty_column].most)
			return NULL;

	*gaussian = (Gaussian){.base = {information_objective(ncolumns, gaussian_information), 0,
	                                gaussian_reset, gaussian_condition_on, gaussian_entropy},
	                       .n = n,
	                       .correlation = NEW_ZEROED(double, n *n),
	                       .precision = NEW_ZEROED(double, n *n),
	                       .residual = NEW_ARRAY(double, n *n),
	                       .place_of = NEW_ARRAY(int, n),
	                       .column_at = NEW_ARRAY(int, n),
	                       .factor = NEW_ARRAY(double, n *n)};
	fill_correlation(gaussian, &samples, centres);
	host_free(centres);
	host_free(samples.order);
	*faulty_column = invert(gaussian);
	gaussian->base.base.noise_floor = fmax(1, rounding_error(gaussian) / TIE_TOLERANCE);
	*fault = *faulty_column < 0 ? GAUSSIAN_OK : GAUSSIAN_COLLINEAR;
	return *fault == GAUSSIAN_OK ? &gaussian->base : NULL;
}
