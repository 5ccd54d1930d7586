/*
 * The quotient of a model, and its threshold orderings (Brinkmeier).
 *
 * An ordering takes next any cluster whose attachment to the prefix reaches the threshold, or
 * else the most attached. No set of value under that attachment separates the cluster from the one
 * before it, so in the first case the two merge. Only the second needs every cluster's gain.
 */
#define WIDE_WEIGHTS

#include "exact/objective/clusters.h"

#include "exact/engine/search.h"
#include "exact/objective/replay.h"

typedef struct Clusters
{
	Quotient base;
	Model *model;
	Replay *replay;
	int *cluster_of; /* by element; n is the sink */
	Buckets elements;
	Difference *first_gain; /* by cluster, while W is empty */
} Clusters;

typedef struct ClusterOrdering
{
	const Clusters *clusters;
	Search *search;
	int *order; /* the sink, the prefix, then the waiting clusters in the last ordering's order */
	int nplaced;
	int nextended; /* of the placed clusters, those that the model has in W */
	int cursor;    /* among the waiting: where the next scan starts */
} ClusterOrdering;

static const QuotientOps cluster_ops;

static const int *
members_of(const Clusters *clusters, int cluster)
{
	return clusters->elements.items + clusters->elements.first[cluster];
}

static int
size_of(const Clusters *clusters, int cluster)
{
	return clusters->elements.first[cluster + 1] - clusters->elements.first[cluster];
}

static Difference
ask_gain(const Clusters *clusters, int cluster)
{
	Model *model = clusters->model;

	objective_count_call(&model->base);
	return model->gain(model, members_of(clusters, cluster), size_of(clusters, cluster));
}

/* Takes over `cluster_of`. Nothing is asked again about a cluster that `old` has too. */
static Quotient *
new_clusters(const Clusters *old, int *cluster_of, int n)
{
	Clusters *clusters = NEW_ARRAY(Clusters, 1);
	Model *model = old->model;
	Weight *value = NEW_ARRAY(Weight, n);

	*clusters = (Clusters){.base = {&cluster_ops, n, value, old->base.gauge},
	                       .model = model,
	                       .replay = old->replay,
	                       .cluster_of = cluster_of,
	                       .elements = buckets_by_label(cluster_of, model->base.nelements, n + 1),
	                       .first_gain = NEW_ARRAY(Difference, n)};
	model->reset(model);
	for (int v = 0; v < n; v++)
	{
		const int *members = members_of(clusters, v);
		int size = size_of(clusters, v);

		if (old->cluster_of != NULL && size_of(old, old->cluster_of[members[0]]) == size)
		{
			value[v] = old->base.value[old->cluster_of[members[0]]];
			clusters->first_gain[v] = old->first_gain[old->cluster_of[members[0]]];
			continue;
		}
		value[v] = gauge_weight(old->base.gauge, objective_value(&model->base, members, size).real);
		clusters->first_gain[v] = ask_gain(clusters, v);
	}
	return &clusters->base;
}

static Quotient *
clusters_contract(const Quotient *quotient, const int *label, int n)
{
	const Clusters *old = (const Clusters *) quotient;
	int *cluster_of = NEW_ARRAY(int, old->model->base.nelements);

	for (int element = 0; element < old->model->base.nelements; element++)
		cluster_of[element] = label[old->cluster_of[element]];
	return new_clusters(old, cluster_of, n);
}

static void
clusters_destroy(Quotient *quotient)
{
	Clusters *clusters = (Clusters *) quotient;

	host_free(quotient->value);
	host_free(clusters->cluster_of);
	host_free(clusters->first_gain);
	buckets_free(&clusters->elements);
	host_free(clusters);
}

/* The model hears of the prefix only when it must be asked. */
static Difference
gain_at_prefix(ClusterOrdering *ordering, int cluster)
{
	const Clusters *clusters = ordering->clusters;
	Difference gain;

	if (!replay_recall(clusters->replay, cluster, &gain))
	{
		while (ordering->nextended < ordering->nplaced)
		{
			int placed = ordering->order[ordering->nextended++];

			clusters->model->extend(clusters->model, members_of(clusters, placed),
			                        size_of(clusters, placed));
		}
		gain = ask_gain(clusters, cluster);
	}
	replay_record(clusters->replay, cluster, gain);
	return gain;
}

/* Moves the waiting cluster at `at` to the end of the prefix. */
static void
place(ClusterOrdering *ordering, int at)
{
	const Clusters *clusters = ordering->clusters;
	int *waiting = ordering->order + ordering->nplaced++;
	int cluster = waiting[at];

	host_tick(at + 1);
	memmove(waiting + 1, waiting, at * sizeof(int));
	waiting[0] = cluster;
	ordering->cursor = at;
	replay_extend(clusters->replay, members_of(clusters, cluster), size_of(clusters, cluster));
}

/*
 * Places the next cluster, and returns whether its attachment surely reaches the threshold. The
 * scan goes on from where the last one stopped, and of equals takes the first, so that an
 * ordering repeats the last one wherever it may.
 */
static bool
place_next(ClusterOrdering *ordering)
{
	const Clusters *clusters = ordering->clusters;
	const Gauge *gauge = clusters->base.gauge;
	int nwaiting = clusters->base.n + 1 - ordering->nplaced;
	bool reaches = nwaiting == 1; /* the last one is attached by its whole value */
	Weight strongest = -1;
	int chosen = 0;

	for (int tried = 0; tried < nwaiting && !reaches; tried++)
	{
		int at = (ordering->cursor + tried) % nwaiting;
		int cluster = ordering->order[ordering->nplaced + at];
		Difference gain = gain_at_prefix(ordering, cluster);
		Weight attachment = gauge_weight_between(gauge, clusters->first_gain[cluster], gain, false);

		host_tick(1);
		reaches = attachment >= ordering->search->threshold &&
		          gauge_weight_between(gauge, clusters->first_gain[cluster], gain, true) >=
		              ordering->search->threshold;
		if (reaches || attachment > strongest)
		{
			strongest = attachment;
			chosen = at;
		}
	}
	place(ordering, chosen);
	return reaches;
}

/* Places the sink and the clusters that have joined it, or else any one cluster. */
static void
place_first(ClusterOrdering *ordering)
{
	const Clusters *clusters = ordering->clusters;
	int sink = clusters->base.n;

	ordering->order[0] = sink;
	replay_start(clusters->replay, &clusters->elements, sink, ordering->order + 1);
	place(ordering, 0);
	for (int at = 1; at <= sink; at++)
		if (search_in_sink(ordering->search, ordering->order[at]))
			place(ordering, at - ordering->nplaced);
	if (ordering->nplaced == 1 && size_of(clusters, sink) == 0)
		place(ordering, 0);
	ordering->cursor = 0;
}

/*
 * A cluster under the threshold is itself a set that separates it from any other. Minding that
 * ends the ordering's last merge where it must, and keeps the best set whatever a model says.
 */
static bool
may_merge(const ClusterOrdering *ordering, int cluster)
{
	return search_in_sink(ordering->search, cluster) ||
	       ordering->clusters->base.value[cluster] >= ordering->search->threshold;
}

static bool
may_grow(Search *search, int cluster)
{
	for (int step = 1; step < search->sink; step++)
	{
		int pair[] = {cluster, (cluster + step) % search->sink};

		host_tick(1);
		if (!search_in_sink(search, pair[1]) &&
		    family_admits_union(search->family, search->groups, pair, 2, false))
			return true;
	}
	return false;
}

static void
clusters_find_merges(const Quotient *quotient, Search *search)
{
	const Clusters *clusters = (const Clusters *) quotient;
	ClusterOrdering ordering = {clusters, search, NEW_ARRAY(int, quotient->n + 1)};

	/* Under tight limits this spares most orderings, and it asks the model nothing. */
	for (int v = 0; v < quotient->n; v++)
		if (!search_in_sink(search, v) && may_merge(&ordering, v) && !may_grow(search, v))
			search_merge(search, search->sink, v);
	clusters->model->reset(clusters->model);
	place_first(&ordering);
	for (int at = ordering.nplaced; at <= quotient->n; at++)
		if (place_next(&ordering) && may_merge(&ordering, ordering.order[at - 1]) &&
		    may_merge(&ordering, ordering.order[at]))
			search_merge(search, ordering.order[at - 1], ordering.order[at]);
	host_free(ordering.order);
}

static const QuotientOps cluster_ops = {clusters_find_merges, clusters_contract, clusters_destroy};

int *
label_feasible_elements(Family *family, int nelements, int *count)
{
	int *label = NEW_ARRAY(int, nelements);

	*count = 0;
	for (int element = 0; element < nelements; element++)
	{
		VertexGroup alone = group_of(element);

		host_tick(1);
		label[element] =
			element < family->nelements && family_admits(family, &alone) ? (*count)++ : -1;
		group_forget(family, &alone);
	}
	for (int element = 0; element < nelements; element++)
		if (label[element] < 0)
			label[element] = *count;
	return label;
}

SetList
clusters_minimize(Model *model, Family *family, bool only_one, int64_t room)
{
	Gauge gauge = gauge_create(model->base.exact, model->base.noise_floor, model->least);
	Clusters shared = {
		.base.gauge = &gauge, .model = model, .replay = replay_create(model->base.nelements, room)};
	int n;
	int *cluster_of = label_feasible_elements(family, model->base.nelements, &n);
	Quotient *singles = new_clusters(&shared, cluster_of, n);
	const int *elements = ((Clusters *) singles)->elements.items;
	SetList answers = only_one ? search_minimize_one(singles, family, elements)
	                           : search_minimize(singles, false, family, elements);

	clusters_destroy(singles);
	replay_destroy(shared.replay);
	return answers;
}
