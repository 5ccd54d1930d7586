/* Cut trees of graphs large enough to have hubs and far drains, against whole flows. */
#include <stdio.h>

#include "base/container/union_find.h"
#include "exact/connect/cut_tree.h"
#include "exact/flow/answers.h"
#include "support/kinds.h"
#include "support/samples.h"

static Wide
weight_leaving_subtree(const Network *graph, const CutTree *tree, int top)
{
	bool *inside = NEW_ARRAY(bool, graph->nvertices);
	Wide total = 0;

	for (int v = 0; v < graph->nvertices; v++)
	{
		int above = v;

		while (above != 0 && above != top)
			above = tree->parent[above];
		inside[v] = above == top;
	}
	for (int edge = 0, at = 0; edge < graph->nedges; edge++, at += 2)
		total += inside[graph->pins[at]] != inside[graph->pins[at + 1]] ? graph->weights[edge] : 0;
	host_free(inside);
	return total;
}

/* Each edge of the tree must stand for a cut of its value, and for a minimum one. */
static void
trees_of_each_kind_match_whole_flows(void)
{
	char name[KIND_NAME_SIZE];

	for (int number = CALL_CUT_TREE; number < NKINDS; number += NCALLS)
	{
		if (!kind_name(number, name))
			continue;

		Kind kind = kind_create(number, 2000);
		Weighted edges = weighted_of(&kind.network);
		Weighted unspent = edges;
		int n = kind.network.nvertices;
		CutTree tree = find_cut_tree(&edges, identity_array(n));

		for (int i = 0; i < some_of(250); i++)
		{
			int v = 1 + roll(n - 1);
			Decimal leaving = {weight_leaving_subtree(&kind.network, &tree, v)};

			CHECK(decimals_compare(&leaving, &tree.value[v]) == 0);

			ValuedSets found = flow_separate(&(FlowInput){&unspent}, (Chosen){&v, 1},
			                                 (Chosen){&tree.parent[v], 1});

			CHECK(decimals_compare(&found.numbers[0].value, &tree.value[v]) == 0);
			valued_sets_free(&found);
		}
	}
}

/* Breadth-first searches alone take far more than these bounds. */
static void
trees_take_nearly_linear_work(void)
{
	const struct
	{
		const char *name;
		double most;
	} guards[] = {
		{"grid, uniform, whole, cut tree", 700},      /* the compass */
		{"power law, uniform, whole, cut tree", 100}, /* hubs */
	};

	for (size_t i = 0; i < sizeof(guards) / sizeof(guards[0]); i++)
	{
		Kind kind = kind_create(kind_number(guards[i].name), 100000);
		double work = kind_work(&kind, guards[i].most);

		printf("%s: %.0f\n", kind.name, work);
		CHECK(work < guards[i].most);
	}
}

const Test tree_tests[] = {
	{"trees_of_each_kind_match_whole_flows", trees_of_each_kind_match_whole_flows},
	{"trees_take_nearly_linear_work", trees_take_nearly_linear_work},
	{NULL, NULL},
};
