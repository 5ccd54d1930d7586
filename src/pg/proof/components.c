/* A connected part lies within one component, so each component must be split on its own. */
#include "pg/server.h"

#include "base/graph/components.h"
#include "pg/parts/judge.h"
#include "pg/proof/components.h"

/* Whether that amount is too little for one part, and so for several. */
static bool
suits_no_part(const Bound *least, const Decimal *amount)
{
	for (int part = 0; part < Max(least->nparts, 1); part++)
		if (bound_at(least, part)->mantissa < 0 || is_within_least(least, part, amount))
			return false;
	return true;
}

void
require_large_components(const SplitCall *call, const SetList *components, const Conjunct *conjunct)
{
	const PartConstraint *part_constraint = conjunct->clause->part_constraint;

	for (int i = 0;
	     part_constraint != NULL && part_constraint->least.values != NULL && i < components->count;
	     i++)
	{
		int size = components->sets[i].size;
		Decimal amount = part_amount(part_constraint, set_members(components, i), size);

		host_tick(part_constraint->least.nparts);
		if (suits_no_part(&part_constraint->least, &amount))
			reject_as_impossible(
				call,
				components->count == 1
					? "all the vertices together are under the lower limit"
					: psprintf("the component of vertex %s is under the lower limit",
			                   describe_vertex(call, set_members(components, i)[0])),
				psprintf("It has %d vert%s, and %s for the term %s.", size,
			             size == 1 ? "ex" : "ices", describe_decimal(amount), conjunct->text),
				components->count == 1
					? "Loosen the constraint."
					: "Link it to the rest by an edge of weight 0, or leave it out of \"vertices\".");
	}
}

void
require_suitable_components(const SplitCall *call, const Network *network, List *conjuncts)
{
	const SplitRequest *request = &call->request;
	int n = request->rules->nelements;
	int *component = pieces_of(network, NEW_ZEROED(int, n), 1);
	int *first_of = filled_array(n, -1); /* by bundle */
	ListCell *cell;
	SetList components = sets_in_id_order(request, component);

	if (components.count > request->most)
		reject_as_impossible(
			call,
			psprintf("the graph has %d components, which is more than its %d part%s",
		             components.count, request->most, request->most == 1 ? "" : "s"),
			psprintf("No path leads from vertex %s to vertex %s.",
		             describe_vertex(call, set_members(&components, 0)[0]),
		             describe_vertex(call, set_members(&components, 1)[0])),
			"Add parts, or link the components by edges of weight 0.");
	foreach (cell, conjuncts)
		require_large_components(call, &components, lfirst(cell));
	for (int i = 0; request->bundle != NULL && i < n; i++)
	{
		int vertex = request->by_id[i];
		int *first = &first_of[request->bundle[vertex]];

		host_tick_at(i);
		*first = *first < 0 ? vertex : *first;
		if (component[*first] != component[vertex])
			reject_as_impossible(
				call,
				psprintf("vertices %s and %s must share a part, and no path joins them",
			             describe_vertex(call, *first), describe_vertex(call, vertex)),
				NULL, "Link them by an edge of weight 0, or change \"pinned\" or \"together\".");
	}
	set_list_free(&components);
	host_free(component);
	host_free(first_of);
}
