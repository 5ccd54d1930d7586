/* Information and distance against exhaustive search. */
#include <math.h>

#include "exact/objective/distance.h"
#include "exact/objective/information.h"
#include "support/samples.h"

#define MAX_COLUMNS 8
#define MAX_ROWS 64

static double *
distance_table(const Network *graph, int ninside)
{
	int n = graph->nvertices;
	double far[SMALL][SMALL];
	double *table = NEW_ZEROED(double, 1u << ninside);

	for (int a = 0; a < n; a++)
		for (int b = 0; b < n; b++)
			far[a][b] = a == b ? 0 : INFINITY;
	for (int at = 0; at < 2 * graph->nedges; at++)
	{
		double *cell = &far[graph->pins[at]][graph->pins[at ^ 1]];

		*cell = fmin(*cell, (double) network_weight(graph, at / 2));
	}
	for (int via = 0; via < n; via++)
		for (int a = 0; a < n; a++)
			for (int b = 0; b < n; b++)
				far[a][b] = fmin(far[a][b], far[a][via] + far[via][b]);
	for (Mask mask = 0; mask < 1u << ninside; mask++)
		for (int a = 0; a < n; a++)
			for (int b = 0; b < n; b++)
				if ((mask >> a & 1) && !(mask >> b & 1))
					table[mask] = fmax(table[mask], far[a][b]);
	return table;
}

static void
distances_match_exhaustive_search(void)
{
	for (int number = 0; number < 4000; number++)
	{
		start_case(number);

		int n = 2 + roll(8);
		int ninside = n - roll(2) * roll(n);
		int spread = 2 + roll(9);
		Network graph = empty_network(n, 8 * n, false);
		Wide lengths[4 * SMALL];
		bool *feasible;
		Family *family = random_small_family(ninside, ninside < n, &feasible);

		for (int v = 1; v < n; v++)
			add_edge(&graph, v, roll(v), roll(spread));
		for (int i = roll(2 * n); i > 0; i--)
			add_edge(&graph, roll(n), roll(n), 1 + roll(spread));
		for (int edge = 0; edge < graph.nedges; edge++)
			lengths[edge] = graph.weights[edge];
		for (int reference = 0; reference < 2; reference++)
		{
			SetList answers = distance_minimize(&graph, lengths, family, reference);

			check_minimizers(&answers, ninside, distance_table(&graph, ninside), feasible, false);
		}
	}
}

static double
discrete_entropy(const int *codes, int nrows, int n, Mask mask)
{
	double bits = 0;

	for (int row = 0; row < nrows; row++)
	{
		int alike = 0;

		for (int other = 0; other < nrows; other++)
		{
			bool same = true;

			for (int column = 0; column < n; column++)
				same &=
					!(mask >> column & 1) || codes[row * n + column] == codes[other * n + column];
			alike += same;
		}
		bits -= log2((double) alike / nrows) / nrows;
	}
	return bits;
}

/* By Gram-Schmidt on the samples themselves, starting from the constant column. */
static double
gaussian_entropy(const int *codes, int nrows, int n, Mask mask)
{
	double basis[MAX_COLUMNS + 1][MAX_ROWS];
	double bits = 0;
	int rank = 0;

	for (int column = -1; column < n; column++)
	{
		double square = 0;

		if (column >= 0 && !(mask >> column & 1))
			continue;
		for (int row = 0; row < nrows; row++)
			basis[rank][row] = column < 0 ? 1 : codes[row * n + column];
		for (int earlier = 0; earlier < rank; earlier++)
		{
			double dot = 0;

			for (int row = 0; row < nrows; row++)
				dot += basis[rank][row] * basis[earlier][row];
			for (int row = 0; row < nrows; row++)
				basis[rank][row] -= dot * basis[earlier][row];
		}
		for (int row = 0; row < nrows; row++)
			square += basis[rank][row] * basis[rank][row];
		for (int row = 0; row < nrows; row++)
			basis[rank][row] /= sqrt(square);
		bits += column < 0 ? 0 : log2(square) / 2;
		rank++;
	}
	return bits;
}

/*
 * Columns echo earlier ones. Rows then repeat with the last columns varied, which makes
 * exact ties.
 */
static int *
random_samples(int nrows, int n, int ncodes)
{
	int *codes = NEW_ARRAY(int, (size_t) nrows *n);
	int split = roll(2) ? n : n / 2;

	for (int column = 0; column < n; column++)
	{
		int echoed = column - 1 - roll(2);

		for (int row = 0; row < nrows; row++)
		{
			int twin = split == n ? row : column < split ? row % 8 : row - row % 8;
			bool echoes = echoed >= 0 && (echoed < split) == (column < split) && roll(3) > 0;

			codes[row * n + column] = twin < row ? codes[twin * n + column]
			                          : echoes   ? codes[row * n + echoed]
			                                     : roll(ncodes);
		}
	}
	return codes;
}

static Model *
model_of(const int *codes, int nrows, int n, bool gaussian)
{
	double cells[MAX_ROWS * MAX_COLUMNS];
	GaussianFault fault;
	int column;

	for (int i = 0; i < nrows * n; i++)
		cells[i] = codes[i] * pow(10, 40 * (i % n) - 150);
	return gaussian ? gaussian_model(cells, nrows, n, &fault, &column)
	                : discrete_model(codes, nrows, n);
}

static void
check_information(bool gaussian, int ncases)
{
	double (*entropy)(const int *, int, int, Mask) = gaussian ? gaussian_entropy : discrete_entropy;
	int solved = 0;

	for (int number = 0; number < ncases; number++)
	{
		start_case(number);

		int n = 2 + roll(gaussian ? 7 : 5);
		int ninside = n - roll(2) * roll(n);
		int nrows = gaussian ? MAX_ROWS : 8 * (1 + roll(3));
		const int *codes = random_samples(nrows, n, gaussian ? 9 : 2 + roll(2));
		Model *model = model_of(codes, nrows, n, gaussian);
		Mask all = (1u << n) - 1;
		double values[1 << MAX_COLUMNS];
		bool *feasible;
		Family *family = random_small_family(ninside, ninside < n, &feasible);

		if (model == NULL)
			continue;
		for (Mask mask = 0; mask <= all; mask++)
			values[mask] = entropy(codes, nrows, n, mask) + entropy(codes, nrows, n, all & ~mask) -
			               entropy(codes, nrows, n, all);

		SetList fast = clusters_minimize(model, family, false, roll(2) << 20);
		SetList reference = reference_minimize(&model->base, family, false);

		check_minimizers(&fast, ninside, values, feasible, false);
		check_minimizers(&reference, ninside, values, feasible, false);
		solved++;
	}
	CHECK(solved > ncases / 2);
}

static void
gaussian_information_matches_exhaustive_search(void)
{
	check_information(true, some_of(1000));
}

static void
discrete_information_matches_exhaustive_search(void)
{
	check_information(false, some_of(1500));
}

const Test objective_tests[] = {
	{"distances_match_exhaustive_search", distances_match_exhaustive_search},
	{"gaussian_information_matches_exhaustive_search",
     gaussian_information_matches_exhaustive_search},
	{"discrete_information_matches_exhaustive_search",
     discrete_information_matches_exhaustive_search},
	{NULL, NULL},
};
