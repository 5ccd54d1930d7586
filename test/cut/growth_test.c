/* Ordinary kinds of input: the same answers as the reference engine, in work near their size. */
#include <stdio.h>

#include "support/kinds.h"
#include "support/samples.h"

static void
kinds_match_the_reference(void)
{
	char name[KIND_NAME_SIZE];

	for (int number = 0; number < NKINDS; number++)
	{
		if (!kind_name(number, name))
			continue;

		Kind kind = kind_create(number, 250 + number % 7 * 30);

		/* Small enough to matter at this size. */
		if (kind.family->max_size < kind.network.nvertices - 1)
			kind.family->max_size = 2 + roll(9);

		SetList expected = kind_solve(&kind, ENGINE_REFERENCE);

		for (Engine engine = ENGINE_AUTO; engine <= ENGINE_FLOWS; engine++)
		{
			SetList found = engine != ENGINE_REFERENCE ? kind_solve(&kind, engine) : expected;

			check_same_sets(&found, &expected);
		}
	}
}

const Test growth_tests[] = {
	{"kinds_match_the_reference", kinds_match_the_reference},
	{NULL, NULL},
};
