/* Of several vertices at fault, the message names the least, whatever the order of the rows. */
#include "pg/server.h"

#include "graph/components.h"
#include "partition/partition.h"
#include "pg/split/judge.h"
#include "pg/split/obstacles.h"

#define MORE_PARTS_HINT "Add parts, or loosen the constraint."

char *
describe_id(const Ids *ids, int number)
{
	const char *text = ids_text(ids, number);

	return describe_spelling((Spelling){text, (int) strlen(text)});
}

static char *
describe_vertex(const SplitCall *call, int vertex)
{
	return describe_id(call->problem->edges.ids, vertex);
}

static void reject(const SplitCall *call, const char *cause, const char *detail, const char *hint)
	__attribute__((noreturn));

static void
reject(const SplitCall *call, const char *cause, const char *detail, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg("no %s exists: %s", call->parts != NULL ? "placement" : "split", cause),
	        detail != NULL ? errdetail("%s", detail) : 0, errhint("%s", hint));
}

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
		reject(call,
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
	reject(call,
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

/* Those of a drained part must move, and those that start elsewhere than their bundle is pinned. */
static void
require_room_for_forced_moves(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	int n = request->rules->nelements;
	int *pin_of = filled_array(n, NO_PART); /* by bundle */
	int *forced = NEW_ARRAY(int, n);
	int count = 0;

	for (int vertex = 0; request->pinned != NULL && vertex < n; vertex++)
		if (request->pinned[vertex] != NO_PART)
			pin_of[request->bundle[vertex]] = request->pinned[vertex];
	for (int i = 0; i < n; i++)
	{
		int vertex = request->by_id[i];
		int start = request->start[vertex];
		int pin = request->pinned != NULL ? pin_of[request->bundle[vertex]] : NO_PART;

		host_tick_at(i);
		if (start >= request->most || (start != NO_PART && pin != NO_PART && pin != start))
			forced[count++] = vertex;
	}
	if (count > 0 && !rules_admit(request->moving, forced, count))
		reject(call, "the vertices that must move break \"max_moved\"",
		       judge_describe(
				   judge_create(call->moving),
				   psprintf("The set of those %d, from drained parts or pinned elsewhere,", count),
				   (Subject){forced, count, 0, NO_PART}),
		       "Loosen \"max_moved\", or drain a part in steps by lowering its limit.");
	host_free(pin_of);
	host_free(forced);
}

/* What the bound allows of a total that is a whole number of units. */
static Decimal
in_whole_units(const Bound *bound, int part, int exponent, bool upper)
{
	Wide units = (upper ? bound_most : bound_least)(bound, part, exponent);

	return wide_abs(units) < powers_of_ten[WIDE_DIGITS] ? (Decimal){units, exponent}
	                                                    : *bound_at(bound, part);
}

/* Over that many parts. An upper limit that an empty part obeys counts as at least 0. */
static Decimal
total_of_bounds(const Bound *bound, int nparts, int exponent, bool upper, bool may_be_empty)
{
	Sum sum = {0};

	for (int part = 0; part < (bound->nparts > 0 ? nparts : 1); part++)
	{
		Decimal limit = in_whole_units(bound, part, exponent, upper);

		host_tick(8);
		if (!may_be_empty || (limit.mantissa > 0) == upper)
			sum_add(&sum, &limit);
	}

	Decimal total = sum_finish(&sum);

	return bound->nparts > 0 ? total : decimal_multiply(&total, &(Decimal){nparts});
}

static char *
describe_total(Decimal total)
{
	if (total.mantissa != 0 && decimal_magnitude(&total) >= INFINITE_EXPONENT)
		return total.mantissa > 0 ? "infinity" : "minus infinity";
	return describe_decimal(total);
}

static void
require_total_in_range(const SplitCall *call, const Conjunct *conjunct)
{
	const SplitRequest *request = &call->request;
	const Clause *clause = conjunct->clause;
	const Demand *demand = clause->demand;
	const DecimalList *amounts = demand != NULL ? demand->amounts : clause->amounts;
	bool is_fixed = call->parts != NULL || request->exactly;

	if (amounts == NULL)
		return;

	Decimal total = decimal_list_sum(amounts, NULL, request->rules->nelements);
	int exponent = decimal_list_exponent(amounts);

	for (int upper = 0; upper < 2; upper++)
	{
		const Bound *bound = upper            ? &clause->bound.numbers
		                     : demand != NULL ? &demand->least
		                                      : NULL;

		if (bound == NULL || bound->values == NULL)
			continue;

		bool grows =
			upper == (bound_at(bound, 0)->mantissa > 0) && bound_at(bound, 0)->mantissa != 0;
		int nparts = is_fixed || grows
		                 ? Min(request->most, is_fixed ? INT_MAX : request->rules->nelements)
		                 : 1;
		Decimal limit = total_of_bounds(bound, nparts, exponent, upper,
		                                upper && (demand == NULL || demand->most.values == NULL));
		int order = decimals_compare(&total, &limit);

		if (upper ? order > 0 : order < 0)
			reject(call,
			       upper ? "the parts cannot hold the total"
			             : "the total is too small for the parts",
			       psprintf("For the term %s, the vertices total %s, and %d part%s at %s %s.",
			                conjunct->text, describe_total(total), nparts,
			                upper ? (nparts == 1 ? " holds" : "s hold")
			                      : (nparts == 1 ? " needs" : "s need"),
			                upper ? "most" : "least", describe_total(limit)),
			       upper ? MORE_PARTS_HINT : "Use fewer parts, or loosen the constraint.");
	}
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
	const Demand *demand = conjunct->clause->demand;

	for (int i = 0; demand != NULL && demand->least.values != NULL && i < components->count; i++)
	{
		int size = components->sets[i].size;
		Decimal amount = demand_amount(demand, set_members(components, i), size);

		host_tick(demand->least.nparts);
		if (suits_no_part(&demand->least, &amount))
			reject(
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
		reject(call,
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
			reject(call,
			       psprintf("vertices %s and %s must share a part, and no path joins them",
			                describe_vertex(call, *first), describe_vertex(call, vertex)),
			       NULL, "Link them by an edge of weight 0, or change \"pinned\" or \"together\".");
	}
	set_list_free(&components);
	host_free(component);
	host_free(first_of);
}

static void
require_some_count(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	int least = least_parts(request);
	int most = call->parts != NULL ? request->most : most_parts(request);

	if (least > request->most)
		reject(call, psprintf("the upper limits need at least %d parts", least), NULL,
		       MORE_PARTS_HINT);
	if (request->exactly && most < request->most)
		reject(call,
		       psprintf("the lower limits allow at most %d part%s", most, most == 1 ? "" : "s"),
		       NULL, "Use fewer parts, or loosen the constraint.");
	if (least > most)
		reject(
			call,
			psprintf("the upper limits need at least %d parts, and the lower ones allow at most %d",
		             least, most),
			NULL, "Widen the range between the limits.");
}

void
reject_obstacles(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	ListCell *cell;

	if (request->rules->nelements == 0 && call->parts == NULL)
		return;
	if (request->most == 0 && request->rules->nelements > 0)
		reject(call, "there are no parts", NULL,
		       "Name a table with a row for each part in \"parts\".");
	require_fitting_bundles(call);
	if (request->start != NULL && request->moving != NULL)
		require_room_for_forced_moves(call);
	if (request->most == 0 || (call->parts == NULL && request->ndemands == 0))
		return;

	List *conjuncts = constraint_conjuncts(call->problem->constraint);

	foreach (cell, conjuncts)
		require_total_in_range(call, lfirst(cell));
	for (int i = 0; i < request->ndemands; i++)
		if (request->demands[i].kind == DEMAND_CONNECTED)
			require_suitable_components(call, request->demands[i].network, conjuncts);
	if (request->rules->nelements == 0)
		return;
	foreach (cell, conjuncts)
		if (((Conjunct *) lfirst(cell))->clause->codes != NULL)
			require_large_components(call,
			                         &(SetList){&(Set){.size = request->rules->nelements}, 1,
			                                    .members = (int *) request->by_id},
			                         lfirst(cell));
	require_some_count(call);
}
