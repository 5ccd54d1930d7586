/*
 * Hunts for slow inputs: solves each kind, and ranks them by ticks per edge.
 *
 *   hunt EDGES [TEXT]...
 *
 * It takes the kinds that have each TEXT in their name. HUNT_SEED draws other inputs of those
 * kinds.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "support/kinds.h"

#define MOST_TICKS 2500

typedef struct Finding
{
	char name[KIND_NAME_SIZE];
	double ticks;
	double nanoseconds;
	int64_t rounds;
} Finding;

static int
slowest_first(const void *left, const void *right)
{
	double difference = ((const Finding *) right)->ticks - ((const Finding *) left)->ticks;

	return (difference > 0) - (difference < 0);
}

int
main(int argc, char **argv)
{
	static Finding findings[NKINDS];
	const char *seed = getenv("HUNT_SEED");
	int count = 0;

	if (argc < 2)
		return EXIT_FAILURE;
	kind_seed = seed != NULL ? (int) strtol(seed, NULL, 10) : 0;
	for (int number = 0; number < NKINDS; number++)
	{
		Finding *finding = &findings[count];
		bool wanted = kind_name(number, finding->name);

		for (int i = 2; i < argc; i++)
			wanted &= strstr(finding->name, argv[i]) != NULL;
		if (!wanted)
			continue;

		Kind kind = kind_create(number, (int) strtol(argv[1], NULL, 10));
		clock_t start = clock();

		finding->ticks = kind_work(&kind, MOST_TICKS);
		finding->nanoseconds = 1e9 * (double) (clock() - start) / CLOCKS_PER_SEC * finding->ticks /
		                       (double) host_counters.work;
		finding->rounds = host_counters.rounds;
		count++;
	}
	qsort(findings, count, sizeof(Finding), slowest_first);
	puts("| Kind | Ticks an edge | Nanoseconds an edge | Rounds |\n|---|--:|--:|--:|");
	for (const Finding *finding = findings; finding < findings + count; finding++)
		printf("| %s | %s%.0f | %.0f | %lld |\n", finding->name,
		       finding->ticks > MOST_TICKS ? ">" : "", finding->ticks, finding->nanoseconds,
		       (long long) finding->rounds);
	return EXIT_SUCCESS;
}
