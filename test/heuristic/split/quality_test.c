/* Inputs of a few thousand vertices with planted answers, which a weaker search would miss. */
#include <stdio.h>

#include "base/container/union_find.h"
#include "heuristic/pocket/pockets.h"
#include "heuristic/split/search/split.h"
#include "support/samples.h"

#define NVERTICES 4096

typedef struct Planted
{
	Weighted edges;
	int *name; /* by place in the design: the vertex, so that the numbering tells nothing */
	int *part; /* by vertex */
} Planted;

static Planted
start_planted(int number, bool hypergraph)
{
	start_case(number);

	Planted planted = {{empty_network(NVERTICES, 20 * NVERTICES, hypergraph)},
	                   identity_array(NVERTICES),
	                   NEW_ARRAY(int, NVERTICES)};

	planted.edges.network.weights = NULL;
	random_shuffle(&test_seed, planted.name, NVERTICES);
	return planted;
}

static void
link_places(Planted *planted, int a, int b)
{
	if (a != b)
		network_add_edge(&planted->edges.network, planted->name[a], planted->name[b], 1);
}

/* A square grid, cut into squares. */
static Planted
planted_grid(int number, int squares_a_side)
{
	const int side = 64;
	Planted planted = start_planted(number, false);

	for (int at = 0; at < NVERTICES; at++)
	{
		int row = at / side;
		int column = at % side;

		planted.part[planted.name[at]] =
			row * squares_a_side / side * squares_a_side + column * squares_a_side / side;
		link_places(&planted, at, column + 1 < side ? at + 1 : at);
		link_places(&planted, at, row + 1 < side ? at + side : at);
	}
	return planted;
}

/* Random blocks, from which one edge in `stray` leads anywhere. A hyperedge has three pins. */
static Planted
planted_blocks(int number, int nblocks, int stray, bool hypergraph)
{
	Planted planted = start_planted(number, hypergraph);
	Network *network = &planted.edges.network;
	int size = NVERTICES / nblocks;

	for (int i = 0; i < (hypergraph ? 3 : 5) * NVERTICES; i++)
	{
		int at = i % NVERTICES;
		int first = at / size * size;
		int other = roll(stray) == 0 ? roll(NVERTICES) : first + roll(size);
		int third = first + roll(size);

		planted.part[planted.name[at]] = at / size;
		if (!hypergraph)
			link_places(&planted, at, other);
		else if (at != other && at != third && other != third)
		{
			int pins[] = {planted.name[at], planted.name[other], planted.name[third]};

			memcpy(network->pins + network->first_pin[network->nedges], pins, sizeof(pins));
			network->nedges++;
			network->first_pin[network->nedges] = 3 * network->nedges;
		}
	}
	return planted;
}

static double
planted_value(const Planted *planted, int nparts)
{
	SetList parts = sets_by_label(planted->part, NVERTICES, nparts);
	Boundary boundary = boundary_create(&planted->edges.network);
	double total = 0;

	for (int i = 0; i < nparts; i++)
		total += boundary_find(&boundary, set_members(&parts, i), parts.sets[i].size);
	return total;
}

static ValuedSets
split_evenly(Planted *planted, int nparts, Room room)
{
	Rules rules = rules_create(condition_size(NVERTICES / nparts * 103 / 100), NVERTICES);

	return split_into_sets(&(SplitRequest){whole(&planted->edges), identity_array(NVERTICES),
	                                       &rules, nparts, true, 1, .room = room});
}

static double
over_planted(Planted planted, int nparts, Room room)
{
	ValuedSets parts = split_evenly(&planted, nparts, room);
	double total = 0;

	for (int i = 0; i < parts.list.count; i++)
		total += (double) parts.numbers[i].value.mantissa;
	total /= planted_value(&planted, nparts);
	printf("case %d: %.3f of the planted value\n", current_case, total);
	return total;
}

static void
splits_of_grids_are_near_the_planted(void)
{
	double total = 0;

	for (int number = 0; number < 6; number++)
	{
		int side = 2 << (number % 3);

		total += over_planted(planted_grid(number, side), side * side, (Room){0});
	}
	CHECK(total / 6 < 1.07);
}

static void
splits_find_planted_blocks(void)
{
	for (int number = 0; number < 6; number++)
	{
		int nparts = (int[]){2, 8, 32}[number % 3];

		CHECK(over_planted(planted_blocks(number, nparts, 4, number >= 3), nparts, (Room){0}) <
		      1.03);
	}
}

/* The room is about a tenth of what the graphs would take. */
static void
stored_splits_are_as_good(void)
{
	double total = 0;

	for (int number = 0; number < 4; number++)
	{
		Room room = {number < 2 ? 200000 : 300000, number % 2};
		int64_t nfiles = files_created;

		total += over_planted(planted_grid(number, 4), 16, room);
		CHECK(over_planted(planted_blocks(number, 8, 4, false), 8, room) < 1.03);
		CHECK(files_open == 0 && (files_created == nfiles) == room.packs_in_memory);
	}
	CHECK(total / 4 < 1.12);
}

static void
pockets_find_planted_blocks(void)
{
	const int nblocks = 64;

	for (int number = 0; number < 2; number++)
	{
		Planted planted = planted_blocks(number, nblocks, 8, number == 1);
		double ratio = planted_value(&planted, nblocks) / NVERTICES;
		Rules rules = rules_create(condition_size(100), NVERTICES);
		ValuedSets found = find_pockets(
			&(PocketsInput){&planted.edges, identity_array(NVERTICES), &rules, &(DecimalList){0}});
		double total = 0;

		CHECK(found.list.count >= nblocks * 9 / 10);
		for (int i = 0; i < found.list.count; i++)
			total += decimal_ratio(&found.numbers[i].value, &found.numbers[i].measure);
		CHECK(total / found.list.count < 1.05 * ratio);
	}
}

static void
polling_changes_no_split(void)
{
	uint64_t digests[2] = {0};

	for (int run = 0; run < 2; run++)
	{
		Planted planted = planted_grid(0, 4);

		extra_ticks = run * (int64_t) 100000;

		ValuedSets parts = split_evenly(&planted, 16, (Room){0});

		for (int i = 0; i < NVERTICES; i++)
			digests[run] = random_mix(digests[run] + parts.list.members[i]);
	}
	extra_ticks = 0;
	CHECK(digests[0] == digests[1]);
}

const Test quality_tests[] = {
	{"splits_of_grids_are_near_the_planted", splits_of_grids_are_near_the_planted},
	{"splits_find_planted_blocks", splits_find_planted_blocks},
	{"stored_splits_are_as_good", stored_splits_are_as_good},
	{"pockets_find_planted_blocks", pockets_find_planted_blocks},
	{"polling_changes_no_split", polling_changes_no_split},
	{NULL, NULL},
};
