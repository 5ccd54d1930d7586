/* The calls that a caller's function gets, on cut functions of every ordinary kind. */
#include <stdio.h>
#include <stdlib.h>

#include "exact/objective/oracle.h"
#include "support/kinds.h"
#include "support/samples.h"

#define AMPLE_ROOM ((int64_t) 1 << 30)
#define LEAST_VERTICES 50

typedef struct CutFunction
{
	Objective base;
	const Network *network;
	uint8_t *side; /* by vertex: 1 in A, 2 in B */
	double shift;
} CutFunction;

static Value
weight_across(const CutFunction *function)
{
	const Network *network = function->network;
	Weight total = 0;

	for (int edge = 0, at = 0; edge < network->nedges; edge++)
	{
		int sides = 0;

		for (int end = network_first_pin(network, edge + 1); at < end; at++)
			sides |= function->side[network->pins[at]];
		total += sides == 3 ? network->weights[edge] : 0;
	}
	return (Value){.real = ((double) total + function->shift) * (function->base.exact ? 1 : 0.1)};
}

static Value
cut_between(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	const CutFunction *function = (CutFunction *) objective;

	memset(function->side, b == NULL ? 2 : 0, objective->nelements);
	for (int i = 0; i < a_count; i++)
		function->side[a[i]] = 1;
	for (int i = 0; i < b_count; i++)
		function->side[b[i]] = 2;
	return weight_across(function);
}

static Value
cut_value(Objective *objective, const int *members, int count)
{
	return cut_between(objective, members, count, NULL, 0);
}

/* The shift is what a threshold alone would get wrong. */
static CutFunction
cut_function(const Network *network, bool exact)
{
	int n = network->nvertices;

	return (CutFunction){
		{.nelements = n, .exact = exact, .value = cut_value, .between = cut_between},
		network,
		NEW_ARRAY(uint8_t, n),
		(roll(3) - 1) * 100000};
}

static double
calls_of(const OracleRequest *request, SetList *answers)
{
	int64_t before = host_counters.oracle_calls;

	*answers = oracle_minimize(request);
	for (int i = 0; i < answers->count; i++)
		answers->sets[i].value =
			(Value){.whole = (Wide) (10 * answers->sets[i].value.real + 1e7 + 0.5)};
	return (double) (host_counters.oracle_calls - before);
}

static int
compare_doubles(const void *left, const void *right)
{
	return (*(const double *) left > *(const double *) right) -
	       (*(const double *) left < *(const double *) right);
}

static Kind
kind_of_some_size(int number)
{
	Kind kind = kind_create(number, LEAST_VERTICES);

	for (int nedges = LEAST_VERTICES; kind.network.nvertices < LEAST_VERTICES; nedges += nedges / 8)
		kind = kind_create(number, nedges);
	return kind;
}

/* Equal weights make ties everywhere. */
static void
kinds_take_fewer_calls_than_the_reference(void)
{
	static double squares[NSHAPES * NWEIGHTINGS];

	for (int number = 0; number < NSHAPES * NWEIGHTINGS; number++)
	{
		Kind kind = kind_of_some_size(number * NLIMITS * NCALLS);
		int n = kind.network.nvertices;
		CutFunction function = cut_function(&kind.network, roll(2));
		OracleRequest request = {.function = &function.base,
		                         .kind = (number + number / NWEIGHTINGS) % 4,
		                         .family = kind.family,
		                         .only_one = roll(3) == 0,
		                         .room = AMPLE_ROOM};
		SetList found;
		SetList expected;

		kind.family->max_size = (int[]){1, 2, 3, 20, n / 2}[roll(5)];

		double calls = calls_of(&request, &found);

		request.engine = ORACLE_REFERENCE;

		double most = calls_of(&request, &expected);

		if (!request.only_one)
			check_same_sets(&found, &expected);
		CHECK(found.sets[0].value.whole == expected.sets[0].value.whole);
		printf("%s, kind %d, %d of %d: %.2f n^2, %.2f of the reference\n", kind.name, request.kind,
		       kind.family->max_size, n, calls / n / n, calls / most);
		CHECK(calls < most);
		squares[number] = calls / n / n;
	}
	qsort(squares, (size_t) NSHAPES * NWEIGHTINGS, sizeof(double), compare_doubles);
	CHECK(squares[NSHAPES * NWEIGHTINGS / 2] < 2);
}

/* Here the fast engine's fixed costs would show, the more so under a tight limit. */
static void
few_elements_take_no_more_calls(void)
{
	for (int number = 0; number < some_of(2000); number++)
	{
		int shape = number % (NSHAPES - 4);
		Kind kind = kind_create((shape * NWEIGHTINGS + number % NWEIGHTINGS) * NLIMITS * NCALLS,
		                        12 + number % 53);

		test_seed += number;

		CutFunction function = cut_function(&kind.network, roll(2));
		OracleRequest request = {&function.base, roll(4), kind.family,
		                         ORACLE_AUTO,    roll(2), AMPLE_ROOM};
		SetList answers;

		kind.family->max_size = LESSER(kind.family->max_size, 3) - roll(2);

		double calls = calls_of(&request, &answers);

		request.engine = ORACLE_REFERENCE;
		CHECK(calls <= calls_of(&request, &answers));
	}
}

/* An even ring merges one pair a round, in the same order each time. */
static void
repeated_orderings_cost_no_calls(void)
{
	Kind ring = kind_create(0, 120);
	CutFunction function = cut_function(&ring.network, true);
	OracleRequest request = {&function.base, KIND_SYMMETRIC, ring.family, .room = AMPLE_ROOM};
	SetList with_room;
	SetList without;

	CHECK(calls_of(&request, &with_room) < 2 * 120 * 120);
	request.room = 0;
	CHECK(calls_of(&request, &without) > 10 * 120 * 120);
	check_same_sets(&with_room, &without);
}

const Test calls_tests[] = {
	{"kinds_take_fewer_calls_than_the_reference", kinds_take_fewer_calls_than_the_reference},
	{"repeated_orderings_cost_no_calls", repeated_orderings_cost_no_calls},
	{"few_elements_take_no_more_calls", few_elements_take_no_more_calls},
	{NULL, NULL},
};
