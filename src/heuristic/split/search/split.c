/* From a request to its rows. */
#include "heuristic/split/search/split.h"

#include "base/container/labels.h"
#include "heuristic/split/model/model.h"
#include "heuristic/split/search/search.h"
#include "heuristic/split/search/terminals.h"

int
most_parts(const SplitRequest *request)
{
	Model model = model_create(request);
	int most = model_most_parts(&model);

	model_destroy(&model, request);
	return most;
}

Assignment
find_split(const SplitRequest *request)
{
	const Rules *rules = request->rules;

	if (rules->nelements == 0)
		return (Assignment){.nparts = rules->nparts, .is_feasible = rules->nparts == 0};

	Assignment exact = split_two_terminals(request);

	return exact.part != NULL ? exact : search_split(request);
}

ValuedSets
assignment_sets(const SplitRequest *request, const Assignment *assignment)
{
	int n = request->rules->nelements;
	Decimal *values = part_values(request->edges, assignment->part, assignment->nparts);
	int *label = NEW_ARRAY(int, n);

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		label[v] = assignment->part[request->by_id[v]];
	}

	int count = renumber_labels(label, n, assignment->nparts);
	ValuedSets parts = {sets_by_label(label, n, count), NEW_ZEROED(SetNumbers, count), count};

	for (size_t i = 0; i < parts.list.nmembers; i++)
	{
		host_tick_at(i);
		parts.list.members[i] = request->by_id[parts.list.members[i]];
	}
	for (int i = 0; i < parts.list.count; i++)
		parts.numbers[i].value = values[assignment->part[set_members(&parts.list, i)[0]]];
	host_free(values);
	host_free(label);
	return parts;
}
