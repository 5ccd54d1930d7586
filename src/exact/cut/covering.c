/* The proper subsets are solved without those hyperedges, and the whole set is judged apart. */
#include "exact/cut/covering.h"

#include "base/container/union_find.h"

static int
count_inside(const Network *network, int edge)
{
	int count = 0;

	host_tick(network->first_pin[edge + 1] - network->first_pin[edge]);
	for (int at = network->first_pin[edge]; at < network->first_pin[edge + 1]; at++)
		count += network->pins[at] < network->nvertices;
	return count;
}

bool
has_covering_edge(const Network *network)
{
	for (int edge = 0;
	     network->first_pin != NULL && network->nvertices > 2 && edge < network->nedges; edge++)
	{
		host_tick_at(edge);
		if (network->first_pin[edge + 1] - network->first_pin[edge] >= network->nvertices &&
		    count_inside(network, edge) == network->nvertices)
			return true;
	}
	return false;
}

Uncovered
uncover(const Network *network)
{
	Weight covering = 0;
	Weight whole = 0;
	Network rest = {.nvertices = network->nvertices,
	                .pins = NEW_ARRAY(int, network->first_pin[network->nedges]),
	                .first_pin = NEW_ZEROED(int, network->nedges + 1),
	                .weights = NEW_ARRAY(Weight, network->nedges),
	                .wide = network->wide};

	for (int edge = 0; edge < network->nedges; edge++)
	{
		int size = network->first_pin[edge + 1] - network->first_pin[edge];
		int inside = count_inside(network, edge);

		whole += inside > 0 && inside < size ? network_weight(network, edge) : 0;
		if (inside == network->nvertices)
		{
			covering += network_weight(network, edge);
			continue;
		}
		memcpy(rest.pins + rest.first_pin[rest.nedges], network->pins + network->first_pin[edge],
		       size * sizeof(int));
		rest.first_pin[rest.nedges + 1] = rest.first_pin[rest.nedges] + size;
		rest.weights[rest.nedges++] = network_weight(network, edge);
	}
	return (Uncovered){rest, covering, whole};
}

void
cover_again(const Uncovered *uncovered, Family *family, SetList *answers)
{
	int n = uncovered->rest.nvertices;
	int *all = identity_array(n);

	for (int i = 0; i < answers->count; i++)
		answers->sets[i].value.whole += uncovered->covering;
	if (answers->count > 0 && uncovered->whole < answers->sets[0].value.whole &&
	    family_admits_members(family, all, n))
	{
		set_list_free(answers);
		*answers = (SetList){0};
		memcpy(set_list_append(answers, n, (Value){.whole = uncovered->whole}), all,
		       n * sizeof(int));
	}
	host_free(all);
}
