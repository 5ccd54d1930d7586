/* What lets processes share a search: the board, and a request in a parcel. */
#include <stdlib.h>
#include <sys/mman.h>

#include "heuristic/split/search/board.h"
#include "heuristic/split/search/split.h"
#include "support/samples.h"

#define MOST_PROCESSES 12

/* A report holds its unit's number, and how many units it has heard of without a gap. */
typedef struct Report
{
	int unit;
	int nknown;
} Report;

static int
known_from(Board *board, int end)
{
	int nknown = 0;

	for (int unit = first_to_cover(end); unit < end; unit++)
	{
		const Report *report = board_report(board, unit);

		CHECK(report->unit == unit);
		nknown = GREATER(nknown, report->nknown);
	}
	CHECK(nknown >= first_to_cover(end));
	return end;
}

/* Each reads its parents as late as it can, and some give up. */
static void
a_unit_finds_its_parents_in_any_order_of_events(void)
{
	for (int number = 0; number < 300; number++)
	{
		start_case(number);

		int nunits = 1 + roll(150);
		int last = roll(2) ? nunits - 1 : roll(nunits);
		int nprocesses = 1 + roll(MOST_PROCESSES);
		int *held = filled_array(nprocesses, NO_UNIT);
		Board header = board_create(nunits, sizeof(Report));
		Board *board = host_zeroed(board_size(&header), 1);

		*board = header;
		for (int step = 0; !board_is_done(board); step++)
		{
			int *unit = &held[roll(1 + roll(nprocesses))];

			CHECK(step < 1000000);
			if (*unit == NO_UNIT)
			{
				*unit = board_take(board);
				continue;
			}
			if (roll(10) == 0)
				board_give_back(board, *unit);
			else
			{
				*(Report *) board_report(board, *unit) =
					(Report){*unit, known_from(board, parents_end(*unit))};
				board_post(board, *unit, *unit >= last);
			}
			*unit = NO_UNIT;
		}
		CHECK(board->ndone == last + 1 && known_from(board, board->ndone) == last + 1);
	}
}

static const SplitRequest *
random_request(int number)
{
	start_case(number);

	int n = 22 + roll(20);
	Weighted edges = with_true_weights(random_graph(n), (Reach) roll(NREACHES));
	Weighted *kept = host_copy(&edges, 1, sizeof(edges));
	Rules rules = rules_for_parts(
		condition_join(CONDITION_OR, condition_size(1), random_builtin_terms(&kept->network)), n,
		0);
	SplitRequest request = {
		whole(kept), identity_array(n), host_copy(&rules, 1, sizeof(rules)), INT_MAX, false, 2};

	return host_copy(&request, 1, sizeof(request));
}

/* The original is freed first, which the sanitizers watch, and the parcel cannot be written to. */
static void
a_request_in_a_parcel_gets_the_same_split(void)
{
	for (int number = 0; number < 60; number++)
	{
		const SplitRequest *request = random_request(number);
		size_t labels = request->rules->nelements * sizeof(int);
		int *expected = memcpy(malloc(labels), find_split(request, NULL).part, labels);
		Parcel parcel = parcel_start_packing(NULL);

		carry_request(&parcel, request);
		CHECK(!parcel.is_refused);

		size_t size = parcel.size;
		void *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

		parcel = parcel_start_packing(bytes);
		carry_request(&parcel, request);
		CHECK(parcel.size == size && mprotect(bytes, size, PROT_READ) == 0);
		release_all();
		parcel = parcel_start_unpacking(bytes);
		CHECK(memcmp(find_split(carry_request(&parcel, NULL), NULL).part, expected, labels) == 0);
		munmap(bytes, size);
		free(expected);
	}
}

const Test team_tests[] = {
	{"a_unit_finds_its_parents_in_any_order_of_events",
     a_unit_finds_its_parents_in_any_order_of_events},
	{"a_request_in_a_parcel_gets_the_same_split", a_request_in_a_parcel_gets_the_same_split},
	{NULL, NULL},
};
