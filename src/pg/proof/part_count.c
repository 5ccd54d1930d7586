/* Upper limits and crowds need so many parts, and lower limits allow only so many. */
#include "pg/server.h"

#include "heuristic/split/search/split.h"
#include "pg/parts/judge.h"
#include "pg/proof/components.h"
#include "pg/proof/crowds.h"
#include "pg/proof/least_parts.h"
#include "pg/proof/part_count.h"

static void
require_some_count(const SplitCall *call, int least_for_crowds)
{
	const SplitRequest *request = &call->request;
	int least = least_parts(request);
	int most = has_fixed_parts(call) ? request->most : most_parts(request);

	least = Max(least, least_for_crowds);
	if (least > request->most)
		reject_as_impossible(call, psprintf("the upper limits need at least %d parts", least), NULL,
		                     more_parts_hint(call, least));
	if (request->exactly && most < request->most)
		reject_as_impossible(
			call, psprintf("the lower limits allow at most %d part%s", most, most == 1 ? "" : "s"),
			NULL, "Use fewer parts, or loosen the constraint.");
	if (least > most)
		reject_as_impossible(
			call,
			psprintf("the upper limits need at least %d parts, and the lower ones allow at most %d",
		             least, most),
			NULL, "Widen the range between the limits.");
}

/* No search is needed, under any terms. */
static void
require_one_part_to_hold_all(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	Subject all = {request->by_id, request->rules->nelements, 0, NO_PART};

	if (!rules_admit_in(request->rules, all.part, all.members, all.count))
		reject_as_impossible(
			call, "one part cannot hold all the vertices",
			judge_describe(judge_create(call->problem->constraint), "That set", all),
			more_parts_hint(call, 2));
}

void
require_enough_parts(const SplitCall *call, List *conjuncts)
{
	const SplitRequest *request = &call->request;
	int least = 0;
	ListCell *cell;

	foreach (cell, conjuncts)
		if (((Conjunct *) lfirst(cell))->clause->codes != NULL)
			require_large_components(call,
			                         &(SetList){&(Set){.size = request->rules->nelements}, 1,
			                                    .members = (int *) request->by_id},
			                         lfirst(cell));
	foreach (cell, conjuncts)
	{
		int for_crowd = require_parts_for_crowd(call, lfirst(cell));

		least = Max(least, for_crowd);
	}
	require_some_count(call, least);
	if (request->most == 1)
		require_one_part_to_hold_all(call);
}
