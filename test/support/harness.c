/* The case in hand, and failed checks. */
#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>

int current_case;
uint64_t test_seed;
int64_t extra_ticks;

void
start_case(int number)
{
	release_all();
	current_case = number;
	test_seed = random_mix(number);
}

int
some_of(int count)
{
	return getenv("SSFM_ALL_CASES") != NULL ? count : (count + 4) / 5;
}

void
check_failed(const char *condition, const char *file, int line)
{
	fprintf(stderr, "%s:%d: case %d: failed: %s\n", file, line, current_case, condition);
	abort();
}
