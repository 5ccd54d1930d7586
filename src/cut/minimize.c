/* Chooses the solver for a network. */
#include "cut/minimize.h"

#include "cut/cut_objective.h"
#include "cut/graph.h"
#include "cut/hypergraph.h"

SetList
cut_minimize(Network *network, bool consume, Family *family, Engine engine)
{
	Quotient *quotient;

	if (engine == ENGINE_REFERENCE)
	{
		Objective *objective = cut_objective_create(network);
		SetList answers = reference_minimize(objective, family, false);

		cut_objective_destroy(objective);
		return answers;
	}

	/* No edge has fewer than two pins, so this count means that each has exactly two. */
	if (network_first_pin(network, network->nedges) == 2 * network->nedges)
	{
		Graph *graph = graph_from_network(network);

		graph->sweep_first = engine == ENGINE_FLOWS;
		quotient = &graph->base;
	}
	else
		quotient = &hypergraph_from_network(network)->base;
	if (consume)
		network_free(network);
	return search_minimize(quotient, true, family, NULL);
}
