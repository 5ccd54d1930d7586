/* Runs the test named on the command line, or with no argument lists the names. */
#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>

int current_case;
uint64_t test_seed;

void
start_case(int number)
{
	release_all();
	current_case = number;
	test_seed = random_mix(number);
}

void
check_failed(const char *condition, const char *file, int line)
{
	fprintf(stderr, "%s:%d: case %d: failed: %s\n", file, line, current_case, condition);
	abort();
}

int
main(int argc, char **argv)
{
	const Test *const suites[] = {number_tests,    cut_tests,    true_cut_tests,  flow_tests,
	                              partition_tests, sketch_tests, objective_tests, fault_tests};

	for (size_t i = 0; i < sizeof(suites) / sizeof(suites[0]); i++)
		for (const Test *test = suites[i]; test->name != NULL; test++)
		{
			if (argc == 1)
				puts(test->name);
			else if (strcmp(argv[1], test->name) == 0)
			{
				test->run();
				release_all();
				return EXIT_SUCCESS;
			}
		}
	return argc == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
