/*
 * Some vertices cannot stay where they start. Of the others, a part over its limit must shed the
 * excess, and parts under theirs must be given what they lack. A fractional knapsack bounds what
 * that takes of each count or sum in "max_moved".
 */
#include "pg/server.h"

#include <math.h>

#include "pg/parts/judge.h"
#include "pg/proof/confinement.h"
#include "pg/proof/moves.h"

/* A rate is taken from a double, to this many digits and within this range. */
#define RATE_DIGITS 15
#define MOST_RATE 1e280

/*
 * The vertices in id order: by the part that they may stay in, then those that must move, and then
 * the new ones.
 */
static Buckets
sort_by_start(const SplitRequest *request)
{
	int n = request->rules->nelements;
	int *pin_of = filled_array(n, NO_PART); /* by bundle */
	int *label = NEW_ARRAY(int, n);

	for (int vertex = 0; request->pinned != NULL && vertex < n; vertex++)
		if (request->pinned[vertex] != NO_PART)
			pin_of[request->bundle[vertex]] = request->pinned[vertex];
	for (int i = 0; i < n; i++)
	{
		int vertex = request->by_id[i];
		int start = request->start[vertex];
		int pin = request->pinned != NULL ? pin_of[request->bundle[vertex]] : NO_PART;

		host_tick_at(i);
		if (start == NO_PART)
			label[i] = request->most + 1;
		else if (start >= request->most || (pin != NO_PART && pin != start) ||
		         !may_enter(request, vertex, start))
			label[i] = request->most;
		else
			label[i] = start;
	}

	Buckets starts = buckets_by_label(label, n, request->most + 2);

	for (int i = 0; i < n; i++)
		starts.items[i] = request->by_id[starts.items[i]];
	host_free(pin_of);
	host_free(label);
	return starts;
}

static Subject
vertices_between(const Buckets *starts, int first, int end)
{
	return (Subject){starts->items + starts->first[first],
	                 starts->first[end] - starts->first[first], 0, NO_PART};
}

static Decimal
total_of(const LimitedSum *limited, Subject set)
{
	return set.count > 0 ? decimal_list_sum(limited->amounts, set.members, set.count)
	                     : (Decimal){0};
}

/* What is moved to meet a limit of "subject_to", and what that counts for in "max_moved". */
typedef struct Haul
{
	const LimitedSum *load;
	const LimitedSum *fee;
} Haul;

/* The fee for a unit of load at which the cheapest vertices first make up the need, roughly. */
static Decimal
marginal_rate(Haul haul, Subject set, const Decimal *need)
{
	Keyed *by_rate = NEW_ARRAY(Keyed, set.count);
	double rate = 0;
	double share = 0;
	int count = 0;

	for (int i = 0; i < set.count; i++)
	{
		Decimal load = decimal_list_get_or_one(haul.load->amounts, set.members[i]);
		Decimal fee = decimal_list_get_or_one(haul.fee->amounts, set.members[i]);

		host_tick(16);
		if (load.mantissa > 0)
			by_rate[count++] = (Keyed){real_sort_key(decimal_ratio(&fee, &load)), set.members[i]};
	}
	sort_keyed(by_rate, count);
	for (int i = 0; i < count && share < 1; i++)
	{
		Decimal load = decimal_list_get_or_one(haul.load->amounts, by_rate[i].item);
		Decimal fee = decimal_list_get_or_one(haul.fee->amounts, by_rate[i].item);

		host_tick(16);
		share += decimal_ratio(&load, need);
		rate = decimal_ratio(&fee, &load);
	}
	host_free(by_rate);
	if (!(rate > 1 / MOST_RATE && rate < MOST_RATE))
		return (Decimal){0};

	int exponent = (int) floor(log10(rate)) + 1 - RATE_DIGITS;

	return (Decimal){llround(rate / pow(10, exponent)), exponent};
}

/*
 * No subset with a load of `need` has a lower fee. At any rate, its fee is at least the need at
 * that rate, less what all the cheaper vertices save. So only the choice of the rate is inexact.
 */
static Decimal
least_fee(Haul haul, Subject set, const Decimal *need)
{
	Decimal rate = marginal_rate(haul, set, need);
	Decimal fee = decimal_multiply(&rate, need);
	Sum sum = {0};

	sum_add(&sum, &fee);
	for (int i = 0; i < set.count; i++)
	{
		Decimal load = decimal_list_get_or_one(haul.load->amounts, set.members[i]);
		Decimal own = decimal_list_get_or_one(haul.fee->amounts, set.members[i]);
		Decimal at_rate = decimal_multiply(&rate, &load);
		Decimal difference = decimal_subtract(&own, &at_rate);

		host_tick(16);
		if (difference.mantissa < 0)
			sum_add(&sum, &difference);
		decimal_free(&at_rate);
		decimal_free(&difference);
	}
	fee = sum_finish(&sum);
	return sum_round_up(haul.fee, &fee);
}

/* `fees` has those of the vertices that are free to stay. */
static void
require_affordable(const SplitCall *call, const Buckets *starts, Haul haul, Sum *fees,
                   const char *breach, Decimal amount)
{
	Subject forced = vertices_between(starts, call->request.most, call->request.most + 1);
	Decimal fee = total_of(haul.fee, forced);

	sum_add(fees, &fee);
	fee = sum_finish(fees);
	if (fee.mantissa > 0 && !is_within_most(haul.fee->most, 0, &fee))
		reject_as_impossible(
			call, "the limits need more moves than \"max_moved\" allows",
			psprintf("For the term %s, the parts are %s by %s in all%s. The vertices that move "
		             "then total at least %s for the term %s.",
		             haul.load->conjunct->text, breach, describe_decimal(amount),
		             forced.count > 0 ? ", apart from what must move anyway" : "",
		             describe_decimal(fee), haul.fee->conjunct->text),
			"Loosen \"max_moved\", or tighten the limits in steps.");
}

static void
require_moves_for_excess(const SplitCall *call, const Buckets *starts, Haul haul)
{
	Sum fees = {0};
	Sum excesses = {0};

	for (int part = 0; part < call->request.most; part++)
	{
		Subject members = vertices_between(starts, part, part + 1);
		Decimal load = total_of(haul.load, members);
		Decimal most = sum_most(haul.load, part);

		host_tick(8);
		if (decimals_compare(&load, &most) <= 0)
			continue;

		Decimal excess = decimal_subtract(&load, &most);
		Decimal fee = least_fee(haul, members, &excess);

		sum_add(&excesses, &excess);
		sum_add(&fees, &fee);
	}
	require_affordable(call, starts, haul, &fees, "over", sum_finish(&excesses));
}

/* New vertices, and those that move anyway, make up a lack at no further fee. */
static void
require_moves_for_lack(const SplitCall *call, const Buckets *starts, Haul haul)
{
	int nparts = call->request.most;
	Decimal arriving =
		decimal_negated(total_of(haul.load, vertices_between(starts, nparts, nparts + 2)));
	Sum lacks = {0};

	sum_add(&lacks, &arriving);
	for (int part = 0; part < nparts; part++)
	{
		Decimal load = total_of(haul.load, vertices_between(starts, part, part + 1));
		Decimal least = sum_least(haul.load, part);

		host_tick(8);
		if (decimals_compare(&load, &least) >= 0)
			continue;

		Decimal own = decimal_subtract(&least, &load);

		sum_add(&lacks, &own);
	}

	Decimal lack = sum_finish(&lacks);

	if (lack.mantissa <= 0 || decimal_magnitude(&lack) >= INFINITE_EXPONENT)
		return;

	Decimal fee = least_fee(haul, vertices_between(starts, 0, nparts), &lack);
	Sum fees = {0};

	sum_add(&fees, &fee);
	require_affordable(call, starts, haul, &fees, "short", lack);
}

void
require_enough_moves(const SplitCall *call, List *limited_sums)
{
	const SplitRequest *request = &call->request;
	Buckets starts = sort_by_start(request);
	Subject forced = vertices_between(&starts, request->most, request->most + 1);
	List *fees = sums_among(constraint_conjuncts(call->moving));
	ListCell *load;
	ListCell *fee;

	if (forced.count > 0 && !rules_admit(request->moving, forced.members, forced.count))
		reject_as_impossible(
			call, "the vertices that must move break \"max_moved\"",
			judge_describe(
				judge_create(call->moving),
				psprintf("The set of those %d, from parts that are drained or closed to them,",
		                 forced.count),
				forced),
			"Loosen \"max_moved\", or drain a part in steps by lowering its limit.");
	foreach (load, limited_sums)
		foreach (fee, fees)
		{
			Haul haul = {lfirst(load), lfirst(fee)};

			if (haul.load->most != NULL)
				require_moves_for_excess(call, &starts, haul);
			if (haul.load->least != NULL && has_fixed_parts(call))
				require_moves_for_lack(call, &starts, haul);
		}
	buckets_free(&starts);
}
