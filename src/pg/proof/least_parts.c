/* Each component needs parts of its own, if a part must be connected. */
#include "pg/server.h"

#include "base/container/labels.h"
#include "base/graph/components.h"
#include "pg/proof/least_parts.h"

static int
least_parts_within(const Rules *rules, const Network *network)
{
	int n = rules->nelements;
	int *component = pieces_of(network, NEW_ZEROED(int, network->nvertices), 1);
	int count = renumber_labels(component, n, n);
	int *needed = filled_array(count, 1);
	int total = 0;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide *sums = NEW_ZEROED(Wide, count);

		host_tick(n);
		for (int element = 0; element < n; element++)
			sums[component[element]] += rules_amount(rules, load, element);
		for (int i = 0; i < count && rules->limits[load] > 0; i++)
			needed[i] = (int) GREATER(needed[i], (sums[i] - 1) / rules->limits[load] + 1);
		host_free(sums);
	}
	for (int i = 0; i < count; i++)
		total += needed[i];
	host_free(component);
	host_free(needed);
	return total;
}

int
least_parts(const SplitRequest *request)
{
	int least = GREATER(rules_least_parts(request->rules), 1);

	for (const PartConstraint *constraint = request->constraints;
	     constraint < request->constraints + request->nconstraints; constraint++)
	{
		int within = constraint->of.kind == QUANTITY_PIECES
		                 ? least_parts_within(request->rules, constraint->of.network)
		                 : 0;

		least = GREATER(least, within);
	}
	return least;
}

char *
more_parts_hint(const SplitCall *call, int least)
{
	int by_loads = least_parts(&call->request);

	least = Max(least, by_loads);
	if (call->parts != NULL)
		return call->parts->is_open ? "Loosen the constraint."
		                            : "Add parts, or loosen the constraint.";
	if (least <= call->request.most || least > call->request.rules->nelements)
		return "Loosen the constraint.";
	return psprintf("Raise \"parts\" to at least %d, or loosen the constraint.", least);
}
