/* All that is pinned to one part is one bundle, with the groups that reach into it. */
#include "pg/server.h"

#include "base/container/labels.h"
#include "pg/split/bundles.h"

static void
reject_unlisted_pin(const SplitCall *call, int vertex)
{
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
	        errmsg("no placement exists: vertex %s is pinned to %s, which is not in \"parts\"",
	               describe_id(call->problem->edges.ids, vertex),
	               describe_id(call->parts->ids, call->request.pinned[vertex])),
	        errhint("Add that part, or make \"pinned\" NULL for the vertex."));
}

static void
reject_conflict(const SplitCall *call, int one, int other)
{
	const Ids *ids = call->problem->edges.ids;

	ereport(
		ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		errmsg(
			"no placement exists: vertices %s and %s stay together, and are pinned to different parts",
			describe_id(ids, one), describe_id(ids, other)),
		errdetail("They are pinned to %s and %s.",
	              describe_id(call->parts->ids, call->request.pinned[one]),
	              describe_id(call->parts->ids, call->request.pinned[other])),
		errhint("Drop one of the pins, or take one vertex out of the group in \"together\"."));
}

/* By vertex: a group, of its own where it has none. All are under 2n. */
static int *
groups_of(const Attribute *together, int n)
{
	int *group = NULL;

	if (together != NULL && !type_can_be_sorted(together->type))
		attribute_reject_type(together, "of a type that can be sorted", "Cast it to text.");
	if (together != NULL)
		group = attribute_codes(together, ids_create(attribute_id_type(together)));
	else
		group = NEW_ARRAY(int, n);
	for (int vertex = 0; vertex < n; vertex++)
		if (together == NULL || !attribute_applies(together, vertex))
			group[vertex] = n + vertex;
	return group;
}

void
find_bundles(SplitCall *call, const Attribute *together)
{
	SplitRequest *request = &call->request;
	int n = request->rules->nelements;

	if (together == NULL && request->pinned == NULL)
		return;

	int *bundle = groups_of(together, n);
	int *pinner = filled_array(2 * n, -1); /* by group: its first pinned vertex */
	int *ranked = NEW_ARRAY(int, n);

	for (int i = 0; request->pinned != NULL && i < n; i++)
	{
		int vertex = request->by_id[i];
		int *first = &pinner[bundle[vertex]];

		host_tick_at(i);
		if (request->pinned[vertex] == NO_PART)
			continue;
		if (request->pinned[vertex] >= request->most)
			reject_unlisted_pin(call, vertex);
		*first = *first < 0 ? vertex : *first;
		if (request->pinned[*first] != request->pinned[vertex])
			reject_conflict(call, *first, vertex);
	}
	for (int i = 0; i < n; i++)
	{
		int group = bundle[request->by_id[i]];

		host_tick_at(i);
		ranked[i] = pinner[group] >= 0 ? 2 * n + request->pinned[pinner[group]] : group;
	}
	renumber_labels(ranked, n, 2 * n + request->most);
	for (int i = 0; i < n; i++)
		bundle[request->by_id[i]] = ranked[i];
	request->bundle = bundle;
	host_free(pinner);
	host_free(ranked);
}
