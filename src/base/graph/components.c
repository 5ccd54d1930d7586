/* Joins the pins of each edge in a union-find. */
#include "base/graph/components.h"

#include "base/container/union_find.h"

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

static void
join_ends(const Network *graph, int n, const int *label, int *parent)
{
	const int *pins = graph->pins;

	for (int edge = 0; edge < graph->nedges; edge++, pins += 2)
	{
		host_tick_at(edge);
		if (pins[0] < n && pins[1] < n && label[pins[0]] >= 0 && label[pins[0]] == label[pins[1]])
			join_roots(parent, pins[0], pins[1]);
	}
}

static void
join_pins(const Network *network, const int *label, int nlabels, int *parent)
{
	int *latest_pin = filled_array(network->nedges > 0 ? nlabels : 0, -1); /* by label */

	for (int edge = 0; edge < network->nedges; edge++)
	{
		int first = network->first_pin[edge];

		for (int at = first; at < network->first_pin[edge + 1]; at++)
		{
			int pin = network->pins[at];

			host_tick_at(at);
			if (pin >= network->nvertices || label[pin] < 0)
				continue;
			if (latest_pin[label[pin]] >= first)
				join_roots(parent, pin, network->pins[latest_pin[label[pin]]]);
			latest_pin[label[pin]] = at;
		}
	}
	host_free(latest_pin);
}

void
join_within_labels(const Network *network, const int *label, int nlabels, int *parent)
{
	if (network->first_pin == NULL)
		join_ends(network, network->nvertices, label, parent);
	else
		join_pins(network, label, nlabels, parent);
	for (int v = 0; v < network->nvertices; v++)
	{
		host_tick_at(v);
		parent[v] = parent[parent[v]];
	}
}

int *
count_pieces(const EdgeStream *stream, const int *label, int nlabels)
{
	int *parent = identity_array(stream->nvertices);
	int *count = NEW_ZEROED(int, nlabels);
	const Weighted *edges;

	for (int64_t batch = 0; (edges = stream_batch(stream, batch)) != NULL; batch++)
		if (stream_is_graph(stream))
			join_ends(&edges->network, stream->nvertices, label, parent);
		else
			join_pins(&edges->network, label, nlabels, parent);
	for (int v = 0; v < stream->nvertices; v++)
	{
		host_tick_at(v);
		if (parent[v] == v && label[v] >= 0)
			count[label[v]]++;
	}
	host_free(parent);
	return count;
}

int *
pieces_of(const Network *network, const int *label, int nlabels)
{
	int *piece = identity_array(network->nvertices);

	join_within_labels(network, label, nlabels, piece);
	return piece;
}
