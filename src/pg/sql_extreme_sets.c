/* ssfm_extreme_sets. */
#include "pg/server.h"

#include "cut/extreme.h"
#include "pg/output.h"
#include "pg/run.h"
#include "pg/settings.h"
#include "pg/weights.h"

/* By set, where the weights were rounded. */
typedef struct TrueValues
{
	Numeric *value;
	Numeric *inner;
} TrueValues;

static Numeric
proved_cut_value(const EdgeList *edges, Boundary *boundary, const int *members, int count,
                 Scale scale)
{
	int nedges = boundary_find(boundary, members, count);
	Numeric value = edge_list_sum(edges, boundary->edges, nedges);
	Wide units = 0;

	for (int i = 0; i < nedges; i++)
		units += edges->network.weights[boundary->edges[i]];
	if (!weights_are_close(value, units, scale))
		weights_reject();
	return value;
}

static void
lower_to(Numeric *least, Numeric value)
{
	if (*least == NULL || numerics_compare(value, *least) < 0)
		*least = value;
}

/*
 * Whether a set is extreme turns on the single vertices and extreme sets inside it. If
 * rounding moved none of those by more than 1e-9, it hid no set with a larger margin.
 */
static TrueValues
find_true_values(const EdgeList *edges, const ExtremeSets *found, Scale scale)
{
	const SetList *list = &found->list;
	Boundary boundary = boundary_create(&edges->network);
	Numeric *degree = NEW_ARRAY(Numeric, edges->network.nvertices);
	TrueValues truth = {NEW_ARRAY(Numeric, list->count), NEW_ZEROED(Numeric, list->count)};

	for (int vertex = 0; vertex < edges->network.nvertices; vertex++)
		degree[vertex] = proved_cut_value(edges, &boundary, &vertex, 1, scale);
	for (int set = 0; set < list->count; set++)
	{
		truth.value[set] =
			proved_cut_value(edges, &boundary, set_members(list, set), list->sets[set].size, scale);
		for (int i = 0; i < list->sets[set].size; i++)
		{
			host_tick(4);
			lower_to(&truth.inner[set], degree[set_members(list, set)[i]]);
		}
		if (found->parent[set] >= 0)
		{
			lower_to(&truth.inner[found->parent[set]], truth.value[set]);
			lower_to(&truth.inner[found->parent[set]], truth.inner[set]);
		}
	}
	return truth;
}

/* Rounding may show a margin where there is a tie. Such sets go, and their children move up. */
static void
drop_ties(ExtremeSets *found, TrueValues *truth)
{
	int count = found->list.count;
	int *successor = NEW_ARRAY(int, count);
	int first_kept = count;

	for (int set = count - 1; set >= 0; set--)
	{
		int parent = found->parent[set] >= 0 ? successor[found->parent[set]] : -1;

		host_tick(4);
		successor[set] = parent;
		if (numerics_compare(truth->value[set], truth->inner[set]) >= 0)
			continue;
		successor[set] = --first_kept;
		found->parent[first_kept] = parent;
		found->list.sets[first_kept] = found->list.sets[set];
		truth->value[first_kept] = truth->value[set];
		truth->inner[first_kept] = truth->inner[set];
	}
	for (int set = first_kept; set < count; set++)
		found->parent[set] -= found->parent[set] >= 0 ? first_kept : 0;
	found->list.count -= first_kept;
	found->list.sets += first_kept;
	found->parent += first_kept;
	truth->value += first_kept;
	truth->inner += first_kept;
}

static Numeric
true_margin(const TrueValues *truth, int set)
{
	Decimal margin =
		decimal_from_numeric(numeric_sub_opt_error(truth->inner[set], truth->value[set], NULL));

	return decimal_to_numeric(&margin);
}

static void
write_rows(FunctionCallInfo fcinfo, const Ids *ids, const ExtremeSets *found, Scale scale,
           const TrueValues *truth)
{
	const SetList *list = &found->list;
	const int *order = output_order(ids, list);
	int *set_id = NEW_ARRAY(int, list->count);

	for (int position = 0; position < list->count; position++)
		set_id[order[position]] = position + 1;
	for (int position = 0; position < list->count; position++)
	{
		int set = order[position];
		int parent = found->parent[set];
		Wide units = list->sets[set].value.whole;

		output_begin_row();

		Datum values[] = {
			Int32GetDatum(position + 1),
			Int32GetDatum(parent >= 0 ? set_id[parent] : 0),
			NumericGetDatum(scale.exact ? numeric_from_units(units, scale.exponent)
		                                : truth->value[set]),
			NumericGetDatum(scale.exact
		                        ? numeric_from_units(found->inner[set] - units, scale.exponent)
		                        : true_margin(truth, set)),
			Int32GetDatum(list->sets[set].size),
			PointerGetDatum(ids_text_array(ids, set_members(list, set), list->sets[set].size))};
		bool nulls[lengthof(values)] = {false, parent < 0};

		output_set_row(fcinfo, values, nulls);
	}
}

RUN_FUNCTION(ssfm_extreme_sets)
{
	output_start(fcinfo);

	Problem *problem = problem_open(required_text_argument(fcinfo, 0, "edges"),
	                                text_argument(fcinfo, 1), text_argument(fcinfo, 2), false);
	TrueValues truth = {0};

	edge_source_require_graph(problem->source, "ssfm_extreme_sets");
	problem_read(problem);

	Scale scale = weights_scale(&problem->edges);
	ExtremeSets found =
		extreme_sets(&problem->edges.network, problem_family(problem), engine_setting);

	if (!scale.exact)
	{
		truth = find_true_values(&problem->edges, &found, scale);
		drop_ties(&found, &truth);
	}
	run_finish_solving();
	write_rows(fcinfo, problem->edges.ids, &found, scale, &truth);
	return 0;
}
