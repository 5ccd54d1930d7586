/* The amounts in a message come from the judge, and so are exact. */
#include "pg/server.h"

#include "base/container/union_find.h"
#include "pg/moves/refusals.h"
#include "pg/parts/call.h"
#include "pg/parts/judge.h"

#define MOST_SHORTAGES 10

static void
reject_finish(const MovesCall *call, int vertex)
{
	const char *name = describe_id(call->problem->edges.ids, vertex);
	int finish = call->request.finish[vertex];

	if (finish == NO_PART)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
		        errmsg("\"finish\" is null for vertex %s", name),
		        errhint("If it stays where it is, say so with coalesce()."));
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg("no safe order exists: vertex %s is bound for %s, which is not in \"parts\"",
	               name, describe_id(call->parts->ids, finish)),
	        errhint("Add that part, or make a new plan."));
}

void
reject_immovable(const MovesCall *call)
{
	const MoveRequest *request = &call->request;

	for (int i = 0; i < request->n; i++)
	{
		int vertex = request->by_id[i];

		host_tick(4);
		if (request->start[vertex] == request->finish[vertex])
			continue;
		if (!is_listed_part(request, request->finish[vertex]))
			reject_finish(call, vertex);
		if (rules_admit(&request->at_once->rules, &vertex, 1))
			continue;

		const char *detail = judge_describe(judge_create(call->at_once), "Alone it",
		                                    (Subject){&vertex, 1, 0, NO_PART});

		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		        errmsg("no safe order exists: \"at_once\" allows vertex %s in no wave",
		               describe_id(call->problem->edges.ids, vertex)),
		        detail != NULL ? errdetail("%s", detail) : 0,
		        errhint("Let it go alone, as in sum(gb) <= 500 OR count(*) <= 1."));
	}
}

/* In the order of the parts. */
static int *
list_waiting_parts(const MovesCall *call, const Order *order, int *count)
{
	const Shortages *shortages = &order->shortages;
	bool *waits = NEW_ZEROED(bool, call->parts->count);
	int *parts = NEW_ARRAY(int, call->parts->count);

	for (int i = 0; i < shortages->nwaiters; i++)
		waits[call->request.finish[shortages->waiters[i]]] = true;
	for (int i = 0; i < shortages->count && order->verdict == ORDER_IMPOSSIBLE; i++)
		waits[order->schedule.moves[shortages->items[i].move].target] = true;
	*count = 0;
	for (int part = 0; part < call->parts->count; part++)
		if (waits[part])
			parts[(*count)++] = part;
	return parts;
}

/* As things stand once its move has arrived, or all have where that is the obstacle. */
static char *
describe_shortage(const MovesCall *call, Judge *judge, const Order *order, Shortage shortage)
{
	const MoveRequest *request = &call->request;
	Transfer move = order->schedule.moves[shortage.move];
	int *label = host_copy(request->start, request->n, sizeof(int));
	int nmade = order->verdict == ORDER_IMPOSSIBLE ? order->schedule.count : shortage.move + 1;

	for (int i = 0; i < nmade; i++)
		label[order->schedule.moves[i].vertex] = order->schedule.moves[i].target;

	Buckets members = buckets_by_label(label, request->n, request->nparts);
	Subject subject = {members.items + members.first[move.target],
	                   members.first[move.target + 1] - members.first[move.target], move.target,
	                   move.target};
	const char *who =
		psprintf(shortage.of.ledger->groups->of != NULL ? "The group of part %s" : "Part %s",
	             describe_id(call->parts->ids, move.target));

	judge_take_split(judge, label, call->parts->ids->count, request->nparts);

	char *text = judge_describe_lack(judge, who, subject, shortage.of.ledger->limit);

	buckets_free(&members);
	host_free(label);
	return psprintf("%s to take vertex %s.", text,
	                describe_id(call->problem->edges.ids, move.vertex));
}

/* The last of each holder and term. */
static char *
describe_shortages(const MovesCall *call, const Order *order)
{
	const Shortages *shortages = &order->shortages;
	Judge *judge = judge_create(call->problem->constraint);
	PairCounts seen = pair_counts_create(shortages->count);
	StringInfoData text;
	int count = 0;

	initStringInfo(&text);
	for (int i = shortages->count - 1; i >= 0; i--)
	{
		Shortage shortage = shortages->items[i];

		host_tick(4);
		if (pair_counts_add(&seen, shortage.of.ledger->limit, shortage.of.holder, 1) == 0 &&
		    count++ < MOST_SHORTAGES)
			appendStringInfo(&text, "%s%s", count > 1 ? "\n" : "",
			                 describe_shortage(call, judge, order, shortage));
	}
	if (count > MOST_SHORTAGES)
		appendStringInfo(&text, "\nThere are %d more such needs.", count - MOST_SHORTAGES);
	return text.data;
}

void
reject_order(const MovesCall *call, const Order *order)
{
	if (order->verdict == ORDER_CONTRADICTED)
		reject_as_not_hereditary("a term");

	int count;
	const int *waiting = list_waiting_parts(call, order, &count);
	const char *names = describe_ids(call->parts->ids, waiting, count);
	const char *detail = describe_shortages(call, order);

	if (order->verdict == ORDER_IMPOSSIBLE)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		        errmsg_plural("no safe order exists: part %s gains a vertex, and ends over a limit",
		                      "no safe order exists: parts %s gain vertices, and end over a limit",
		                      count, names),
		        errdetail("%s", detail),
		        errhint("Make the plan under the same \"subject_to\", or loosen it here."));
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg_plural("found no safe order: part %s waits for room",
	                      "found no safe order: parts %s wait for room", count, names),
	        errdetail("%s", detail),
	        errhint("Allow that much more during the moves, or add a spare part for stopovers."));
}
