/* Chooses the solver for a network. */
#include "exact/cut/minimize.h"

#include "exact/cut/covering.h"
#include "exact/cut/cut_objective.h"
#include "exact/cut/graph_round.h"
#include "exact/cut/heavy_edges.h"
#include "exact/cut/hypergraph.h"

static Quotient *
first_quotient(Network *network, bool consume, Engine engine)
{
	/* No edge has fewer than two pins, so this count means that each has exactly two. */
	bool is_graph = network_first_pin(network, network->nedges) == 2 * network->nedges;
	Quotient *quotient =
		is_graph && engine == ENGINE_AUTO ? heavy_edge_quotient(network, consume) : NULL;

	if (quotient != NULL)
		return quotient;
	if (is_graph)
		quotient = graph_quotient(graph_from_network(network), NULL, engine == ENGINE_FLOWS);
	else
	{
		Hypergraph *hypergraph = hypergraph_from_network(network);

		hypergraph->sweep_first = engine == ENGINE_FLOWS;
		quotient = &hypergraph->base;
	}
	if (consume)
		network_free(network);
	return quotient;
}

static SetList
minimize_uncovered(Network *network, bool consume, Family *family, Engine engine)
{
	Uncovered uncovered = uncover(network);
	int max_size = family->max_size;

	if (consume)
		network_free(network);
	family->max_size = LESSER(max_size, network->nvertices - 1);

	SetList answers =
		search_minimize(first_quotient(&uncovered.rest, true, engine), true, family, NULL);

	family->max_size = max_size;
	cover_again(&uncovered, family, &answers);
	return answers;
}

SetList
cut_minimize(Network *network, bool consume, Family *family, Engine engine)
{
	if (needs_wide_build(network))
		return cut_minimize_wide(network, consume, family, engine);
	if (engine == ENGINE_REFERENCE)
	{
		Objective *objective = cut_objective_create(network);
		SetList answers = reference_minimize(objective, family, false);

		cut_objective_destroy(objective);
		return answers;
	}
	if (has_covering_edge(network))
		return minimize_uncovered(network, consume, family, engine);
	return search_minimize(first_quotient(network, consume, engine), true, family, NULL);
}
