/*
 * Mutual information on the fast engine.
 *
 * d(A, B) = I(A; B) is symmetric, monotone and consistent in Rizzi's sense, and
 * d(S, V - S) is the objective. So an ordering may order by I(W; v) = H(v) - H(v | W),
 * which a model updates as W grows, and never needs the entropy of the rest.
 */
#include "objective/information.h"

#include <math.h>

#include "core/ordering.h"

/* The search counts in these parts of a bit, about a thousand to the tie tolerance. */
#define BITS_PER_UNIT 0x1p-40

typedef struct Clusters
{
	Quotient base;
	Model *model;
	int *cluster_of; /* by column; n is the sink */
	Buckets columns;
} Clusters;

static const QuotientOps cluster_ops;

Objective
information_objective(int ncolumns, Value (*value)(Objective *, const int *, int))
{
	return (Objective){.nelements = ncolumns,
	                   .noise_floor = 1,
	                   .value = value,
	                   .pendant_pair = queyranne_pendant_pair};
}

static Weight
in_units(double bits)
{
	return bits > 0 ? llround(bits / BITS_PER_UNIT) : 0;
}

static const int *
columns_of(const Clusters *clusters, int cluster)
{
	return clusters->columns.items + clusters->columns.first[cluster];
}

static int
size_of(const Clusters *clusters, int cluster)
{
	return clusters->columns.first[cluster + 1] - clusters->columns.first[cluster];
}

static double
entropy_of(const Clusters *clusters, int cluster)
{
	host_counters.oracle_calls++;
	return clusters->model->entropy(clusters->model, columns_of(clusters, cluster),
	                                size_of(clusters, cluster));
}

/* Takes over `cluster_of`. A cluster that is in `old` too keeps its value. */
static Quotient *
new_clusters(Model *model, int *cluster_of, int n, const Clusters *old)
{
	Clusters *clusters = NEW_ARRAY(Clusters, 1);
	int ncolumns = model->base.nelements;

	*clusters = (Clusters){
		.base = {&cluster_ops, n, NEW_ARRAY(Weight, n), BITS_PER_UNIT, model->base.noise_floor},
		.model = model,
		.cluster_of = cluster_of,
		.columns = buckets_by_label(cluster_of, ncolumns, n + 1)};
	for (int v = 0; v < n; v++)
	{
		int size = size_of(clusters, v);
		int before = old != NULL ? old->cluster_of[columns_of(clusters, v)[0]] : 0;

		if (old != NULL && size_of(old, before) == size)
			clusters->base.value[v] = old->base.value[before];
		else
			clusters->base.value[v] =
				size == ncolumns
					? 0
					: in_units(objective_value(&model->base, columns_of(clusters, v), size).real);
	}
	return &clusters->base;
}

static Quotient *
clusters_contract(const Quotient *quotient, const int *label, int n)
{
	const Clusters *old = (const Clusters *) quotient;
	int *cluster_of = NEW_ARRAY(int, old->model->base.nelements);

	for (int column = 0; column < old->model->base.nelements; column++)
		cluster_of[column] = label[old->cluster_of[column]];
	return new_clusters(old->model, cluster_of, n, old);
}

static void
clusters_destroy(Quotient *quotient)
{
	Clusters *clusters = (Clusters *) quotient;

	host_free(quotient->value);
	host_free(clusters->cluster_of);
	buckets_free(&clusters->columns);
	host_free(clusters);
}

static void
raise_keys(const Clusters *clusters, Ordering *ordering, const double *entropy)
{
	int n = clusters->base.n;

	for (int v = 0; v < n; v++)
	{
		if (!ordering_is_open(ordering, v))
			continue;

		/* The last key is the value itself, so that rounding cannot stop a round's progress. */
		Weight value = clusters->base.value[v];
		Weight key =
			ordering->nvisited == n - 1 ? value : in_units(entropy[v] - entropy_of(clusters, v));

		key = LESSER(key, value);
		if (key > ordering->key[v])
			ordering_raise(ordering, v, key - ordering->key[v]);
	}
}

/* Keys at the cap need no update, so the others wait until no vertex is queued. */
static void
clusters_find_merges(const Quotient *quotient, Search *search)
{
	const Clusters *clusters = (const Clusters *) quotient;
	Model *model = clusters->model;
	int n = quotient->n;
	Ordering ordering = ordering_start(search, quotient->value, NULL);
	double *entropy = NEW_ARRAY(double, n);

	model->reset(model);
	for (int v = 0; v < n; v++)
		entropy[v] = entropy_of(clusters, v);
	for (int v = n; v >= 0; v = ordering_next(&ordering))
	{
		if (ordering.nqueued == n)
			continue;
		model->condition_on(model, columns_of(clusters, v), size_of(clusters, v));
		if (ordering.nvisited == ordering.nqueued)
			raise_keys(clusters, &ordering, entropy);
	}
	ordering_end(&ordering);
	host_free(entropy);
}

static const QuotientOps cluster_ops = {clusters_find_merges, clusters_contract, clusters_destroy};

static SetList
search_clusters(Model *model, Family *family)
{
	int *cluster_of = identity_array(model->base.nelements);

	for (int column = family->nelements; column < model->base.nelements; column++)
		cluster_of[column] = family->nelements;
	return search_minimize(new_clusters(model, cluster_of, family->nelements, NULL), true, family,
	                       NULL);
}

static bool
admits_any(Family *family)
{
	for (int column = 0; column < family->nelements; column++)
	{
		VertexGroup alone = group_of(column);

		if (family_admits(family, &alone))
			return true;
	}
	return false;
}

/* A listing can lose its answer only to noise above the tolerance, which must then rise. */
SetList
information_minimize(Model *model, Family *family)
{
	SetList answers = search_clusters(model, family);

	while (answers.count == 0 && admits_any(family))
	{
		model->base.noise_floor *= 4;
		answers = search_clusters(model, family);
	}
	return answers;
}
