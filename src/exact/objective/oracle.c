/*
 * Each kind of function as a symmetric objective, and as a model for the fast engine.
 *
 * A submodular g gains g(W + S) - g(W), and a pairwise d gains -d(W, S). A symmetric f promises
 * too little for that: less a constant it is still submodular on crossing sets, and yet other
 * attachments would reach the threshold. What it lacks is a value z for the empty set, with
 * f(A) + f(B) >= f(A + B) + z for disjoint sets too. Crossing sets make f(A) + f(B) - f(A + B)
 * grow with A and with B, so it is least on two single elements, and that least value serves.
 * Then f / 2 is a submodular g whose attachments are z short, which g(empty) = -z / 2 makes up.
 */
#include "exact/objective/oracle.h"

#include <math.h>

#include "exact/objective/clusters.h"

/* Values this far below a typical single element's are taken for rounding noise. */
#define NOISE_SHARE 1e-3

/* So are connectivities this far below the values of g, whose differences they are. */
#define CANCELLATION_SHARE 1e-4

/* With fewer feasible elements, the paper's algorithms may take fewer calls. z is most of that. */
static const int least_for_clusters[] = {
	[KIND_SYMMETRIC] = 32, [KIND_POSIMODULAR] = 32, [KIND_PAIRWISE] = 5, [KIND_CONNECTIVITY] = 5};

typedef struct Oracle
{
	Model base;
	Objective *function;
	FunctionKind kind;
	double share; /* of the function's values that g is */
	double empty; /* g of the empty set, and of the whole */
	double whole;
	int *prefix; /* W, with room for S after it */
	int prefix_size;
	double prefix_value; /* g(W), or NaN until it is needed */
	int *rest;           /* scratch */
} Oracle;

static double
call(const Oracle *oracle, const int *members, int count)
{
	return objective_value(oracle->function, members, count).real;
}

static int
fill_rest(const Oracle *oracle, const int *members, int count)
{
	return complement_of(members, count, oracle->base.base.nelements, oracle->rest);
}

/*
 * A posimodular function gets one more element, which no answer may hold, and a set
 * with that element stands for its complement. This "antirestriction" is symmetric.
 */
static double
call_on_either_side(const Oracle *oracle, const int *members, int count)
{
	for (int i = 0; oracle->kind == KIND_POSIMODULAR && i < count; i++)
		if (members[i] == oracle->function->nelements)
			return call(oracle, oracle->rest, fill_rest(oracle, members, count));
	return call(oracle, members, count);
}

static Value
symmetric_value(Objective *objective, const int *members, int count)
{
	return (Value){.real = call_on_either_side((Oracle *) objective, members, count)};
}

static Value
connectivity_value(Objective *objective, const int *members, int count)
{
	const Oracle *oracle = (Oracle *) objective;
	Gauge gauge = gauge_create(objective->exact, 0, 0);
	Difference alone = {call(oracle, members, count), oracle->empty};
	Difference last = {oracle->whole,
	                   call(oracle, oracle->rest, fill_rest(oracle, members, count))};

	if (!isfinite((alone.plus - alone.minus) - (last.plus - last.minus)))
		host_fail("the function's values are too far apart to subtract");
	return (Value){.real = gauge_value(&gauge, gauge_weight_between(&gauge, alone, last, false))};
}

static Value
pairwise_between(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	return objective_between(((Oracle *) objective)->function, a, a_count, b, b_count);
}

static void
oracle_reset(Model *model)
{
	Oracle *oracle = (Oracle *) model;

	oracle->prefix_size = 0;
	oracle->prefix_value = oracle->empty;
}

static void
oracle_extend(Model *model, const int *members, int count)
{
	Oracle *oracle = (Oracle *) model;

	if (count == 0)
		return;
	memcpy(oracle->prefix + oracle->prefix_size, members, count * sizeof(int));
	oracle->prefix_size += count;
	oracle->prefix_value = NAN;
}

static Difference
submodular_gain(Model *model, const int *members, int count)
{
	Oracle *oracle = (Oracle *) model;
	int size = oracle->prefix_size;

	if (isnan(oracle->prefix_value))
		oracle->prefix_value = oracle->share * call_on_either_side(oracle, oracle->prefix, size);
	memcpy(oracle->prefix + size, members, count * sizeof(int));
	return (Difference){oracle->share * call_on_either_side(oracle, oracle->prefix, size + count),
	                    oracle->prefix_value};
}

static Difference
pairwise_gain(Model *model, const int *members, int count)
{
	const Oracle *oracle = (Oracle *) model;

	if (oracle->prefix_size == 0)
		return (Difference){0, 0};
	return (Difference){
		0,
		pairwise_between(&model->base, oracle->prefix, oracle->prefix_size, members, count).real};
}

static Oracle
oracle_create(Objective *function, FunctionKind kind)
{
	int n = function->nelements + (kind == KIND_POSIMODULAR);
	Oracle oracle = {.base = {.base = {.nelements = n,
	                                   .exact = function->exact,
	                                   .is_derived = true,
	                                   .value = symmetric_value,
	                                   .pendant_pair = queyranne_pendant_pair},
	                          .least = -INFINITY,
	                          .reset = oracle_reset,
	                          .extend = oracle_extend,
	                          .gain = submodular_gain},
	                 .function = function,
	                 .kind = kind,
	                 .share = 0.5,
	                 .prefix = NEW_ARRAY(int, n),
	                 .rest = NEW_ARRAY(int, n)};

	if (kind == KIND_PAIRWISE)
	{
		oracle.base.base.value = value_from_between;
		oracle.base.base.between = pairwise_between;
		oracle.base.base.pendant_pair = rizzi_pendant_pair;
		oracle.base.gain = pairwise_gain;
	}
	else if (kind == KIND_CONNECTIVITY)
	{
		oracle.base.base.value = connectivity_value;
		oracle.base.least = 0;
		oracle.share = 1;
		oracle.empty = call(&oracle, oracle.rest, 0);
		oracle.whole = call(&oracle, oracle.rest, fill_rest(&oracle, NULL, 0));
	}
	return oracle;
}

static double
find_noise_floor(Oracle *oracle)
{
	int n = oracle->function->nelements;
	Keyed *singles = NEW_ARRAY(Keyed, n);
	double *sizes = NEW_ARRAY(double, n);
	double largest = fmax(fabs(oracle->empty), fabs(oracle->whole));

	for (int element = 0; element < n; element++)
	{
		sizes[element] = fabs(objective_value(&oracle->base.base, &element, 1).real);
		singles[element] = (Keyed){real_sort_key(sizes[element]), element};
		if (oracle->kind == KIND_CONNECTIVITY)
			largest = fmax(largest, fabs(call(oracle, &element, 1)));
	}
	sort_keyed(singles, n);

	double typical = sizes[singles[n / 2].item];

	host_free(singles);
	host_free(sizes);
	return fmax(NOISE_SHARE * typical, CANCELLATION_SHARE * largest);
}

/* z, or a little less. The infeasible elements are always on one side, so they count as one. */
static double
find_empty_value(const Oracle *oracle, const int *label, int nfeasible)
{
	int n = oracle->base.base.nelements;
	Buckets blocks = buckets_by_label(label, n, nfeasible + 1);
	int nblocks = nfeasible + (nfeasible < n);
	double *alone = NEW_ARRAY(double, nblocks);
	int *pair = oracle->prefix;
	Gauge gauge = gauge_create(oracle->base.base.exact, 0, -INFINITY);
	Wide least = gauge_weight(&gauge, 0);

	for (int b = 0; b < nblocks && nblocks > 2; b++)
	{
		int size = blocks.first[b + 1] - blocks.first[b];

		memcpy(pair, blocks.items + blocks.first[b], size * sizeof(int));
		alone[b] = call_on_either_side(oracle, pair, size);
		for (int a = 0; a < b; a++)
		{
			pair[size] = blocks.items[a];

			Difference gain = {call_on_either_side(oracle, pair, size + 1), alone[b]};
			Wide slack = gauge_weight_between(&gauge, (Difference){alone[a], 0}, gain, true);

			least = b == 1 ? slack : LESSER(least, slack);
		}
	}
	host_free(alone);
	buckets_free(&blocks);
	return gauge_value(&gauge, least);
}

SetList
oracle_minimize(const OracleRequest *request)
{
	FunctionKind kind = request->kind;

	if (request->function->nelements + (kind == KIND_POSIMODULAR) < 2)
		return (SetList){0};

	Oracle oracle = oracle_create(request->function, kind);
	int nfeasible;
	int *label = label_feasible_elements(request->family, oracle.base.base.nelements, &nfeasible);
	SetList answers;

	if (!request->function->exact)
		oracle.base.base.noise_floor = find_noise_floor(&oracle);
	if (request->engine == ORACLE_REFERENCE ||
	    (request->engine == ORACLE_AUTO && nfeasible < least_for_clusters[kind]))
		answers = reference_minimize(&oracle.base.base, request->family, request->only_one);
	else
	{
		if (kind == KIND_SYMMETRIC || kind == KIND_POSIMODULAR)
			oracle.empty = -find_empty_value(&oracle, label, nfeasible) / 2;
		answers =
			clusters_minimize(&oracle.base, request->family, request->only_one, request->room);
	}
	host_free(label);
	host_free(oracle.prefix);
	host_free(oracle.rest);
	return answers;
}
