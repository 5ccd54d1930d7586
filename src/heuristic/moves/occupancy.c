/* Keeps the ledgers and the parts' lists as vertices take off and land. */
#include "heuristic/moves/occupancy.h"

#include "base/container/union_find.h"

/* A part's ring has a node for itself, and one for each vertex that is there or on its way. */
static inline int
ring_node(const Occupancy *occupancy, int vertex, bool is_arriving)
{
	return occupancy->nparts + 2 * vertex + is_arriving;
}

static void
link_node(Occupancy *occupancy, int node, int part)
{
	int last = occupancy->previous[part];

	occupancy->next[node] = part;
	occupancy->previous[node] = last;
	occupancy->next[last] = occupancy->previous[part] = node;
}

static void
unlink_node(Occupancy *occupancy, int node)
{
	occupancy->next[occupancy->previous[node]] = occupancy->next[node];
	occupancy->previous[occupancy->next[node]] = occupancy->previous[node];
}

static inline bool
is_part(const Occupancy *occupancy, int part)
{
	return part >= 0 && part < occupancy->nparts;
}

static inline Family *
filter_of(const Ledger *ledger, int holder)
{
	family_aim(ledger->filter, first_part_of(ledger->groups, holder));
	return ledger->filter;
}

/* For a vertex that counts in `other` throughout, and now also in `part`, or no longer. */
static void
change_ledgers(Occupancy *occupancy, int vertex, int part, int other, bool adding)
{
	effort_spend(occupancy->effort, 1 + occupancy->nledgers);
	for (int i = 0; i < occupancy->nledgers; i++)
	{
		const Ledger *ledger = &occupancy->ledgers[i];
		int holder = ledger_holder(occupancy, ledger, part);
		bool is_shared = holder == ledger_holder(occupancy, ledger, other);

		if (ledger->room != NULL)
		{
			Wide amount = ledger_amount(ledger, vertex, part);

			if (is_shared)
				amount -= LESSER(amount, ledger_amount(ledger, vertex, other));
			ledger->room[holder] -= adding ? amount : -amount;
		}
		else if (ledger->states != NULL && !is_shared)
			group_change(filter_of(ledger, holder), &ledger->states[holder], &vertex, 1, adding);
	}
}

void
occupancy_take_off(Occupancy *occupancy, int vertex, int part)
{
	ASSERT(occupancy->heading[vertex] == NO_PART && occupancy->at[vertex] != part);
	occupancy->heading[vertex] = part;
	if (!is_part(occupancy, part))
		return;
	change_ledgers(occupancy, vertex, part, occupancy->at[vertex], true);
	link_node(occupancy, ring_node(occupancy, vertex, true), part);
}

void
occupancy_land(Occupancy *occupancy, int vertex)
{
	int source = occupancy->at[vertex];
	int target = occupancy->heading[vertex];

	if (is_part(occupancy, source))
	{
		change_ledgers(occupancy, vertex, source, target, false);
		unlink_node(occupancy, ring_node(occupancy, vertex, false));
	}
	if (is_part(occupancy, target))
	{
		unlink_node(occupancy, ring_node(occupancy, vertex, true));
		link_node(occupancy, ring_node(occupancy, vertex, false), target);
	}
	occupancy->at[vertex] = target;
	occupancy->heading[vertex] = NO_PART;
}

static void
turn_back(Occupancy *occupancy, int vertex)
{
	change_ledgers(occupancy, vertex, occupancy->heading[vertex], occupancy->at[vertex], false);
	unlink_node(occupancy, ring_node(occupancy, vertex, true));
	occupancy->heading[vertex] = NO_PART;
}

void
occupancy_end_wave(Occupancy *parts, Occupancy *wave, const Schedule *schedule, int begin)
{
	for (int i = begin; i < schedule->count; i++)
	{
		occupancy_land(parts, schedule->moves[i].vertex);
		turn_back(wave, schedule->moves[i].vertex);
	}
}

Transfer
occupancy_move(Occupancy *occupancy, int vertex, int part)
{
	Transfer move = {vertex, occupancy->at[vertex], part};

	occupancy_take_off(occupancy, vertex, part);
	occupancy_land(occupancy, vertex);
	return move;
}

void
occupancy_rewind(Occupancy *occupancy, Schedule *schedule, int count)
{
	while (schedule->count > count)
	{
		Transfer move = schedule->moves[--schedule->count];

		occupancy_move(occupancy, move.vertex, move.source);
	}
}

static Occupancy
empty_occupancy(const MoveRequest *request, const MoveLimit *limits, int nlimits, int nparts,
                Effort *effort)
{
	int n = request->n;
	int64_t ncoded = 0;
	int64_t nplain = 0;
	Occupancy occupancy = {request, effort, nparts};

	occupancy.ledgers = ledgers_create(request, limits, nlimits, nparts, &occupancy.nledgers);
	for (int i = 0; i < occupancy.nledgers; i++)
	{
		occupancy.ledgers[i].first_resource = (int) nplain;
		nplain += occupancy.ledgers[i].nholders;
		ncoded += occupancy.ledgers[i].tally != NULL ? n : 0;
	}
	if (nplain + ncoded + nparts + 2 * (int64_t) n > INT_MAX)
		host_fail("the vertices and parts times the terms are more than two billion");
	occupancy.at = filled_array(n, NO_PART);
	occupancy.heading = filled_array(n, NO_PART);
	occupancy.next = identity_array(nparts + 2 * n);
	occupancy.previous = identity_array(nparts + 2 * n);
	occupancy.members = NEW_ARRAY(int, n);
	occupancy.numbers = pair_counts_create(ncoded);
	occupancy.nnumbered = (int) nplain;
	occupancy.nresources = (int) (nplain + ncoded);
	return occupancy;
}

Occupancy
occupancy_of_parts(const MoveRequest *request, Effort *effort)
{
	Occupancy occupancy =
		empty_occupancy(request, request->limits, request->nlimits, request->nparts, effort);

	for (int i = 0; i < request->n; i++)
	{
		int vertex = request->by_id[i];

		host_tick_at(i);
		if (request->start[vertex] != NO_PART)
			occupancy_move(&occupancy, vertex, request->start[vertex]);
	}
	return occupancy;
}

Occupancy
occupancy_of_wave(const MoveRequest *request, Effort *effort)
{
	return empty_occupancy(request, request->at_once, 1, 1, effort);
}

/* Each vertex once, whether it is there or on its way. */
static int
list_members(Occupancy *occupancy, const Ledger *ledger, int holder)
{
	const Buckets *parts = ledger->groups->of != NULL ? &ledger->groups->parts : NULL;
	int nparts = parts != NULL ? parts->first[holder + 1] - parts->first[holder] : 1;
	int count = 0;

	for (int i = 0; i < nparts; i++)
	{
		int part = parts != NULL ? parts->items[parts->first[holder] + i] : holder;

		effort_spend(occupancy->effort, 1);
		for (int node = occupancy->next[part]; node != part; node = occupancy->next[node])
		{
			int vertex = (node - occupancy->nparts) / 2;

			effort_spend(occupancy->effort, 1);
			if (node == ring_node(occupancy, vertex, false) ||
			    ledger_holder(occupancy, ledger, occupancy->at[vertex]) != holder)
				occupancy->members[count++] = vertex;
		}
	}
	return count;
}

int
occupancy_users(Occupancy *occupancy, Resource resource)
{
	const Ledger *ledger = resource.ledger;
	int count = 0;

	if (resource.code == NO_CODE)
		return list_members(occupancy, ledger, resource.holder);
	for (int i = ledger->with_code.first[resource.code];
	     i < ledger->with_code.first[resource.code + 1]; i++)
	{
		int vertex = ledger->with_code.items[i];

		effort_spend(occupancy->effort, 1);
		if (ledger_holder(occupancy, ledger, occupancy->at[vertex]) == resource.holder)
			occupancy->members[count++] = vertex;
	}
	return count;
}

bool
is_overdrawn(Resource resource)
{
	const Ledger *ledger = resource.ledger;

	if (ledger->states == NULL || resource.code != NO_CODE)
		return false;
	return !group_change(filter_of(ledger, resource.holder), &ledger->states[resource.holder], NULL,
	                     0, false);
}

static Resource
obstacle_in_filter(Occupancy *occupancy, const Ledger *ledger, int vertex, int holder)
{
	Resource whole = {ledger, holder, NO_CODE};
	Family *filter = filter_of(ledger, holder);

	if (ledger->states == NULL)
	{
		int count = list_members(occupancy, ledger, holder);

		occupancy->members[count++] = vertex;
		effort_spend(occupancy->effort, steps_to_judge(filter, count));
		return family_admits_members(filter, occupancy->members, count) ? (Resource){0} : whole;
	}

	bool obeys_with = group_change(filter, &ledger->states[holder], &vertex, 1, true);
	bool obeys_without = group_change(filter, &ledger->states[holder], &vertex, 1, false);

	effort_spend(occupancy->effort, 4);
	whole.code = obeys_without ? ledger_code(ledger, vertex) : NO_CODE;
	return obeys_with ? (Resource){0} : whole;
}

Resource
occupancy_obstacle(Occupancy *occupancy, int vertex, int part)
{
	Resource obstacle = {0};

	effort_spend(occupancy->effort, 2);
	for (int i = 0; i < occupancy->nledgers && obstacle.ledger == NULL; i++)
	{
		const Ledger *ledger = &occupancy->ledgers[i];
		int holder = ledger_holder(occupancy, ledger, part);

		if (ledger->room != NULL)
		{
			Wide need = ledger_need(occupancy, ledger, vertex, part);

			if (need > ledger->room[holder] && need != NO_NEED)
				obstacle = (Resource){ledger, holder, NO_CODE};
		}
		else if (holder != ledger_holder(occupancy, ledger, occupancy->at[vertex]))
			obstacle = obstacle_in_filter(occupancy, ledger, vertex, holder);
	}
	return obstacle;
}

int
occupancy_number(Occupancy *occupancy, Resource resource, bool is_at_finish)
{
	int whole = resource.ledger->first_resource + resource.holder;

	if (resource.code == NO_CODE)
		return whole;

	PairCount *slot = pair_counts_find(&occupancy->numbers, whole, resource.code);

	if (slot->count == 0 && is_at_finish)
		*slot = (PairCount){whole, resource.code, ++occupancy->nnumbered};
	return slot->count - 1;
}

int
occupancy_freed(const Occupancy *occupancy, Transfer move, Resource *freed)
{
	int count = 0;

	for (int i = 0; i < occupancy->nledgers && is_part(occupancy, move.source); i++)
	{
		const Ledger *ledger = &occupancy->ledgers[i];
		int holder = ledger_holder(occupancy, ledger, move.source);
		bool stays = holder == ledger_holder(occupancy, ledger, move.target);
		int code = ledger_code(ledger, move.vertex);

		if (ledger->room != NULL ? ledger_amount(ledger, move.vertex, move.source) <=
		                               (stays ? ledger_amount(ledger, move.vertex, move.target) : 0)
		                         : stays)
			continue;
		freed[count++] = (Resource){ledger, holder, NO_CODE};
		if (code != NO_CODE)
			freed[count++] = (Resource){ledger, holder, code};
	}
	return count;
}
