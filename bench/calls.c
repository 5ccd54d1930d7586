/*
 * Counts the calls that each kind of function takes, for the submodular g on standard input.
 *
 *   calls LIMIT [reference]
 *
 * The input is a family's initial and n, and then
 *   c (coverage), x (cut): m, and m times a weight, a size and that many elements;
 *   r (graphic rank): the two ends of each element, under 2n;
 *   d (log determinant): a positive definite matrix.
 * It prints a line for each kind: calls, least value, sets.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/container/union_find.h"
#include "exact/objective/oracle.h"
#include "support/harness.h"

/* Evaluates g by the difference from an earlier set, since one call's set is close to the next. */
typedef struct Evaluator
{
	bool *in_base;
	double base_value;
	int *count;    /* by item: its elements in the base */
	double *swept; /* the matrix, swept on the base */
	int *streak;   /* by element: for how many calls in a row it has differed */
} Evaluator;

static char family;
static int n;
static double *numbers; /* weights by item, ends, or the matrix */
static int *item_size;
static Buckets items_of;
static Evaluator evaluators[3];

static double
read_number(void)
{
	char word[64];

	CHECK(fscanf(stdin, "%63s", word) == 1); /* NOLINT: the width bounds it */
	return strtod(word, NULL);
}

static double *
read_numbers(size_t count)
{
	double *read = NEW_ARRAY(double, count);

	for (size_t i = 0; i < count; i++)
		read[i] = read_number();
	return read;
}

static int
read_items(void)
{
	int m = (int) read_number();
	int npins = 0;
	bool *holds = NEW_ZEROED(bool, (size_t) n *m); /* by element and item */

	numbers = NEW_ARRAY(double, m);
	item_size = NEW_ARRAY(int, m);
	for (int item = 0; item < m; item++)
	{
		numbers[item] = read_number();
		npins += item_size[item] = (int) read_number();
		for (int i = 0; i < item_size[item]; i++)
			holds[(size_t) read_number() * m + item] = true;
	}
	items_of = (Buckets){NEW_ZEROED(int, n + 1), NEW_ARRAY(int, npins)};
	for (int element = 0, at = 0; element < n; items_of.first[++element] = at)
		for (int item = 0; item < m; item++)
			if (holds[(size_t) element * m + item])
				items_of.items[at++] = item;
	return m;
}

static bool
item_counts(int item, int count)
{
	return count > 0 && (family == 'c' || count < item_size[item]);
}

static double
items_value(Evaluator *evaluator, const bool *in_set)
{
	for (int element = 0; element < n; element++)
	{
		int change = in_set[element] - evaluator->in_base[element];

		evaluator->in_base[element] = in_set[element];
		for (int at = items_of.first[element]; change != 0 && at < items_of.first[element + 1];
		     at++)
		{
			int item = items_of.items[at];
			int before = evaluator->count[item];

			evaluator->count[item] += change;
			evaluator->base_value +=
				numbers[item] * (item_counts(item, before + change) - item_counts(item, before));
		}
	}
	return evaluator->base_value;
}

static double
forest_size(const bool *in_set)
{
	int *parent = identity_array(2 * n);
	int size = 0;

	for (size_t edge = 0; edge < (size_t) n; edge++)
	{
		int a = find_root(parent, (int) numbers[2 * edge]);
		int b = find_root(parent, (int) numbers[2 * edge + 1]);

		size += in_set[edge] && a != b;
		parent[a] = in_set[edge] ? b : a;
	}
	host_free(parent);
	return size;
}

/* Exchanges a variable with its image. Returns the logarithm of the pivot. */
static double
sweep(double *matrix, size_t size, size_t pivot_at)
{
	double *pivot_row = matrix + pivot_at * size;
	double pivot = pivot_row[pivot_at];

	pivot_row[pivot_at] = 1;
	for (size_t i = 0; i < size; i++)
		pivot_row[i] /= pivot;
	for (double *row = matrix; row < matrix + size * size; row += size)
	{
		double factor = row[pivot_at];

		if (row == pivot_row)
			continue;
		row[pivot_at] = 0;
		for (size_t i = 0; i < size; i++)
			row[i] -= factor * pivot_row[i];
	}
	return log(pivot);
}

static double
log_minor(const double *matrix, const int *chosen, int count)
{
	double *minor = NEW_ARRAY(double, (size_t) count *count);
	double sum = 0;

	for (int i = 0; i < count * count; i++)
		minor[i] = matrix[chosen[i / count] * n + chosen[i % count]];
	for (size_t size = count; size > 0; size--)
	{
		const double *last = minor + (size - 1) * count;

		sum += log(last[size - 1]);
		for (size_t row = 0; row + 1 < size; row++)
		{
			double factor = minor[row * count + size - 1] / last[size - 1];

			for (size_t i = 0; i + 1 < size; i++)
				minor[row * count + i] -= factor * last[i];
		}
	}
	host_free(minor);
	return sum;
}

static double
log_determinant(Evaluator *evaluator, const bool *in_set)
{
	int *differing = NEW_ARRAY(int, n);
	int *members = NEW_ARRAY(int, n);
	int count = 0;
	int size = 0;

	for (int element = 0; element < n; element++)
	{
		bool differs = in_set[element] != evaluator->in_base[element];

		evaluator->streak[element] = differs ? evaluator->streak[element] + 1 : 0;
		if (evaluator->streak[element] > 8)
		{
			evaluator->base_value += sweep(evaluator->swept, n, element);
			evaluator->in_base[element] = in_set[element];
		}
		else if (differs)
			differing[count++] = element;
	}

	for (int element = 0; element < n; element++)
		if (in_set[element])
			members[size++] = element;

	double value = size < count
	                   ? log_minor(numbers, members, size)
	                   : evaluator->base_value + log_minor(evaluator->swept, differing, count);

	host_free(members);
	host_free(differing);
	return value;
}

/* g of a + b, or of the rest. */
static double
g(int role, const int *a, int a_count, const int *b, int b_count, bool of_rest)
{
	bool *in_set = memset(NEW_ARRAY(bool, n), of_rest, n);

	for (int i = 0; i < a_count + b_count; i++)
		in_set[i < a_count ? a[i] : b[i - a_count]] = !of_rest;

	double value = family == 'r'   ? forest_size(in_set)
	               : family == 'd' ? log_determinant(&evaluators[role], in_set)
	                               : items_value(&evaluators[role], in_set);

	host_free(in_set);
	return value;
}

static FunctionKind kind;
static double whole;

/* The posimodular function also charges for a third of the elements. */
static Value
set_value(Objective *objective, const int *members, int count)
{
	/* A connectivity is asked about a set and the rest in turn. */
	int role = kind == KIND_CONNECTIVITY && count > n / 2;
	double value = g(role, members, count, NULL, 0, false);

	if (kind != KIND_CONNECTIVITY)
		value += g(1, members, count, NULL, 0, true) - whole;
	for (int i = 0; kind == KIND_POSIMODULAR && i < count; i++)
		value += members[i] % 3 == 0;
	return (Value){.real = value};
}

static Value
pair_value(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	return (Value){.real = g(0, a, a_count, NULL, 0, false) + g(1, b, b_count, NULL, 0, false) -
	                       g(2, a, a_count, b, b_count, false)};
}

int
main(int argc, char **argv)
{
	if (argc < 2)
		return EXIT_FAILURE;
	family = (char) getchar();
	n = (int) read_number();

	int m = family == 'c' || family == 'x' ? read_items() : 0;

	if (m == 0)
		numbers = read_numbers((size_t) n * (family == 'r' ? 2 : n));
	for (kind = KIND_SYMMETRIC; kind <= KIND_CONNECTIVITY; kind++)
	{
		Objective function = {n, family != 'd', .value = set_value, .between = pair_value};
		Condition *limit = condition_size((int) strtol(argv[1], NULL, 10));

		for (int role = 0; role < 3; role++)
			evaluators[role] = (Evaluator){
				NEW_ZEROED(bool, n), 0, NEW_ZEROED(int, m),
				family == 'd' ? host_copy(numbers, (size_t) n * n, sizeof(double)) : NULL,
				NEW_ZEROED(int, n)};
		whole = g(1, NULL, 0, NULL, 0, true);
		host_counters.oracle_calls = 0;

		SetList answers = oracle_minimize(
			&(OracleRequest){&function, kind, family_create(n, limit, false),
		                     argc > 2 ? ORACLE_REFERENCE : ORACLE_AUTO, .room = (int64_t) 4 << 30});

		printf("%lld %.6f %d\n", (long long) host_counters.oracle_calls, answers.sets[0].value.real,
		       answers.count);
	}
	return EXIT_SUCCESS;
}
