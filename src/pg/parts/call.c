/* Ids in messages, and the error for a split that cannot exist. */
#include "pg/server.h"

#include "pg/parts/call.h"

#define MOST_NAMED 10

char *
describe_id(const Ids *ids, int number)
{
	const char *text = ids_text(ids, number);

	return describe_spelling((Spelling){text, (int) strlen(text)});
}

char *
describe_vertex(const SplitCall *call, int vertex)
{
	return describe_id(call->problem->edges.ids, vertex);
}

char *
describe_ids(const Ids *ids, const int *numbers, int count)
{
	StringInfoData names;

	initStringInfo(&names);
	for (int i = 0; i < Min(count, MOST_NAMED); i++)
		appendStringInfo(&names, "%s%s", i > 0 ? ", " : "", describe_id(ids, numbers[i]));
	if (count > MOST_NAMED)
		appendStringInfo(&names, " and %d more", count - MOST_NAMED);
	return names.data;
}

SetList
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

void
reject_as_impossible(const SplitCall *call, const char *cause, const char *detail, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg("no %s exists: %s", call->parts != NULL ? "placement" : "split", cause),
	        detail != NULL ? errdetail("%s", detail) : 0, errhint("%s", hint));
}

void
reject_as_not_hereditary(const char *who)
{
	ereport(
		ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		errmsg("%s refused a subset of a set that it accepted", who),
		errhint("A function in satisfies() must be hereditary, and always give the same answer."));
}
