/* Chooses the method that the numbers allow, and roots the tree. */
#include "exact/connect/cut_tree.h"

#include "base/container/union_find.h"
#include "exact/connect/gomory_hu.h"
#include "exact/flow/answers.h"

/* Gusfield's method, a whole flow for each vertex. It is for weights that fit no machine word. */
static CutTree
tree_by_whole_flows(Weighted *edges, const int *by_rank, const int *rank)
{
	int n = edges->network.nvertices;
	CutTree tree = {NEW_ZEROED(int, n), NEW_ZEROED(Decimal, n)};

	for (int source = 1; source < n; source++)
	{
		int sink = tree.parent[source];
		ValuedSets found = flow_separate(&(FlowInput){edges}, (Chosen){&by_rank[source], 1},
		                                 (Chosen){&by_rank[sink], 1});
		const int *members = set_members(&found.list, 0);
		bool is_above = false;

		host_progress("solving", (double) source / n, NULL);
		tree.value[source] = found.numbers[0].value;
		for (int i = 0; i < found.list.sets[0].size; i++)
		{
			int v = rank[members[i]];

			host_tick_at(i);
			is_above |= sink != 0 && v == tree.parent[sink];
			if (v != source && v != 0 && tree.parent[v] == sink)
				tree.parent[v] = source;
		}
		if (is_above)
		{
			tree.parent[source] = tree.parent[sink];
			tree.parent[sink] = source;
			tree.value[source] = tree.value[sink];
			tree.value[sink] = found.numbers[0].value;
		}
		valued_sets_free(&found);
	}
	return tree;
}

static CutTree
rooted(int n, const int *ends, const Wide *values, int exponent)
{
	CutTree tree = {NEW_ZEROED(int, n), NEW_ZEROED(Decimal, n)};
	Buckets incident = buckets_by_label(ends, 2 * (n - 1), n);
	int *queue = NEW_ZEROED(int, n);

	for (int at = 0, nqueued = 1; at < nqueued; at++)
		for (int v = queue[at], i = incident.first[v]; i < incident.first[v + 1]; i++)
		{
			int child = ends[incident.items[i] ^ 1];

			host_tick(1);
			if (child == tree.parent[v])
				continue;
			tree.parent[queue[nqueued++] = child] = v;
			tree.value[child] = (Decimal){values[incident.items[i] / 2], exponent};
		}
	buckets_free(&incident);
	host_free(queue);
	return tree;
}

CutTree
find_cut_tree(Weighted *edges, const int *by_rank)
{
	int n = edges->network.nvertices;
	int *rank = NEW_ARRAY(int, n);
	Scale scale = weights_scale(edges);
	CutTree tree;

	for (int i = 0; i < n; i++)
	{
		host_tick_at(i);
		rank[by_rank[i]] = i;
	}
	if (scale.exact)
	{
		int *ends = NEW_ARRAY(int, 2 * (size_t) n);
		Wide *values = NEW_ARRAY(Wide, n);

		(edges->network.wide ? gomory_hu_wide : gomory_hu)(&edges->network, rank, ends, values);
		tree = rooted(n, ends, values, scale.exponent);
		host_free(ends);
		host_free(values);
	}
	else
		tree = tree_by_whole_flows(edges, by_rank, rank);
	host_free(rank);
	return tree;
}
