/* Of several vertices at fault, the message names the least, whatever the order of the rows. */
#include "pg/server.h"

#include "pg/parts/judge.h"
#include "pg/proof/misfits.h"

static void
reject_misfit(const SplitCall *call, Subject subject, bool is_pinned)
{
	const char *first = describe_vertex(call, subject.members[0]);
	const Judge *judge = judge_create(call->problem->constraint);
	const char *detail =
		judge_describe(judge, is_pinned && subject.count > 1 ? "That set" : "It", subject);

	if (!has_fixed_parts(call) && !is_pinned && subject.count == 1)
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
void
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
