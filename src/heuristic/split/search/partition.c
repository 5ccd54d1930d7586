/* Chooses the number of parts, and whether the search treats them as alike. */
#include "heuristic/split/search/partition.h"

#include "base/container/labels.h"
#include "heuristic/split/model/crossing.h"
#include "heuristic/split/search/pieces.h"
#include "heuristic/split/search/progress.h"
#include "heuristic/split/search/terminals.h"
#include "heuristic/split/search/tuning.h"

static int
least_parts_within(const Rules *rules, const Network *network)
{
	int n = rules->nelements;
	int *component = pieces_of(network, NULL, 1);
	int count = renumber_labels(component, n, n);
	int *needed = filled_array(count, 1);
	int total = 0;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide *sums = NEW_ZEROED(Wide, count);

		host_tick(n);
		for (int element = 0; element < n; element++)
			sums[component[element]] += rules_amount(rules, load, element);
		for (int i = 0; i < count && rules->limits[load] > 0; i++)
			needed[i] = (int) GREATER(needed[i], (sums[i] - 1) / rules->limits[load] + 1);
		host_free(sums);
	}
	for (int i = 0; i < count; i++)
		total += needed[i];
	host_free(component);
	host_free(needed);
	return total;
}

int
least_parts(const SplitRequest *request)
{
	int least = GREATER(rules_least_parts(request->rules), 1);

	for (const PartConstraint *constraint = request->constraints;
	     constraint < request->constraints + request->nconstraints; constraint++)
	{
		int within = constraint->kind == PART_CONNECTED
		                 ? least_parts_within(request->rules, constraint->network)
		                 : 0;

		least = GREATER(least, within);
	}
	return least;
}

int
most_parts(const SplitRequest *request)
{
	Tally *tallies = tally_constraints(request);
	PartTable table = part_table_create(request, tallies, 1);
	const Rules *rules = request->rules;
	Wide most = LESSER(request->most, rules->nelements);

	for (int i = 0; i < request->nconstraints; i++)
	{
		int load = tallies[i].load;
		Wide least =
			!table.is_signed[load] && tallies[i].error == 0 ? part_lower(&table, 0, load) : 0;

		if (least > 0)
			most = LESSER(most, rules->totals[load] / least);
	}
	for (int i = 0; i < table.ndistinct_counts; i++)
		if (table.least_distinct[i] > 0)
			most = LESSER(most, rules->nelements / table.least_distinct[i]);
	part_table_destroy(&table);
	host_free(tallies);
	return (int) GREATER(most, 1);
}

static Assignment
search_fixed_parts(const SplitRequest *request, const Tally *tallies, int count, int effort)
{
	PartTable table = part_table_create(request, tallies, count);
	Assignment found = search_split(request, &table, effort);

	part_table_destroy(&table);
	return found;
}

/* From `first` up by ever larger steps, and then down from it. 0 at the end. */
static int
count_to_try(int turn, int first, int least, int most)
{
	int64_t count = first;

	for (int64_t step = 1; turn > 0 && count != 0; turn--, step += step / 2 + 1)
		if (count >= first && count < most)
			count = LESSER(count + GREATER(step, count * step / 40), most);
		else
			count = LESSER(count, first) > least ? (LESSER(count, first) + least) / 2 : 0;
	return (int) count;
}

/* The least from `least` to `most` that is not in the mask; or 0. */
static int
count_left(uint32_t ruled_out, int least, int most)
{
	for (int count = least; count <= most; count++)
		if ((ruled_out >> count & 1) == 0)
			return count;
	return 0;
}

/*
 * Tries a few numbers of parts, until one works. While each is proved impossible, which takes few
 * vertices and so few numbers, it goes on to all the rest.
 */
static Assignment
search_counts(const SplitRequest *request, const Tally *tallies, int hint, int effort)
{
	int most = most_parts(request);
	int least = least_parts(request);
	int first = LESSER(GREATER(hint, least), most);
	Assignment found = {0};
	uint32_t ruled_out = 0;
	bool all_ruled_out = true;

	for (int turn = 0; !found.is_feasible; turn++)
	{
		int count = turn < MAX_COUNTS_TRIED ? count_to_try(turn, first, least, most) : 0;

		if (count == 0 && all_ruled_out)
			count = count_left(ruled_out, least, most);
		if (count == 0)
			break;
		host_free(found.part);
		found = search_fixed_parts(request, tallies, count, effort);
		all_ruled_out &= found.is_impossible;
		if (all_ruled_out)
			ruled_out |= 1U << count;
	}
	found.is_impossible = all_ruled_out;
	return found;
}

/*
 * The first number of parts that works is kept. The efforts that choose it are the same whatever is
 * asked for, so that more is never worse.
 */
static Assignment
search_some_count(const SplitRequest *request, const Tally *tallies, int hint)
{
	Assignment found = search_counts(request, tallies, hint, 1);
	int effort = 1;

	while (!found.is_feasible && !found.is_impossible && effort <= request->effort / 2)
	{
		host_free(found.part);
		found = search_counts(request, tallies, hint, effort *= 2);
	}
	if (!found.is_feasible || effort == request->effort)
		return found;
	host_free(found.part);
	return search_fixed_parts(request, tallies, found.nparts, request->effort);
}

/* Frees the other one. Of two that fail, it keeps the first. */
static Assignment
cheaper_of(const SplitRequest *request, Assignment one, Assignment other)
{
	bool is_other = other.is_feasible;

	if (one.is_feasible && other.is_feasible)
	{
		Decimal costs[2] = {
			crossing_weight(request->edges, one.part, one.nparts, request->metric),
			crossing_weight(request->edges, other.part, other.nparts, request->metric)};

		is_other = decimals_compare(&costs[1], &costs[0]) < 0;
	}
	host_free(is_other ? one.part : other.part);
	one.is_impossible |= other.is_impossible;
	return is_other ? other : one;
}

/*
 * Packing does best with room to spare, and fixed parts without. Under terms other than loads, a
 * search that may use any number often finds the few that fit. What is tried depends only on the
 * first unit of effort, and each search is never worse for more.
 */
static Assignment
search_alike_parts(const SplitRequest *request)
{
	const Rules *rules = request->rules;
	Assignment exact = split_two_terminals(request);

	if (exact.part != NULL)
		return exact;
	if (request->most >= rules->nelements || request->most < rules_least_parts(rules))
		return search_split(request, NULL, request->effort);

	bool is_plain = rules->rest == NULL && rules->nloads <= 2;
	PartTable table = part_table_create(request, NULL, request->most);
	bool is_fixed_first = is_plain && table.is_tight_table && request->most > 1;
	Assignment found = search_split(request, is_fixed_first ? &table : NULL, request->effort);

	if (is_fixed_first && !found.came_easily)
		found = cheaper_of(request, search_split(request, NULL, request->effort), found);
	else if (!is_fixed_first && request->most > 1 && !(is_plain && found.came_easily))
		found = cheaper_of(request, found, search_split(request, &table, request->effort));
	if (!is_plain && request->most > 1 && !found.is_impossible)
		found = cheaper_of(request, found, search_open_split(request));
	part_table_destroy(&table);
	return found;
}

static Assignment
search_any_parts(const SplitRequest *request)
{
	const Rules *rules = request->rules;

	if (rules->nelements == 0)
		return (Assignment){.nparts = rules->nparts, .is_feasible = rules->nparts == 0};
	if (rules->nparts == 0 && request->nconstraints == 0)
		return search_alike_parts(request);

	Tally *tallies = tally_constraints(request);
	bool only_connection = asks_only_connection(request);
	Assignment found;

	if (rules->nparts > 0 || request->exactly ||
	    (only_connection && request->most < rules->nelements))
		found = search_fixed_parts(request, tallies, request->most, request->effort);
	else
	{
		found = search_split(request, NULL, only_connection ? request->effort : 1);
		if (only_connection)
		{
			found.nparts = break_into_pieces(request, found.part, found.nparts);
			found.is_feasible = found.nparts <= request->most;
		}
		else
		{
			host_free(found.part);
			found = search_some_count(request, tallies, found.nparts);
		}
	}
	host_free(tallies);
	return found;
}

Assignment
partition(const SplitRequest *request)
{
	SplitRequest watched = *request;

	watched.progress = &(Progress){0};
	return search_any_parts(&watched);
}

ValuedSets
assignment_sets(const SplitRequest *request, const Assignment *assignment)
{
	int n = request->rules->nelements;
	Decimal *values = part_values(request->edges, assignment->part, assignment->nparts);
	int *label = NEW_ARRAY(int, n);

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		label[v] = assignment->part[request->by_id[v]];
	}

	int count = renumber_labels(label, n, assignment->nparts);
	ValuedSets parts = {sets_by_label(label, n, count), NEW_ZEROED(SetNumbers, count), count};

	for (size_t i = 0; i < parts.list.nmembers; i++)
	{
		host_tick_at(i);
		parts.list.members[i] = request->by_id[parts.list.members[i]];
	}
	for (int i = 0; i < parts.list.count; i++)
		parts.numbers[i].value = values[assignment->part[set_members(&parts.list, i)[0]]];
	host_free(values);
	host_free(label);
	return parts;
}
