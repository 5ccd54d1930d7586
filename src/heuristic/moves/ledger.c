/* A limit gives a ledger for each load that can bind, and one for each filter. */
#include "heuristic/moves/ledger.h"

#include "base/container/union_find.h"
#include "heuristic/split/model/sources.h"

typedef struct Ledgers
{
	const MoveRequest *request;
	int nparts;
	Ledger *items;
	int count;
	size_t capacity;
} Ledgers;

static Ledger *
add_ledger(Ledgers *ledgers, const MoveLimit *limits, int limit)
{
	const Grouping *groups = &limits[limit].groups;

	RESERVE(ledgers->items, ledgers->capacity, ledgers->count + 1);
	ledgers->items[ledgers->count] =
		(Ledger){limit, groups, groups->of != NULL ? groups->count : ledgers->nparts};
	return &ledgers->items[ledgers->count++];
}

static bool
has_overlapping_states(const Family *family)
{
	for (int i = 0; i < family->nterms; i++)
		if (!family->terms[i]->ops->allows_overlap)
			return false;
	return family_is_reversible(family);
}

static Ledger *
add_filter(Ledgers *ledgers, const MoveLimit *limits, int limit, Family *filter)
{
	Ledger *ledger = add_ledger(ledgers, limits, limit);

	ledger->filter = filter;
	if (has_overlapping_states(filter))
		ledger->states = NEW_ZEROED(VertexGroup, ledger->nholders);
	return ledger;
}

static void
index_codes(Ledger *ledger, const MoveRequest *request, const Rules *rules)
{
	if (rules->ntallies != 1 || rules->tallies->counts_distinct ||
	    rules->tallies->codes.first != NULL)
		return;

	int *codes = NEW_ARRAY(int, request->n);

	ledger->tally = rules->tallies;
	for (int vertex = 0; vertex < request->n; vertex++)
	{
		host_tick_at(vertex);
		codes[vertex] = ledger_code(ledger, vertex);
	}
	ledger->with_code = buckets_of_items(request->by_id, request->n, codes, rules->ncodes);
	host_free(codes);
}

/* Of the amounts where the vertices end up. */
static void
measure_amounts(Ledger *ledger, const MoveRequest *request)
{
	Wide total = 0;

	for (int vertex = 0; vertex < request->n; vertex++)
	{
		int part = request->finish[vertex];
		Wide amount = is_listed_part(request, part) ? ledger_amount(ledger, vertex, part) : 0;

		host_tick(2);
		total += amount;
		ledger->largest = GREATER(ledger->largest, amount);
	}
	ledger->scale = request->n / (double) GREATER(total, 1);
}

static void
add_load(Ledgers *ledgers, const MoveLimit *limits, int limit, int load)
{
	const Rules *rules = &limits[limit].rules;

	if (rules->loads[load].limit_by_part == NULL && rules->limits[load] == rules->totals[load])
		return;

	Ledger *ledger = add_ledger(ledgers, limits, limit);

	ledger->amounts = rules->loads[load].amounts;
	ledger->room = NEW_ARRAY(Wide, ledger->nholders);
	for (int holder = 0; holder < ledger->nholders; holder++)
	{
		host_tick(2);
		ledger->room[holder] = rules_limit(rules, load, first_part_of(ledger->groups, holder));
	}
	measure_amounts(ledger, ledgers->request);
}

/* In the units of a split, so whatever one returns fits here too. */
static void
add_load_of_pairs(Ledgers *ledgers, const MoveLimit *limits, int limit)
{
	const PartConstraint *constraint = limits[limit].on_pairs;
	Rules rules = limits[limit].rules;
	PairUnits units = add_source(&(Sources){&rules, 0, ledgers->nparts}, constraint, 0).units;
	Ledger *ledger = add_ledger(ledgers, limits, limit);
	int *vertices = identity_array(rules.nelements);

	ledger->table =
		pair_table_create(constraint->of.pairs, units, vertices, rules.nelements, ledgers->nparts);
	ledger->room = NEW_ARRAY(Wide, ledger->nholders);
	for (int holder = 0; holder < ledger->nholders; holder++)
	{
		Wide most =
			bound_most(&constraint->most, first_part_of(ledger->groups, holder), units.exponent);

		host_tick(4);
		ledger->room[holder] = GREATER(most, -1);
	}
	measure_amounts(ledger, ledgers->request);
	host_free(vertices);
}

Ledger *
ledgers_create(const MoveRequest *request, const MoveLimit *limits, int nlimits, int nparts,
               int *count)
{
	Ledgers ledgers = {request, nparts};

	for (int limit = 0; limit < nlimits; limit++)
		if (limits[limit].rules.tallied != NULL)
			index_codes(add_filter(&ledgers, limits, limit, limits[limit].rules.tallied), request,
			            &limits[limit].rules);
	for (int limit = 0; limit < nlimits; limit++)
	{
		for (int load = 0; load < limits[limit].rules.nloads; load++)
			add_load(&ledgers, limits, limit, load);
		if (limits[limit].on_pairs != NULL)
			add_load_of_pairs(&ledgers, limits, limit);
	}
	for (int limit = 0; limit < nlimits; limit++)
		if (limits[limit].rules.rest != NULL)
			add_filter(&ledgers, limits, limit, limits[limit].rules.rest);
	*count = ledgers.count;
	return ledgers.items;
}
