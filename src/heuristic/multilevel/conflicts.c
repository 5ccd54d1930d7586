/* Gathers the edges of shapes, and the codes of count_per and disjoint. */
#include "heuristic/multilevel/conflicts.h"

#include "constraint/term/shape.h"
#include "heuristic/multilevel/tuning.h"

typedef struct Writer
{
	Network network;
	size_t pin_capacity;
	size_t edge_capacity;
} Writer;

static void
add_edge(Writer *writer, const Term *term, const int *pins, int count)
{
	Network *network = &writer->network;
	int end = network->first_pin[network->nedges];

	host_tick(count);
	if (count > NETWORK_MAX_PINS - end)
		host_fail("the constraint has too many conflicts");
	RESERVE(network->pins, writer->pin_capacity, (size_t) end + count);
	RESERVE(network->first_pin, writer->edge_capacity, network->nedges + 2);
	for (int i = 0; i < count; i++)
		if (pins[i] < network->nvertices && (term->selected == NULL || term->selected[pins[i]]))
			network->pins[end++] = pins[i];
	if (end - network->first_pin[network->nedges] > 1)
		network->first_pin[++network->nedges] = end;
}

static void
add_codes(Writer *writer, const Term *term, const Buckets *codes)
{
	int n = writer->network.nvertices;
	int count = codes->first != NULL ? codes->first[n] : n;
	int *holder = NEW_ARRAY(int, count);
	int ncodes = 0;

	for (int element = 0, at = 0; element < n; element++)
		for (; at < (codes->first != NULL ? codes->first[element + 1] : element + 1); at++)
		{
			host_tick_at(at);
			holder[at] = element;
			ncodes = GREATER(ncodes, codes->items[at] + 1);
		}

	Buckets sharing = buckets_by_label(codes->items, count, ncodes);

	for (int at = 0; at < sharing.first[ncodes]; at++)
		sharing.items[at] = holder[sharing.items[at]];
	for (int code = 0; code < ncodes; code++)
		if (sharing.first[code + 1] - sharing.first[code] <= LARGEST_CONFLICT)
			add_edge(writer, term, sharing.items + sharing.first[code],
			         sharing.first[code + 1] - sharing.first[code]);
	buckets_free(&sharing);
	host_free(holder);
}

Network
conflict_network(const Rules *rules)
{
	Writer writer = {{rules->nelements}};

	RESERVE(writer.network.first_pin, writer.edge_capacity, 1);
	writer.network.first_pin[0] = 0;
	for (int i = 0; rules->rest != NULL && i < rules->rest->nterms; i++)
	{
		const Term *term = rules->rest->terms[i];
		const Network *conflicts = shape_conflicts(term);

		if (count_per_codes(term) != NULL)
			add_codes(&writer, term, count_per_codes(term));
		for (int edge = 0; conflicts != NULL && edge < conflicts->nedges; edge++)
			add_edge(&writer, term, conflicts->pins + network_first_pin(conflicts, edge),
			         network_first_pin(conflicts, edge + 1) - network_first_pin(conflicts, edge));
	}
	return writer.network;
}
