/* Builds and contracts hypergraphs, in time linear in the pins. */
#include "exact/cut/hypergraph.h"

#include "base/graph/contract.h"

static Hypergraph *relabelled(const Network *from, const int *label, int n);

static Quotient *
hypergraph_contract(const Quotient *quotient, const int *label, int n)
{
	const Hypergraph *from = (const Hypergraph *) quotient;
	Hypergraph *to = relabelled(&from->nets, label, n);

	to->sweep_first = from->sweep_first;
	return &to->base;
}

static void
hypergraph_destroy(Quotient *quotient)
{
	Hypergraph *hypergraph = (Hypergraph *) quotient;

	host_free(quotient->value);
	network_free(&hypergraph->nets);
	buckets_free(&hypergraph->incidence);
	host_free(hypergraph);
}

static const QuotientOps hypergraph_ops = {hypergraph_find_merges, hypergraph_contract,
                                           hypergraph_destroy};

/* Appends the image of one net, unless it has fallen inside a single vertex. */
static void
append_net(Hypergraph *to, const Network *from, int edge, const int *label, int *latest_edge)
{
	Network *nets = &to->nets;
	Weight weight = network_weight(from, edge);
	int sink = nets->nvertices;
	int *pins = nets->pins + nets->first_pin[nets->nedges];
	int count = contract_net(from, edge, label, sink, latest_edge, pins);

	if (count < 2 || weight == 0)
		return;
	for (int i = pins[0] == sink; i < count; i++)
		to->base.value[pins[i]] += weight;
	nets->weights[nets->nedges] = weight;
	nets->first_pin[nets->nedges + 1] = nets->first_pin[nets->nedges] + count;
	nets->nedges++;
}

static Hypergraph *
relabelled(const Network *from, const int *label, int n)
{
	Hypergraph *to = NEW_ZEROED(Hypergraph, 1);
	int *latest_edge = NEW_ZEROED(int, n + 1);
	Network *nets = &to->nets;

	to->base = (Quotient){.ops = &hypergraph_ops, .n = n, .value = NEW_ZEROED(Weight, n)};
	*nets = (Network){.nvertices = n,
	                  .pins = NEW_ARRAY(int, network_first_pin(from, from->nedges)),
	                  .first_pin = NEW_ARRAY(int, from->nedges + 1),
	                  .weights = NEW_ARRAY(Weight, from->nedges)};
	nets->first_pin[0] = 0;
	for (int edge = 0; n > 0 && edge < from->nedges; edge++)
		append_net(to, from, edge, label, latest_edge);
	host_free(latest_edge);
	nets->pins = host_resize(nets->pins, nets->first_pin[nets->nedges], sizeof(int));
	nets->first_pin = host_resize(nets->first_pin, nets->nedges + 1, sizeof(int));
	nets->weights = host_resize(nets->weights, nets->nedges, sizeof(Weight));
	to->incidence = network_incidence(nets);
	return to;
}

Hypergraph *
hypergraph_from_network(const Network *network)
{
	int *same = identity_array(network->nvertices);
	Hypergraph *hypergraph = relabelled(network, same, network->nvertices);

	host_free(same);
	return hypergraph;
}
