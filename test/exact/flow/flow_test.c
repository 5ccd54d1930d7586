/* The answers of flows against exhaustive search, and against each other on larger inputs. */
#include "base/container/union_find.h"
#include "exact/flow/answers.h"
#include "support/samples.h"

#define FEW 8

typedef struct Sample
{
	int n;
	Weighted edges;
	const Decimal *cuts;
	Mask members;
	Mask others;
} Sample;

static Sample
start_sample(int number)
{
	start_case(number);

	Sample sample = {1 + roll(FEW)};

	sample.edges = with_true_weights(roll(3) ? random_graph(sample.n) : random_hypergraph(sample.n),
	                                 number % NREACHES);
	sample.cuts = true_cut_table(&sample.edges);
	for (int i = roll(3); i > 0; i--)
		sample.members |= 1u << roll(sample.n);
	for (int i = roll(3); i > 0; i--)
		sample.others |= 1u << roll(sample.n) & ~sample.members;
	return sample;
}

static Chosen
chosen_of(Mask mask)
{
	int *vertices = NEW_ARRAY(int, FEW);

	return (Chosen){vertices, mask_members(mask, vertices)};
}

/* Of cuts * price.budget + totals * price.value. A subset has a lower mask, so it wins ties. */
static Mask
smallest_minimizer(const Sample *sample, const Decimal *totals, Price price, Decimal *least)
{
	Mask best = sample->members;

	for (Mask mask = sample->members; mask < 1u << sample->n; mask++)
	{
		Decimal cut = decimal_multiply(&sample->cuts[mask], &price.budget);
		Decimal cost = decimal_multiply(&totals[mask], &price.value);
		Decimal value = decimal_add(&cut, &cost);

		if ((mask & sample->members) == sample->members && (mask & sample->others) == 0 &&
		    (mask == sample->members || decimals_compare(&value, least) < 0))
		{
			best = mask;
			*least = value;
		}
	}
	return best;
}

static void
separations_match_exhaustive_search(void)
{
	int ngrown = 0;

	for (int number = 0; number < some_of(9000); number++)
	{
		Sample sample = start_sample(number);
		bool has_costs = roll(2);
		DecimalList costs = random_decimals(sample.n, -12, 12, roll(1 + number % NREACHES));
		Decimal least;
		Mask best =
			smallest_minimizer(&sample, total_table(&costs), (Price){{has_costs}, {1}}, &least);
		ValuedSets found =
			flow_separate(&(FlowInput){&sample.edges, roll(2), has_costs ? &costs : NULL},
		                  chosen_of(sample.members), chosen_of(sample.others));

		CHECK(found.list.count == (best != 0));
		CHECK(best == 0 || (mask_of_set(&found.list, 0) == best &&
		                    decimals_compare(&found.numbers[0].value, &least) == 0));
		ngrown += best != sample.members;
	}
	CHECK(ngrown > some_of(3000));
}

/* A set is connected when no split of it leaves the two cuts adding up to its own. */
static bool
is_connected(const Sample *sample, Mask mask)
{
	for (Mask part = (mask - 1) & mask; part != 0; part = (part - 1) & mask)
	{
		Decimal both = decimal_add(&sample->cuts[part], &sample->cuts[mask & ~part]);

		if (decimals_compare(&both, &sample->cuts[mask]) == 0)
			return false;
	}
	return true;
}

static void
shortfalls_match_exhaustive_search(void)
{
	int nsplit = 0;

	for (int number = 0; number < some_of(6000); number++)
	{
		Sample sample = start_sample(number);
		DecimalList demands = random_decimals(sample.n, -40, 40, roll(1 + number % NREACHES));
		const Decimal *totals = total_table(&demands);
		ValuedSets found = flow_shortfalls(&sample.edges, &demands);
		Decimal least;

		sample.members = sample.others = 0;

		Mask rest = smallest_minimizer(&sample, totals, (Price){{-1}, {1}}, &least);

		for (int set = 0; set < found.list.count; set++)
		{
			Mask mask = mask_of_set(&found.list, set);
			Decimal shortfall = decimal_subtract(&totals[mask], &sample.cuts[mask]);

			CHECK((mask & ~rest) == 0 && is_connected(&sample, mask) && shortfall.mantissa > 0);
			CHECK(decimals_compare(&found.numbers[set].value, &sample.cuts[mask]) == 0);
			CHECK(decimals_compare(&found.numbers[set].measure, &shortfall) == 0);
			least = decimal_add(&least, &shortfall);
			rest &= ~mask;
		}
		CHECK(rest == 0 && least.mantissa == 0);
		nsplit += found.list.count > 1;
	}
	CHECK(nsplit > some_of(300));
}

/* From the price 0 up: each next set is the answer at the least price where a smaller one ties. */
static int
exhaustive_chain(const Sample *sample, const Decimal *totals, Mask *chain)
{
	Decimal least;
	int count = 0;

	for (Price price = NO_PRICE; price.budget.mantissa != 0;)
	{
		Mask set = chain[count++] = smallest_minimizer(sample, totals, price, &least);

		price.budget = (Decimal){0};
		for (Mask mask = sample->members; mask < set; mask++)
		{
			Price tie = {decimal_subtract(&sample->cuts[mask], &sample->cuts[set]),
			             decimal_subtract(&totals[set], &totals[mask])};
			Decimal left = decimal_multiply(&tie.value, &price.budget);
			Decimal right = decimal_multiply(&price.value, &tie.budget);

			if ((mask & ~set) == 0 && (mask & sample->members) == sample->members &&
			    tie.budget.mantissa > 0 &&
			    (price.budget.mantissa == 0 || decimals_compare(&left, &right) < 0))
				price = tie;
		}
	}
	return count;
}

static void
chains_match_exhaustive_search(void)
{
	int nlong = 0;

	for (int number = 0; number < some_of(9000); number++)
	{
		Sample sample = start_sample(number);
		bool counting = roll(2);
		DecimalList amounts = counting ? (DecimalList){sample.n, 0, NEW_ARRAY(int64_t, FEW)}
		                               : random_decimals(sample.n, 0, 4, roll(NREACHES));
		bool *feasible;
		Family *family = random_small_family(sample.n, roll(2), &feasible);
		Mask chain[FEW + 1];

		sample.members |= 1u << roll(sample.n);
		sample.others = 0;
		for (int v = 0; v < sample.n; v++)
		{
			sample.others |= (Mask) !feasible[1u << v] << v & ~sample.members;
			if (counting)
				amounts.mantissas[v] = 1;
		}

		const Decimal *totals = total_table(&amounts);
		int count = exhaustive_chain(&sample, totals, chain);
		ValuedSets found = flow_around(
			&(FlowInput){&sample.edges, roll(2), NULL, counting ? &(DecimalList){0} : &amounts},
			chosen_of(sample.members), family);
		int row = 0;

		for (; row < count && feasible[chain[count - 1 - row]]; row++)
		{
			Mask mask = chain[count - 1 - row];

			CHECK(row < found.list.count && mask_of_set(&found.list, row) == mask);
			CHECK(decimals_compare(&found.numbers[row].value, &sample.cuts[mask]) == 0);
			CHECK(decimals_compare(&found.numbers[row].measure, &totals[mask]) == 0);
		}
		CHECK(row == found.list.count);
		nlong += row > 2;
	}
	CHECK(nlong > some_of(100));
}

/* Augmenting paths on a matrix; returns the value, and marks what the source still reaches. */
static Weight
plain_flow(Weight *spare, int n, int source, int sink, int *parent)
{
	int *queue = NEW_ARRAY(int, n);

	for (Weight total = 0;;)
	{
		Weight amount = WEIGHT_LIMIT;

		memset(parent, -1, n * sizeof(int));
		parent[source] = queue[0] = source;
		for (int at = 0, count = 1; at < count; at++)
			for (int v = 0; v < n; v++)
				if (parent[v] < 0 && spare[queue[at] * n + v] > 0)
					parent[queue[count++] = v] = queue[at];
		if (parent[sink] < 0)
			return total;
		for (int v = sink; v != source; v = parent[v])
			amount = LESSER(amount, spare[parent[v] * n + v]);
		for (int v = sink; v != source; v = parent[v])
		{
			spare[parent[v] * n + v] -= amount;
			spare[v * n + parent[v]] += amount;
		}
		total += amount;
	}
}

/* Gaps, early ends of searches and later waves need more nodes than exhaustive search allows. */
static void
separations_match_augmenting_paths(void)
{
	for (int number = 0; number < 250; number++)
	{
		start_case(number);

		int n = 20 + roll(130);
		int size = n + 2;
		Weighted edges = {random_graph(n)};
		Weight *spare = NEW_ZEROED(Weight, (size_t) size * size);
		int *parent = NEW_ARRAY(int, size);
		DecimalList costs = {0};
		Weight offset = 0;

		for (int pin = 0; pin < 2 * edges.network.nedges; pin++)
		{
			const int *pins = edges.network.pins;

			spare[LESSER(pins[pin], n) * size + LESSER(pins[pin ^ 1], n)] +=
				edges.network.weights[pin / 2];
			if (pin % 2 == 0)
				decimal_list_append(&edges.weights, &(Decimal){edges.network.weights[pin / 2]});
		}
		for (int v = 0, rarity = 1 + roll(20); v < n; v++)
		{
			Weight cost = roll(rarity) == 0 ? roll(20 * rarity) - 10 * rarity : 0;

			decimal_list_append(&costs, &(Decimal){cost});
			spare[cost > 0 ? v * size + n : (n + 1) * size + v] += GREATER(cost, -cost);
			offset += LESSER(cost, 0);
		}

		Decimal value = {offset + plain_flow(spare, size, n + 1, n, parent)};
		ValuedSets found =
			flow_separate(&(FlowInput){&edges, false, &costs}, (Chosen){0}, (Chosen){0});
		size_t nreached = 0;

		for (int v = 0; v < n; v++)
			nreached += parent[v] >= 0;
		CHECK(found.list.nmembers == nreached);
		CHECK(nreached == 0 || decimals_compare(&found.numbers[0].value, &value) == 0);
		for (size_t i = 0; i < nreached; i++)
			CHECK(parent[found.list.members[i]] >= 0);
	}
}

/* Each link in turn is a new bottleneck, which leaves an excess trapped behind it. */
static void
thin_graphs_take_linear_work(void)
{
	for (int shape = 0; shape < 4; shape++)
	{
		start_case(shape);

		int n = 40000;
		int middle = n / 2;
		bool ring = shape % 2;
		Weighted edges = {empty_network(n, 2 * n, false)};

		for (int v = 0; v < n - 1 + ring; v++)
		{
			int64_t distance = GREATER(v - middle, middle - v);

			network_add_edge(&edges.network, v, (v + 1) % n, 0);
			decimal_list_append(
				&edges.weights,
				&(Decimal){1 + (shape < 2 ? distance : (middle - distance) * (middle - distance))});
		}
		host_counters = (HostCounters){0};

		Chosen members = {&middle, 1};
		ValuedSets one = flow_separate(&(FlowInput){&edges}, members, (Chosen){&(int){0}, 1});

		CHECK(one.list.count == 1 && host_counters.work < 100 * (int64_t) n);

		ValuedSets chain = flow_around(&(FlowInput){&edges, false, NULL, &(DecimalList){0}},
		                               members, family_create(n, NULL, false));

		CHECK((chain.list.count > n / 4) == (shape >= 2) && host_counters.work < 600 * (int64_t) n);
	}
}

/* Surplus must travel far, past many small demands, so the forest must fire. */
static void
scattered_demands_on_a_path_take_linear_work(void)
{
	start_case(0);

	int n = 200000;
	Weighted edges = {empty_network(n, 2 * n, false)};
	DecimalList demands = {0};
	int64_t total = 0;

	for (int v = 0; v < n; v++)
	{
		int demand = v < n - 1 ? roll(2001) - 1000 : (int) (1 - total);

		total += demand;
		decimal_list_append(&demands, &(Decimal){demand});
		if (v > 0)
		{
			network_add_edge(&edges.network, v - 1, v, 0);
			decimal_list_append(&edges.weights, &(Decimal){100000000});
		}
	}
	host_counters = (HostCounters){0};

	ValuedSets found = flow_shortfalls(&edges, &demands);

	CHECK(found.list.count == 1 && found.numbers[0].measure.mantissa == 1);
	CHECK(host_counters.rounds < 32);
}

/* Excess that steps aside must not wait a wave, and a gap must not be counted at each relabel. */
static void
bands_take_linear_work(void)
{
	for (int number = 0; number < 4; number++)
	{
		start_case(number);

		int n = number < 2 ? 10000 : 100000;
		bool rising = number % 2;
		Wide plenty = WEIGHT_LIMIT / 4;
		Weighted edges = {empty_network(n + 3, 6 * n, false)};
		DecimalList demands = {0};

		for (int edge = 0; edge < 3 * n; edge++)
		{
			network_add_edge(&edges.network, edge / 3, edge / 3 + 1 + edge % 3, 0);
			decimal_list_append(&edges.weights,
			                    &(Decimal){1 + (rising ? edge / 3000 : roll(1 << 30))});
		}
		for (int v = 0; v < n + 3; v++)
			decimal_list_append(&demands, &(Decimal){v == n   ? plenty
			                                         : rising ? -3
			                                         : v == 0 ? -plenty
			                                                  : 0});
		host_counters = (HostCounters){0};
		CHECK(flow_shortfalls(&edges, &demands).list.count == 1);
		CHECK(host_counters.work < 200 * (int64_t) n);
	}
}

const Test flow_tests[] = {
	{"separations_match_exhaustive_search", separations_match_exhaustive_search},
	{"shortfalls_match_exhaustive_search", shortfalls_match_exhaustive_search},
	{"chains_match_exhaustive_search", chains_match_exhaustive_search},
	{"separations_match_augmenting_paths", separations_match_augmenting_paths},
	{"thin_graphs_take_linear_work", thin_graphs_take_linear_work},
	{"scattered_demands_on_a_path_take_linear_work", scattered_demands_on_a_path_take_linear_work},
	{"bands_take_linear_work", bands_take_linear_work},
	{NULL, NULL},
};
