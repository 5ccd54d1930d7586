/*
 * Each trial deals the elements into four parts, and tests the promised inequalities
 * on unions of parts. Parts range from one element to most of them, since a function
 * may go wrong at either end.
 */
#include "exact/objective/spot_check.h"

#include <math.h>

#include "base/container/random.h"
#include "base/host.h"

#define TRIALS 16

/* A set is a mask of parts. For two sets, A is PART_A and PART_W, and B is PART_B and PART_W. */
enum
{
	PART_A = 1,
	PART_B = 2,
	PART_W = 4,
	PART_REST = 8,
	ALL_PARTS = 15
};

typedef struct Trial
{
	Objective *objective;
	int n;
	int *part_of;
	int *left;
	int *right;
	Violation violation;
} Trial;

static int
gather(const Trial *trial, int parts, int *members)
{
	int count = 0;

	for (int element = 0; element < trial->n; element++)
		if (trial->part_of[element] & parts)
			members[count++] = element;
	return count;
}

static double
value_of(Trial *trial, int parts)
{
	return objective_value(trial->objective, trial->left, gather(trial, parts, trial->left)).real;
}

static double
between(Trial *trial, int a, int b)
{
	int a_count = gather(trial, a, trial->left);

	return objective_between(trial->objective, trial->left, a_count, trial->right,
	                         gather(trial, b, trial->right))
	    .real;
}

/*
 * Whether a + b > c + d by more than rounding can explain. A false alarm would refuse a good
 * function, so this forgives more noise than the solve.
 */
static bool
exceeds(double a, double b, double c, double d)
{
	double size = fmax(fabs(a) + fabs(b) + fabs(c) + fabs(d), 1);

	return a + b - c - d > TIE_TOLERANCE * size;
}

static bool
differ(double a, double b)
{
	return exceeds(a, 0, b, 0) || exceeds(b, 0, a, 0);
}

static void
report(Trial *trial, const char *property, const char *rule, int a, int b, int w)
{
	const int masks[] = {a, b, w};

	if (trial->violation.property != NULL)
		return;
	trial->violation = (Violation){.property = property, .rule = rule};
	for (int i = 0; i < 3 && masks[i] != 0; i++)
		gather(trial, masks[i],
		       set_list_append(&trial->violation.sets, gather(trial, masks[i], trial->left),
		                       (Value){0}));
}

static void
check_submodular(Trial *trial, int a, int b)
{
	if (exceeds(value_of(trial, a | b), value_of(trial, a & b), value_of(trial, a),
	            value_of(trial, b)))
		report(trial, "submodular", "f(A union B) + f(A intersect B) <= f(A) + f(B)", a, b, 0);
}

/* The sets may also be disjoint, or cover everything, or both. */
static void
check_connectivity(Trial *trial)
{
	check_submodular(trial, PART_A | PART_W, PART_B | PART_W);
	check_submodular(trial, PART_A, PART_B);
	check_submodular(trial, ALL_PARTS & ~PART_A, ALL_PARTS & ~PART_B);
	check_submodular(trial, PART_A, ALL_PARTS & ~PART_A);
}

static void
check_set_function(Trial *trial, FunctionKind kind)
{
	int a = PART_A | PART_W;
	int b = PART_B | PART_W;
	double a_value = value_of(trial, a);

	if (kind == KIND_SYMMETRIC && differ(a_value, value_of(trial, ALL_PARTS & ~a)))
		report(trial, "symmetric", "f(A) = f(V - A)", a, 0, 0);
	if (trial->n < (kind == KIND_SYMMETRIC ? 4 : 3))
		return;
	check_submodular(trial, a, b);
	if (kind == KIND_POSIMODULAR &&
	    exceeds(value_of(trial, PART_A), value_of(trial, PART_B), a_value, value_of(trial, b)))
		report(trial, "posimodular", "f(A - B) + f(B - A) <= f(A) + f(B)", a, b, 0);
}

static void
check_pair_function(Trial *trial)
{
	double a_to_b = between(trial, PART_A, PART_B);

	if (differ(a_to_b, between(trial, PART_B, PART_A)))
		report(trial, "symmetric", "d(A, B) = d(B, A)", PART_A, PART_B, 0);
	if (trial->n < 3)
		return;
	if (exceeds(a_to_b, 0, between(trial, PART_A, PART_B | PART_W), 0))
		report(trial, "monotone", "d(A, B) <= d(A, B union W)", PART_A, PART_B, PART_W);

	int a = between(trial, PART_A, PART_W) >= between(trial, PART_B, PART_W) ? PART_A : PART_B;
	int b = a ^ (PART_A | PART_B);

	if (exceeds(between(trial, b, PART_W | a), 0, between(trial, a, PART_W | b), 0))
		report(trial, "consistent", "d(A, W) >= d(B, W) implies d(A, W union B) >= d(B, W union A)",
		       a, b, PART_W);
}

/* The parts are filled in the order A, B, W, rest, so the first n of them are never empty. */
static void
deal(Trial *trial, uint64_t *seed)
{
	int spread = 1 + random_below(seed, 15);

	for (int element = 0; element < trial->n; element++)
	{
		int part = element < 4 ? 1 << element : 0;
		int other = random_below(seed, element + 1);

		while (part == 0)
			part = spread & (1 << random_below(seed, 4));
		trial->part_of[element] = trial->part_of[other];
		trial->part_of[other] = part;
	}
}

Violation
spot_check(Objective *function, FunctionKind kind)
{
	int n = function->nelements;
	Trial trial = {.objective = function,
	               .n = n,
	               .part_of = NEW_ZEROED(int, n),
	               .left = NEW_ARRAY(int, n),
	               .right = NEW_ARRAY(int, n)};
	uint64_t seed = 0;

	for (int i = 0; i < TRIALS && n >= 2 && trial.violation.property == NULL; i++)
	{
		deal(&trial, &seed);
		if (kind == KIND_PAIRWISE)
			check_pair_function(&trial);
		else if (kind == KIND_CONNECTIVITY)
			check_connectivity(&trial);
		else
			check_set_function(&trial, kind);
	}
	host_free(trial.part_of);
	host_free(trial.left);
	host_free(trial.right);
	return trial.violation;
}
