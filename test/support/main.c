/* Runs the test named on the command line, or with no argument lists the names. */
#include <stdio.h>
#include <stdlib.h>

#include "support/harness.h"

int
main(int argc, char **argv)
{
	const Test *const suites[] = {
		number_tests,   cut_tests,        true_cut_tests,  flow_tests,      growth_tests,
		connect_tests,  tree_tests,       partition_tests, quality_tests,   engine_tests,
		sketch_tests,   store_tests,      thin_tests,      objective_tests, oracle_tests,
		calls_tests,    bottleneck_tests, spread_tests,    moves_tests,     fault_tests,
		corridor_tests, team_tests};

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
