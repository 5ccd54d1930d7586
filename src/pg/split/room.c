/* Chooses, by the estimates, between plain arrays, packed blocks in memory, and files. */
#include "pg/server.h"

#include "utils/guc.h"

#include "base/footprint.h"
#include "heuristic/split/search/split.h"
#include "pg/runtime/settings.h"
#include "pg/split/room.h"

/* With less, a search would crawl. It tries with this much, and may meet the limit. */
#define LEAST_ROOM ((int64) 64 << 10)
#define LEAST_ROOM_A_VERTEX 64

/*
 * A search that would take more than this in plain arrays keeps its levels packed even if they
 * fit, and works in this much, or in one such share of that.
 */
#define MOST_PLAIN_BYTES ((int64) 1150 << 20)
#define LEAST_PACKED_ROOM ((int64) 400 << 20)
#define PACKED_SHARE 5

static int64
bytes_of_ids(const Ids *ids)
{
	return (ids->kind != ID_INTEGER ? (int64) (ids->nentries * sizeof(IdEntry)) / 2 * 3 : 0) +
	       (int64) ids->count *
	           ((int64) sizeof(int64) + (ids->kind == ID_OTHER ? LASTING_BYTES_A_TREE_NODE : 0));
}

static int
count_terms(const Rules *rules)
{
	return rules == NULL ? 0 : rules->ntallies + (rules->rest != NULL ? rules->rest->nterms : 0);
}

/* At most. A table counts as one for each class of parts. */
static int64
count_loads(const SplitRequest *request)
{
	int64 count = request->rules->nloads;

	for (int i = 0; i < request->nconstraints; i++)
		count += request->constraints[i].of.pairs != NULL
		             ? request->constraints[i].of.pairs->nclasses
		             : 1;
	for (const Goal *goal = request->goals; goal < request->goals + request->ngoals; goal++)
		for (const Measure *measure = goal->measures; measure < goal->measures + goal->count;
		     measure++)
			count += measure->of.pairs != NULL ? measure->of.pairs->nclasses
			                                   : !is_of_edges(&measure->of);
	return count;
}

/* The levels then have their edges twice. */
static bool
has_metered_edges(const SplitRequest *request)
{
	for (const Goal *goal = request->goals; goal < request->goals + request->ngoals; goal++)
		for (const Measure *measure = goal->measures; measure < goal->measures + goal->count;
		     measure++)
			if (is_of_edges(&measure->of) && !is_plain_crossing(measure))
				return true;
	return false;
}

static int64
lasting_bytes(const SplitCall *call)
{
	const Problem *problem = call->problem;
	const SplitRequest *request = &call->request;
	int64 other_pins =
		problem->constraint->other_pins + (call->moving != NULL ? call->moving->other_pins : 0);
	int64 bytes =
		LASTING_BYTES_A_CALL + bytes_of_ids(problem->edges.ids) + EDGE_ALLOWANCE * other_pins;
	int64 each = lasting_bytes_a_vertex(count_loads(request),
	                                    count_terms(request->rules) + count_terms(request->moving),
	                                    list_length(problem->vertices->attributes));
	ListCell *cell;

	foreach (cell, problem->vertices->attributes)
	{
		const Attribute *attribute = lfirst(cell);

		bytes += attribute->storage != NULL ? attribute->stored_bytes : 0;
	}
	return bytes + each * problem->vertices->count;
}

static int64
bytes_of_edges(const EdgeList *edges)
{
	int64 nlarge = edges->overflow.spill.nlarge + (int64) edges->weighted.weights.nlarge;

	return edge_list_stored(edges) * (int64) SPILL_BYTES_AN_EDGE +
	       nlarge * 2 * (int64) sizeof(Decimal);
}

static Room
pack_edges(Problem *problem, Room room)
{
	if (problem->stream.nedges > 0)
		edge_list_spill(&problem->edges, room.packs_in_memory);
	problem->stream = edge_list_stream(&problem->edges);
	return room;
}

static Room
gather_edges(Problem *problem, Room room)
{
	edge_list_gather(&problem->edges);
	problem->stream = edge_list_stream(&problem->edges);
	return room;
}

/* Else the caller must be told, since that answer is exact and the search's is not. */
static bool
may_solve_by_flow(const Problem *problem, int64 room)
{
	if (FLOW_BYTES_AN_EDGE * problem->stream.nedges <= room)
		return true;
	ereport(NOTICE, errmsg("the cut between the two terminals may not be the least"),
	        errdetail("The exact method needs all the edges in memory."),
	        errhint("A superuser can raise ssfm.memory_limit."));
	return false;
}

static Room
room_for_each_graph(const SplitCall *call, int ngraphs)
{
	Problem *problem = call->problem;
	const SplitRequest *request = &call->request;
	const Rules *rules = request->rules;
	int64 nedges = problem->stream.nedges;
	int64 limit = (int64) memory_limit_kb << 10;
	int64 room = (limit - lasting_bytes(call)) / ngraphs;
	int64 beside_edges = room - bytes_of_edges(&problem->edges) / ngraphs;
	int64 plain =
		search_bytes(count_loads(request), count_terms(rules) > 0, rules->nelements, 2 * nedges);

	if (!problem->streams)
		return (Room){0};
	if (find_two_terminals(request, (int[2]){0}) && may_solve_by_flow(problem, room))
		return gather_edges(problem, (Room){0});
	if (plain <= beside_edges && plain <= MOST_PLAIN_BYTES)
		return gather_edges(problem, (Room){beside_edges, true});
	if (plain <= beside_edges)
		return pack_edges(problem, (Room){Max(plain / PACKED_SHARE, LEAST_PACKED_ROOM), true});

	/* Where files may be refused, they are the last resort. */
	if (temp_file_limit >= 0 &&
	    ((int64) temp_file_limit << 10) < MOST_FILED_BYTES_AN_EDGE * nedges &&
	    LEAST_BYTES_AN_EDGE * nedges <= limit)
		return gather_edges(problem, (Room){0});
	return pack_edges(
		problem, (Room){Max(room, LEAST_ROOM + LEAST_ROOM_A_VERTEX * (int64) rules->nelements)});
}

Room
make_room_for_search(const SplitCall *call)
{
	return room_for_each_graph(call, 1 + has_metered_edges(&call->request));
}
