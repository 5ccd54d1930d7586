/* Joins the pins of each edge in a union-find. */
#include "graph/components.h"

#include "core/union_find.h"

SetList
connected_pieces(const Weighted *edges, const int *members, int count)
{
	const Network *network = &edges->network;
	int *place = NEW_ZEROED(int, network->nvertices); /* by vertex: its index plus one */
	int *parent = identity_array(count);

	for (int i = 0; i < count; i++)
		place[members[i]] = i + 1;
	for (int edge = 0; edge < network->nedges; edge++)
	{
		int end = true_weight(edges, edge).mantissa > 0 ? network_first_pin(network, edge + 1) : 0;

		for (int at = network_first_pin(network, edge), root = -1; at < end; at++)
		{
			int pin = network->pins[at];

			host_tick(1);
			if (pin < network->nvertices && place[pin] > 0)
				root = root < 0 ? find_root(parent, place[pin] - 1)
				                : join_roots(parent, root, place[pin] - 1);
		}
	}
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		place[i] = find_root(parent, i);
	}

	SetList pieces = sets_by_label(place, count, count);

	for (int i = 0; i < count; i++)
		pieces.members[i] = members[pieces.members[i]];
	host_free(place);
	host_free(parent);
	return pieces;
}
