/*
 * Candidates wait in one queue, by ratio. One that comes up loses the vertices that are taken, and
 * goes back as its sparsest pieces and the rest. A piece that comes up whole is a pocket.
 */
#include "heuristic/pocket/pockets.h"

#include <math.h>

#include "base/container/gain_queue.h"
#include "base/container/random.h"
#include "base/graph/components.h"
#include "heuristic/multilevel/first_level.h"
#include "heuristic/pocket/candidates.h"
#include "heuristic/pocket/mqi.h"
#include "heuristic/pocket/tuning.h"

/* Amounts too far apart to count exactly are rounded up to these parts of their total. */
#define ROUNDED_TOTAL 1e15

typedef struct Chooser
{
	const PocketsInput *input;
	Mqi mqi;
	Decimal total;
	ValuedSets sets; /* a set's `whole` value is 1 once no subset is sparser */
	GainQueue queue;
	bool *taken;    /* by vertex */
	bool *marked;   /* by vertex; all false between uses */
	int *members;   /* scratch */
	int64_t credit; /* the vertices that may still go back after their set went through MQI */
	ValuedSets pockets;
} Chooser;

int
sparsest_first(int left, int right, void *numbers)
{
	const SetNumbers *a = (const SetNumbers *) numbers + left;
	const SetNumbers *b = (const SetNumbers *) numbers + right;
	Decimal products[2] = {decimal_multiply(&a->value, &b->measure),
	                       decimal_multiply(&b->value, &a->measure)};
	int order = decimals_compare(&products[0], &products[1]);

	decimal_free(&products[0]);
	decimal_free(&products[1]);
	return order;
}

int
limit_to_half(const PocketsInput *input, const Decimal *total, Wide **units)
{
	const DecimalList *amounts = input->amounts;
	Rules *rules = input->rules;

	if (amounts->count == 0)
	{
		rules->limits[0] = LESSER(rules->limits[0], rules->nelements / 2);
		return 0;
	}
	*units = decimal_list_units(amounts, decimal_list_exponent(amounts));
	if (*units == NULL)
	{
		*units = NEW_ARRAY(Wide, amounts->count);
		for (size_t v = 0; v < amounts->count; v++)
		{
			Decimal amount = decimal_list_get(amounts, v);

			host_tick(4);
			(*units)[v] =
				(Wide) (decimal_ratio(&amount, total) * ROUNDED_TOTAL) + (amount.mantissa > 0);
		}
	}

	int load = rules_add_load(rules, (Knapsack){*units});

	rules->limits[load] = rules->totals[load] / 2;
	return load;
}

/* The search may have rounded the budget, and a caller's test may be fickle. */
bool
may_be_pocket(const PocketsInput *input, const Decimal *total, const Decimal *budget,
              const int *members, int count)
{
	Decimal twice = decimal_add(budget, budget);
	bool is_small = decimals_compare(&twice, total) <= 0;

	decimal_free(&twice);
	return is_small && rules_admit(input->rules, members, count);
}

/* One that is new to MQI may hide a sparser subset, so it comes up a little early. */
static void
offer(Chooser *chooser, const int *members, int count, bool is_sparsest)
{
	if (count < 2)
		return;

	SetNumbers numbers = mqi_measure(&chooser->mqi, members, count);
	int set = chooser->sets.list.count;

	if (numbers.measure.mantissa == 0)
		return;

	double ratio = decimal_ratio(&numbers.value, &numbers.measure) * (is_sparsest ? 1 : HOPE);

	memcpy(valued_sets_append(&chooser->sets, count, numbers), members, count * sizeof(int));
	chooser->sets.list.sets[set].value.whole = is_sparsest;
	gain_queue_push(&chooser->queue, set, -(Weight) real_sort_key(ratio));
}

static void
offer_islands(Chooser *chooser)
{
	const PocketsInput *input = chooser->input;
	SetList islands = connected_pieces(input->edges, input->by_id, input->rules->nelements);

	for (int i = 0; i < islands.count; i++)
		if (islands.sets[i].size > 1 &&
		    rules_admit(input->rules, set_members(&islands, i), islands.sets[i].size))
			offer(chooser, set_members(&islands, i), islands.sets[i].size, false);
	set_list_free(&islands);
}

/*
 * Hierarchies often agree. `latest` has, by vertex, the hash of the latest set that it was least
 * in.
 */
static bool
is_repeat(const int *members, int count, uint64_t *latest)
{
	uint64_t hash = 0;
	int least = members[0];

	host_tick(count);
	for (int i = 0; i < count; i++)
	{
		hash += random_mix(members[i] + 1);
		least = LESSER(least, members[i]);
	}

	bool is_same = latest[least] == hash;

	latest[least] = hash;
	return is_same;
}

/*
 * A large set hides the small ones that it overlaps, so the hierarchies take turns at each scale.
 * A small input gets more of them. The sets are of vertices, as the input has them.
 */
static void
add_candidates(SetList *all, const PocketsInput *input, const WeightScale *scale, int budget_load)
{
	Effort effort = {0};
	EdgeStream edges = stream_of(input->edges);
	Level *level =
		first_level(&(LevelInput){&edges, scale, input->by_id, input->rules, &effort, true});
	Rules rules = *input->rules;
	Wide largest = rules.limits[0];
	uint64_t *latest = NEW_ZEROED(uint64_t, level->n);
	uint64_t seed = 0;

	rules.limits = host_copy(rules.limits, rules.nloads, sizeof(Wide));
	for (int round = 0;
	     rules.limits[0] < largest || (round < MAX_HIERARCHIES && effort.spent < HIERARCHY_WORK);
	     round++)
	{
		SetList found = find_candidates(level, &rules, budget_load, &seed);

		rules.limits[0] = rules.limits[0] > SMALL_POCKET ? rules.limits[0] / SCALE_STEP : largest;
		for (int set = 0; set < found.count; set++)
		{
			if (is_repeat(set_members(&found, set), found.sets[set].size, latest))
				continue;

			int *members = set_list_append(all, found.sets[set].size, found.sets[set].value);

			for (int i = 0; i < found.sets[set].size; i++)
				members[i] = input->by_id[set_members(&found, set)[i]];
		}
		set_list_free(&found);
	}
	level_destroy(level);
	host_free(rules.limits);
	host_free(latest);
}

/* Where one WeightScale cannot tell the lighter weights apart, they get a search of their own. */
static SetList
gather_candidates(const PocketsInput *input, int budget_load)
{
	EdgeStream edges = stream_of(input->edges);
	SetList all = {0};

	for (int band = 0, cap = NO_CAP; band == 0 || (band < MAX_BANDS && cap != NO_CAP); band++)
	{
		WeightScale scale = weight_scale_create(&edges, NULL, cap);

		add_candidates(&all, input, &scale, budget_load);
		cap = scale.finer_cap < cap ? scale.finer_cap : NO_CAP;
		weight_scale_destroy(&scale);
	}
	return all;
}

static void
improve_and_offer(Chooser *chooser, int count)
{
	int *members = chooser->members;
	SetList pieces = sparsest_pieces(&chooser->mqi, members, count);
	int nleft = 0;

	for (int i = 0; i < pieces.count; i++)
		offer(chooser, set_members(&pieces, i), pieces.sets[i].size, true);
	for (size_t i = 0; i < pieces.nmembers; i++)
		chooser->marked[pieces.members[i]] = true;
	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		if (chooser->marked[members[i]])
			chooser->marked[members[i]] = false;
		else
			members[nleft++] = members[i];
	}
	if (nleft <= chooser->credit)
	{
		chooser->credit -= nleft;
		offer(chooser, members, nleft, false);
	}
	set_list_free(&pieces);
}

static void
accept(Chooser *chooser, int count, SetNumbers numbers)
{
	if (!may_be_pocket(chooser->input, &chooser->total, &numbers.measure, chooser->members, count))
		return;
	memcpy(valued_sets_append(&chooser->pockets, count, numbers), chooser->members,
	       count * sizeof(int));
	for (int i = 0; i < count; i++)
		chooser->taken[chooser->members[i]] = true;
}

static void
choose(Chooser *chooser)
{
	for (int done = 0; chooser->queue.count > 0; done++)
	{
		int index = gain_queue_pop(&chooser->queue, &(Effort){0}).vertex;
		Set set = chooser->sets.list.sets[index];
		const int *members = set_members(&chooser->sets.list, index);
		int count = 0;

		host_progress("sieving", (double) done / chooser->sets.list.count, NULL);
		host_tick(set.size);
		for (int i = 0; i < set.size; i++)
			if (!chooser->taken[members[i]])
				chooser->members[count++] = members[i];
		if (count == set.size && set.value.whole == 1)
			accept(chooser, count, chooser->sets.numbers[index]);
		else if (count == set.size)
			improve_and_offer(chooser, count);
		else if (count * (int64_t) LEAST_REQUEUED > set.size)
			offer(chooser, chooser->members, count, false);
	}
}

ValuedSets
find_pockets(const PocketsInput *input)
{
	int n = input->rules->nelements;
	Chooser chooser = {input, .total = decimal_list_sum(input->amounts, NULL, n),
	                   .credit = 2 * (int64_t) n + 10000};
	Wide *units = NULL;

	if (n < 2 || chooser.total.mantissa == 0)
		return chooser.pockets;

	SetList candidates = gather_candidates(input, limit_to_half(input, &chooser.total, &units));

	chooser.mqi = mqi_create(input->edges, input->amounts);
	chooser.taken = NEW_ZEROED(bool, n);
	chooser.marked = NEW_ZEROED(bool, n);
	chooser.members = NEW_ARRAY(int, n);
	for (int i = 0; i < candidates.count; i++)
		offer(&chooser, set_members(&candidates, i), candidates.sets[i].size, false);
	set_list_free(&candidates);
	offer_islands(&chooser);
	choose(&chooser);
	mqi_destroy(&chooser.mqi);
	valued_sets_free(&chooser.sets);
	host_free(chooser.queue.entries);
	host_free(chooser.taken);
	host_free(chooser.marked);
	host_free(chooser.members);
	host_free(units);
	return chooser.pockets;
}
