/* ssfm_cut_edges. */
#include "pg/server.h"

#include "base/container/union_find.h"
#include "pg/input/members.h"
#include "pg/output/rows.h"
#include "pg/runtime/run.h"

/* End 0 is the one inside. Members have the lowest numbers. */
static int
end_of(const EdgeList *edges, int edge, int end)
{
	const int *pins =
		edges->weighted.network.pins + network_first_pin(&edges->weighted.network, edge);

	return end == 0 ? Min(pins[0], pins[1]) : Max(pins[0], pins[1]);
}

/* By all that a row shows, so that the order of the input does not matter. */
static int
compare_edges(int left, int right, void *context)
{
	const EdgeList *edges = context;
	const int *labels = edges->cut->labels;
	int order = 0;

	for (int end = 0; end < 2 && order == 0 && edges->weighted.network.first_pin == NULL; end++)
		order = ids_compare(edges->ids, end_of(edges, left, end), end_of(edges, right, end));
	if (order == 0)
		order = labels_compare(edges, labels[left], labels[right]);
	return order != 0 ? order : true_weights_compare(&edges->weighted, left, right);
}

static Datum
cut_edges(PG_FUNCTION_ARGS)
{
	output_start(fcinfo);

	EdgeList *edges = read_edges_around_members(fcinfo, true, &(int){0});
	bool hypergraph = edges->weighted.network.first_pin != NULL;
	int *order = identity_array(edges->weighted.network.nedges);

	sort_items(order, edges->weighted.network.nedges, compare_edges, edges);
	for (int position = 0; position < edges->weighted.network.nedges; position++)
	{
		int edge = order[position];
		bool nulls[] = {hypergraph, hypergraph, false, edges->cut->labels[edge] == NO_LABEL};
		Datum values[lengthof(nulls)] = {0};

		output_begin_row();
		for (int end = 0; end < 2 && !hypergraph; end++)
			values[end] = CStringGetTextDatum(ids_text(edges->ids, end_of(edges, edge, end)));
		values[2] = numeric_datum(true_weight(&edges->weighted, edge));
		if (!nulls[3])
			values[3] = CStringGetTextDatum(ids_text(edges->label_ids, edges->cut->labels[edge]));
		output_row(fcinfo, values, nulls);
	}
	return 0;
}

SQL_FUNCTION(ssfm_cut_edges);

Datum
ssfm_cut_edges(PG_FUNCTION_ARGS)
{
	return run_call(cut_edges, fcinfo);
}
