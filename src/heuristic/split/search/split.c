/* Takes the exact answer where there is one, and else searches. */
#include "heuristic/split/search/split.h"

#include "exact/flow/answers.h"
#include "heuristic/split/model/model.h"
#include "heuristic/split/search/search.h"

int
most_parts(const SplitRequest *request)
{
	Model model = model_create(request);
	int most = model_most_parts(&model);

	model_destroy(&model, request);
	return most;
}

bool
find_two_terminals(const SplitRequest *request, int *terminals)
{
	const Rules *rules = request->rules;
	int count = 0;

	if (rules->rest != NULL || rules->ntallies > 0 || rules->nloads != 2 ||
	    rules->limits[0] < rules->nelements - 1 || request->most < 2 || rules->nparts > 0 ||
	    request->nconstraints > 0 || request->nnamed > 0 || request->bundle != NULL ||
	    request->ngoals > 0)
		return false;
	for (int i = 0; i < rules->nelements && count <= 2; i++)
	{
		host_tick_at(i);
		if (rules_amount(rules, 1, request->by_id[i]) > 0 && count++ < 2)
			terminals[count - 1] = request->by_id[i];
	}
	return count == 2;
}

/* With two terminals, more than two parts never help: the others can all join either one. */
Assignment
find_split(const SplitRequest *request, Recruit *recruit)
{
	const Rules *rules = request->rules;
	int terminals[2];

	if (rules->nelements == 0)
		return (Assignment){.nparts = rules->nparts, .is_feasible = rules->nparts == 0};
	if (request->edges->whole != NULL && find_two_terminals(request, terminals))
		return (Assignment){flow_split_between(request->edges->whole, terminals), 2, true};
	return search_split(request, recruit);
}
