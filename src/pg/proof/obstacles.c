/* Of several vertices at fault, the message names the least, whatever the order of the rows. */
#include "pg/server.h"

#include "base/graph/components.h"
#include "heuristic/split/search/partition.h"
#include "pg/parts/judge.h"
#include "pg/proof/confinement.h"
#include "pg/proof/crowds.h"
#include "pg/proof/moves.h"
#include "pg/proof/obstacles.h"

/*
 * The vertices by label, each set in id order, and the sets by their first. Negative labels are
 * left out.
 */
static SetList
sets_in_id_order(const SplitRequest *request, const int *label)
{
	int n = request->rules->nelements;
	int *ranked = NEW_ARRAY(int, n);
	int *number = filled_array(n, -1);
	int count = 0;

	for (int i = 0; i < n; i++)
	{
		int own = label != NULL ? label[request->by_id[i]] : i;

		host_tick_at(i);
		if (own >= 0 && number[own] < 0)
			number[own] = count++;
		ranked[i] = own >= 0 ? number[own] : -1;
	}

	SetList sets = sets_by_label(ranked, n, count);

	for (size_t i = 0; i < sets.nmembers; i++)
		sets.members[i] = request->by_id[sets.members[i]];
	host_free(ranked);
	host_free(number);
	return sets;
}

static void
reject_misfit(const SplitCall *call, Subject subject, bool is_pinned)
{
	const char *first = describe_vertex(call, subject.members[0]);
	const Judge *judge = judge_create(call->problem->constraint);
	const char *detail =
		judge_describe(judge, is_pinned && subject.count > 1 ? "That set" : "It", subject);

	if (call->parts == NULL)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		        errmsg("vertex %s breaks \"subject_to\" on its own", first),
		        detail != NULL ? errdetail("%s", detail) : 0,
		        errhint("Loosen the constraint, or leave the vertex out of \"vertices\"."));
	if (is_pinned)
		reject_as_impossible(
			call,
			psprintf("part %s cannot hold what is pinned to it",
		             describe_id(call->parts->ids, subject.part)),
			psprintf("That is vertex %s%s. %s", first,
		             subject.count > 1 ? psprintf(" and %d more", subject.count - 1) : "",
		             detail != NULL ? detail : ""),
			"Pin fewer vertices there, or loosen the constraint.");
	subject.part = 0;
	if (detail == NULL)
		detail = judge_describe(
			judge, psprintf("In part %s, for one, it", describe_id(call->parts->ids, 0)), subject);
	reject_as_impossible(
		call,
		subject.count == 1
			? psprintf("vertex %s fits no part", first)
			: psprintf("the group of %d vertices with %s fits no part", subject.count, first),
		detail,
		subject.count == 1 ? "Add a part that can hold it, or loosen the constraint."
						   : "Break up the group in \"together\", or loosen the constraint.");
}

/* The part that fitted last is asked first, so it is seldom that many are. */
static void
require_fitting_bundles(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	const Rules *rules = request->rules;
	SetList bundles = sets_in_id_order(request, request->bundle);

	for (int i = 0, part = 0; i < bundles.count; i++)
	{
		Subject subject = {set_members(&bundles, i), bundles.sets[i].size, rules->nparts, NO_PART};
		int pin = NO_PART;
		int nleft = rules->nparts;

		for (int at = 0; request->pinned != NULL && at < subject.count; at++)
			pin = Max(pin, request->pinned[subject.members[at]]);
		subject.part = pin != NO_PART ? pin : subject.part;
		if (pin != NO_PART || rules->nparts == 0)
			nleft = rules_admit_in(rules, subject.part, subject.members, subject.count);
		else
			for (; nleft > 0 && !rules_admit_in(rules, part, subject.members, subject.count);
			     nleft--)
				part = (part + 1) % rules->nparts;
		if (nleft == 0)
			reject_misfit(call, subject, pin != NO_PART);
	}
	set_list_free(&bundles);
}

/* Whether that amount is too little for one part, and so for several. */
static bool
suits_no_part(const Bound *least, const Decimal *amount)
{
	for (int part = 0; part < Max(least->nparts, 1); part++)
		if (bound_at(least, part)->mantissa < 0 || is_within_least(least, part, amount))
			return false;
	return true;
}

static void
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

static void
require_suitable_components(const SplitCall *call, const Network *network, List *conjuncts)
{
	const SplitRequest *request = &call->request;
	int n = request->rules->nelements;
	int *component = identity_array(n);
	int *first_of = filled_array(n, -1); /* by bundle */
	ListCell *cell;

	join_within_labels(network, NEW_ZEROED(int, n), 1, component);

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

static void
require_some_count(const SplitCall *call, int least_for_crowds)
{
	const SplitRequest *request = &call->request;
	int least = least_parts(request);
	int most = call->parts != NULL ? request->most : most_parts(request);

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

static void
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

void
reject_obstacles(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	int n = request->rules->nelements;
	ListCell *cell;

	if (n == 0 && (call->parts == NULL || request->most == 0))
		return;
	if (request->most == 0)
		reject_as_impossible(call, "there are no parts", NULL,
		                     "Name a table with a row for each part in \"parts\".");
	require_fitting_bundles(call);

	List *conjuncts = constraint_conjuncts(call->problem->constraint);

	/* Even parts always exist, and so does a part for each vertex. */
	if (call->parts == NULL && request->nconstraints == 0 &&
	    (conjuncts == NIL || request->most >= n))
		return;
	foreach (cell, conjuncts)
		require_total_in_range(call, lfirst(cell));
	for (int i = 0; i < request->nconstraints; i++)
		if (request->constraints[i].kind == PART_CONNECTED)
			require_suitable_components(call, request->constraints[i].network, conjuncts);
	if (n == 0)
		return;
	require_enough_parts(call, conjuncts);
	if (request->rules->neligibility > 0)
		require_room_in_eligible_parts(call, measures_among(conjuncts));
	if (request->start != NULL && request->moving != NULL)
		require_enough_moves(call, measures_among(conjuncts));
}
