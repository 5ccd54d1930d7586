/*
 * Lang and Rao's MQI: reward each unit of budget by the set's own ratio, and take the cheapest
 * subset by a flow. It is empty only if no subset is sparser; otherwise go on with it.
 */
#include "heuristic/pocket/mqi.h"

#include "base/graph/components.h"
#include "base/host.h"
#include "exact/flow/flow.h"

Mqi
mqi_create(const Weighted *edges, const DecimalList *amounts)
{
	return (Mqi){edges, amounts, boundary_create(&edges->network),
	             NEW_ZEROED(int, edges->network.nedges)};
}

void
mqi_destroy(Mqi *mqi)
{
	boundary_destroy(&mqi->boundary);
	host_free(mqi->place);
}

SetNumbers
mqi_measure(Mqi *mqi, const int *members, int count)
{
	return (SetNumbers){true_cut_value(mqi->edges, &mqi->boundary, members, count),
	                    decimal_list_sum(mqi->amounts, members, count)};
}

/* The edges at the members, in `touched`, and the ends of their pins in the set. */
static Network
count_pins(Mqi *mqi, const int *members, int count, int **touched)
{
	const Buckets *incidence = &mqi->boundary.incidence;
	const Network *whole = &mqi->edges->network;
	Network local = {count};
	size_t volume = 0;

	for (int i = 0; i < count; i++)
		volume += incidence->first[members[i] + 1] - incidence->first[members[i]];
	*touched = NEW_ARRAY(int, volume);
	local.first_pin = NEW_ZEROED(int, volume + 1);
	for (int i = 0; i < count; i++)
		for (int at = incidence->first[members[i]]; at < incidence->first[members[i] + 1]; at++)
		{
			int edge = incidence->items[at];

			host_tick(2);
			if (mqi->place[edge] == 0)
			{
				(*touched)[local.nedges++] = edge;
				mqi->place[edge] = local.nedges;
			}
			local.first_pin[mqi->place[edge] - 1]++;
		}
	for (int i = 0; i < local.nedges; i++)
	{
		int edge = (*touched)[i];

		host_tick_at(i);
		local.first_pin[i] += local.first_pin[i] <
		                      network_first_pin(whole, edge + 1) - network_first_pin(whole, edge);
	}
	return local;
}

/* Member i becomes vertex i. An edge has one pin for all that it has outside. */
static Weighted
edges_around(Mqi *mqi, const int *members, int count)
{
	const Buckets *incidence = &mqi->boundary.incidence;
	int *touched;
	Weighted local = {count_pins(mqi, members, count, &touched)};
	Network *network = &local.network;
	int npins = counts_to_ends(network->first_pin, network->nedges);
	int *end = host_copy(network->first_pin, network->nedges, sizeof(int));

	network->pins = NEW_ARRAY(int, npins);
	for (int i = 0; i < count; i++)
		for (int at = incidence->first[members[i]]; at < incidence->first[members[i] + 1]; at++)
		{
			host_tick(1);
			network->pins[--end[mqi->place[incidence->items[at]] - 1]] = i;
		}
	for (int i = 0, start = 0; i < network->nedges; i++)
	{
		Decimal weight = true_weight(mqi->edges, touched[i]);
		int next = network->first_pin[i];

		host_tick(2);
		if (end[i] > start)
			network->pins[start] = OUTSIDE_PIN;
		network->first_pin[i] = start;
		start = next;
		mqi->place[touched[i]] = 0;
		if (mqi->edges->weights.count > 0)
			decimal_list_append(&local.weights, &weight);
	}
	if (mqi->edges->network.first_pin == NULL)
	{
		host_free(network->first_pin);
		network->first_pin = NULL;
	}
	host_free(touched);
	host_free(end);
	return local;
}

SetList
sparsest_pieces(Mqi *mqi, const int *members, int count)
{
	Weighted local = edges_around(mqi, members, count);
	DecimalList amounts = {0};
	Piece subset;

	for (int i = 0; i < count && mqi->amounts->count > 0; i++)
	{
		Decimal amount = decimal_list_get(mqi->amounts, members[i]);

		host_tick(1);
		decimal_list_append(&amounts, &amount);
	}

	Flow *flow = flow_create(&(FlowInput){&local, false, NULL, &amounts}, &subset);

	while (subset.value.mantissa != 0)
	{
		Piece rest = subset;
		Piece front =
			flow_take_cheapest(flow, &rest, (Price){decimal_negated(subset.value), subset.budget});

		if (front.end == front.begin)
			break;
		subset = front;
	}

	int *chosen = NEW_ARRAY(int, count);
	int nchosen = flow_vertices(flow, subset.begin, subset.end, chosen);

	sort_ints(chosen, nchosen);

	SetList pieces = connected_pieces(&local, chosen, nchosen);

	for (size_t i = 0; i < pieces.nmembers; i++)
	{
		host_tick_at(i);
		pieces.members[i] = members[pieces.members[i]];
	}
	flow_destroy(flow);
	network_free(&local.network);
	decimal_list_free(&local.weights);
	decimal_list_free(&amounts);
	host_free(chosen);
	return pieces;
}
