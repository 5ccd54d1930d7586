/* The tree only narrows the choice, in reals. Whether a vertex may go is then asked exactly. */
#include "heuristic/moves/backlog.h"

#include "base/container/union_find.h"
#include "heuristic/moves/tuning.h"

#define AWAKE (-1)

static int
count_loads(const Occupancy *occupancy)
{
	int count = 0;

	for (int i = 0; i < occupancy->nledgers; i++)
		count += occupancy->ledgers[i].room != NULL;
	return count;
}

Backlog
backlog_create(Occupancy *parts, Occupancy *wave, Ranking ranking)
{
	const MoveRequest *request = parts->request;
	int n = request->n;
	int parts_width = 1 + count_loads(parts);
	int width = parts_width + count_loads(wave);
	Backlog backlog = {parts,
	                   wave,
	                   ranking,
	                   .rank = NEW_ARRAY(int, n),
	                   .arrivals =
	                       buckets_of_items(ranking.order, n, request->finish, request->nparts),
	                   .item = NEW_ARRAY(int, n),
	                   .is_pending = NEW_ZEROED(bool, n),
	                   .expected = NEW_ZEROED(int, request->nparts),
	                   .tree = fit_tree_create(n, width, parts->effort),
	                   .parts_width = parts_width,
	                   .sizes = NEW_ZEROED(double, width),
	                   .freed = NEW_ARRAY(Resource, 2 * (size_t) parts->nledgers),
	                   .sleeps_on = filled_array(n, AWAKE),
	                   .next_sleeper = NEW_ARRAY(int, n),
	                   .first_sleeper = filled_array(parts->nresources, NO_VERTEX),
	                   .is_tight = NEW_ZEROED(bool, parts->nresources),
	                   .is_awake = NEW_ZEROED(bool, request->nparts),
	                   .is_reserving = NEW_ZEROED(bool, request->nparts),
	                   .visited = NEW_ARRAY(int, request->nparts)};

	effort_spend(parts->effort, request->nparts + (int64_t) parts->nresources);
	for (int i = 0; i < n; i++)
	{
		effort_spend(parts->effort, 4 + width);
		backlog.rank[ranking.order[i]] = i;
		if (i < backlog.arrivals.first[request->nparts])
			backlog.item[backlog.arrivals.items[i]] = i;
	}
	return backlog;
}

void
backlog_destroy(Backlog *backlog)
{
	host_free(backlog->rank);
	buckets_free(&backlog->arrivals);
	host_free(backlog->item);
	host_free(backlog->is_pending);
	host_free(backlog->expected);
	host_free(backlog->tree.least);
	host_free(backlog->sizes);
	host_free(backlog->freed);
	host_free(backlog->sleeps_on);
	host_free(backlog->next_sleeper);
	host_free(backlog->first_sleeper);
	host_free(backlog->is_tight);
	host_free(backlog->eased.items);
	host_free(backlog->awake.entries);
	host_free(backlog->reserving.entries);
	host_free(backlog->is_awake);
	host_free(backlog->is_reserving);
	host_free(backlog->visited);
}

/* What the vertex needs of each load, or with NO_VERTEX what the part has. Returns their end. */
static double *
write_loads(const Occupancy *occupancy, int vertex, int part, double *sizes)
{
	for (int i = 0; i < occupancy->nledgers; i++)
	{
		const Ledger *ledger = &occupancy->ledgers[i];

		if (ledger->room != NULL)
			*sizes++ = wide_as_real(vertex != NO_VERTEX
			                            ? ledger_need(occupancy, ledger, vertex, part)
			                            : ledger->room[ledger_holder(occupancy, ledger, part)]);
	}
	return sizes;
}

static const double *
sizes_of(Backlog *backlog, int vertex, int part)
{
	write_loads(backlog->wave, vertex, THE_WAVE,
	            write_loads(backlog->parts, vertex, part, backlog->sizes + 1));
	return backlog->sizes;
}

static void
wake_part(Backlog *backlog, int part)
{
	if (backlog->is_awake[part] || backlog->expected[part] == 0)
		return;
	backlog->is_awake[part] = true;
	gain_queue_push(&backlog->awake, part, backlog->expected[part]);
}

static void
offer(Backlog *backlog, int vertex)
{
	int finish = backlog->parts->request->finish[vertex];

	fit_tree_set(&backlog->tree, backlog->item[vertex], sizes_of(backlog, vertex, finish));
	wake_part(backlog, finish);
}

/*
 * Those that fell asleep last go first, and any past `most` wait for a wave that has nothing else.
 */
static void
wake_sleepers(Backlog *backlog, int number, int most)
{
	int *first = &backlog->first_sleeper[number];

	for (; *first != NO_VERTEX && most > 0; most--, *first = backlog->next_sleeper[*first])
	{
		backlog->sleeps_on[*first] = AWAKE;
		offer(backlog, *first);
	}
	if (*first != NO_VERTEX)
		urn_append(&backlog->eased, number);
}

static void
put_to_sleep(Backlog *backlog, int vertex, Resource obstacle)
{
	int number = occupancy_number(backlog->parts, obstacle, true);

	backlog->sleeps_on[vertex] = number;
	backlog->next_sleeper[vertex] = backlog->first_sleeper[number];
	backlog->first_sleeper[number] = vertex;
	fit_tree_set(&backlog->tree, backlog->item[vertex], NULL);
}

void
backlog_review(Backlog *backlog, int vertex)
{
	int finish = backlog->parts->request->finish[vertex];
	bool is_pending = backlog->parts->at[vertex] != finish;
	int change = is_pending - backlog->is_pending[vertex];

	if (!is_pending && change == 0)
		return;
	if (backlog->sleeps_on[vertex] != AWAKE)
		wake_sleepers(backlog, backlog->sleeps_on[vertex], INT_MAX);
	backlog->is_pending[vertex] = is_pending;
	backlog->expected[finish] += change;
	backlog->count += change;
	if (is_pending)
		offer(backlog, vertex);
	else
		fit_tree_set(&backlog->tree, backlog->item[vertex], NULL);
}

/* A filter that has refused one vertex may refuse all, and let in only one for each that leaves. */
static bool
may_refuse_all(Resource resource)
{
	return resource.ledger->filter != NULL && resource.code == NO_CODE;
}

void
backlog_ease(Backlog *backlog, Resource resource)
{
	const Ledger *ledger = resource.ledger;
	const Buckets *parts = &ledger->groups->parts;
	int number = occupancy_number(backlog->parts, resource, false);

	if (number >= 0 && backlog->first_sleeper[number] != NO_VERTEX && !is_overdrawn(resource))
		wake_sleepers(backlog, number, may_refuse_all(resource) ? REFUSALS_IN_PART : INT_MAX);
	if (ledger->room == NULL)
		return;
	if (ledger->groups->of == NULL)
		wake_part(backlog, resource.holder);
	else if (backlog->is_tight[number])
		for (int i = parts->first[resource.holder]; i < parts->first[resource.holder + 1]; i++)
		{
			effort_spend(backlog->parts->effort, 1);
			wake_part(backlog, parts->items[i]);
		}
	backlog->is_tight[number] = false;
}

void
backlog_notice(Backlog *backlog, Transfer move)
{
	int count = occupancy_freed(backlog->parts, move, backlog->freed);

	backlog_review(backlog, move.vertex);
	for (int i = 0; i < count; i++)
		backlog_ease(backlog, backlog->freed[i]);
}

/* Returns false for a refusal that counts against the wave's patience. */
static bool
try_to_send(Backlog *backlog, int vertex, int part, Schedule *schedule)
{
	if (!occupancy_admits(backlog->wave, vertex, THE_WAVE))
		return false;

	Resource obstacle = occupancy_obstacle(backlog->parts, vertex, part);

	if (obstacle.ledger != NULL)
	{
		put_to_sleep(backlog, vertex, obstacle);
		return !may_refuse_all(obstacle) || backlog->nsent == 0;
	}
	schedule_append(schedule,
	                (Transfer){vertex, backlog->parts->at[vertex], part, schedule->nwaves + 1});
	occupancy_take_off(backlog->parts, vertex, part);
	occupancy_take_off(backlog->wave, vertex, THE_WAVE);
	fit_tree_set(&backlog->tree, backlog->item[vertex], NULL);
	backlog->patience += REFUSALS_PER_MOVE;
	backlog->nsent++;
	return true;
}

/* The item of the urgent vertex that the part keeps its room for, or NO_ITEM. */
static int
reserved_item(Backlog *backlog, int part)
{
	const int *first = backlog->arrivals.first;
	int item = fit_tree_first(&backlog->tree, first[part], first[part + 1], backlog->sizes, 1);

	return item != NO_ITEM && backlog->ranking.is_urgent[backlog->arrivals.items[item]] ? item
	                                                                                    : NO_ITEM;
}

/* The first from `begin` that may go to the part, by so many of the tree's sizes. */
static int
next_item(Backlog *backlog, int part, int begin, bool reserves, int width)
{
	int reserved = reserves ? reserved_item(backlog, part) : NO_ITEM;

	return fit_tree_first(&backlog->tree, begin,
	                      reserved != NO_ITEM ? reserved + 1 : backlog->arrivals.first[part + 1],
	                      sizes_of(backlog, NO_VERTEX, part), width);
}

static void
fill_part(Backlog *backlog, int part, bool reserves, Schedule *schedule)
{
	int item = backlog->arrivals.first[part] - 1;
	int refusals = 0;

	while (refusals < REFUSALS_IN_PART &&
	       (item = next_item(backlog, part, item + 1, reserves, backlog->tree.width)) != NO_ITEM)
		refusals += !try_to_send(backlog, backlog->arrivals.items[item], part, schedule);
	backlog->patience -= refusals;
}

/* A part that only the wave held back stays awake. */
static void
review_part(Backlog *backlog, int part)
{
	const Occupancy *parts = backlog->parts;
	int reserved = reserved_item(backlog, part);

	backlog->is_awake[part] = false;
	if (next_item(backlog, part, backlog->arrivals.first[part], true, backlog->parts_width) !=
	    NO_ITEM)
	{
		wake_part(backlog, part);
		return;
	}
	for (int i = 0; i < parts->nledgers; i++)
	{
		const Ledger *ledger = &parts->ledgers[i];
		int holder = ledger_holder(parts, ledger, part);

		if (ledger->room != NULL && ledger->room[holder] < ledger->largest)
			backlog->is_tight[ledger->first_resource + holder] = true;
	}
	if (reserved != NO_ITEM && !backlog->is_reserving[part])
	{
		backlog->is_reserving[part] = true;
		gain_queue_push(&backlog->reserving, part,
		                backlog->rank[backlog->arrivals.items[reserved]]);
	}
}

static void
visit_awake_parts(Backlog *backlog, Schedule *schedule)
{
	Wide most_vertices = backlog->parts->request->at_once->rules.limits[0];
	int nvisited = 0;

	backlog->patience = 1;
	while (backlog->awake.count > 0 && backlog->patience > 0 && backlog->nsent < most_vertices)
	{
		int part = gain_queue_pop(&backlog->awake, backlog->parts->effort).vertex;

		backlog->visited[nvisited++] = part;
		fill_part(backlog, part, true, schedule);
		backlog->patience -= backlog->nsent > 0;
	}
	for (int i = 0; i < nvisited; i++)
		review_part(backlog, backlog->visited[i]);
}

static void
fill_wave(Backlog *backlog, Schedule *schedule)
{
	backlog->nsent = 0;
	visit_awake_parts(backlog, schedule);
	if (backlog->nsent == 0 && backlog->eased.count > 0)
	{
		while (backlog->eased.count > 0)
			wake_sleepers(backlog, backlog->eased.items[--backlog->eased.count], INT_MAX);
		visit_awake_parts(backlog, schedule);
	}
	while (backlog->nsent == 0 && backlog->reserving.count > 0)
	{
		int part = gain_queue_pop(&backlog->reserving, backlog->parts->effort).vertex;

		backlog->is_reserving[part] = false;
		fill_part(backlog, part, false, schedule);
		if (backlog->nsent > 0)
			wake_part(backlog, part);
	}
}

bool
backlog_run_wave(Backlog *backlog, Schedule *schedule)
{
	int begin = schedule->count;

	fill_wave(backlog, schedule);
	occupancy_end_wave(backlog->parts, backlog->wave, schedule, begin);
	for (int i = begin; i < schedule->count; i++)
		backlog_notice(backlog, schedule->moves[i]);
	schedule->nwaves += schedule->count > begin;
	return schedule->count > begin;
}
