/*
 * FindOptimal and FindMinimals, from Goemans and Soto, "Symmetric Submodular
 * Function Minimization Under Hereditary Family Constraints" (arXiv 1007.2140).
 *
 * Each step finds one pendant pair and contracts it, so there are O(n) steps.
 * Invariant: block 0 holds every loop of the contracted family (the paper's s),
 * and every other block is feasible. docs/algorithms.md lists where this departs
 * from the paper's text.
 */
#include "base/host.h"
#include "exact/paper/objective.h"

#define LOOPS 0

typedef struct Contraction
{
	Objective *objective;
	Family *family;
	int nblocks; /* block LOOPS included, empty or not */
	int nloops;  /* elements in block LOOPS */
	int *block_of;
	VertexGroup *groups; /* by block, as is `values`; neither is kept for block LOOPS */
	Value *values;
	int *scratch;
} Contraction;

static void
evaluate(Contraction *system, int block)
{
	group_members(system->family, &system->groups[block], system->scratch);
	system->values[block] =
		objective_value(system->objective, system->scratch, system->groups[block].size);
}

static void
relabel(Contraction *system, const VertexGroup *group, int block)
{
	group_members(system->family, group, system->scratch);
	for (int i = 0; i < group->size; i++)
		system->block_of[system->scratch[i]] = block;
}

/* Starts with the loops, and the `nspent` elements of `spent`, contracted into one. */
static Contraction
start_contraction(Objective *objective, Family *family, const int *spent, int nspent)
{
	int n = objective->nelements;
	Contraction system = {.objective = objective,
	                      .family = family,
	                      .nblocks = 1,
	                      .block_of = NEW_ZEROED(int, n),
	                      .groups = NEW_ZEROED(VertexGroup, n + 1),
	                      .values = NEW_ZEROED(Value, n + 1),
	                      .scratch = NEW_ARRAY(int, n)};
	int *open = NEW_ARRAY(int, family->nelements);
	int nopen = complement_of(spent, nspent, family->nelements, open);

	for (int i = 0; i < nopen; i++)
	{
		VertexGroup group = group_of(open[i]);

		host_tick(1);
		if (!family_admits(family, &group))
			continue;
		system.block_of[open[i]] = system.nblocks;
		system.groups[system.nblocks] = group;
		evaluate(&system, system.nblocks++);
	}
	system.nloops = n - (system.nblocks - 1);
	host_free(open);
	return system;
}

static void
end_contraction(Contraction *system)
{
	for (int block = 1; block < system->nblocks; block++)
		group_forget(system->family, &system->groups[block]);
	host_free(system->block_of);
	host_free(system->groups);
	host_free(system->values);
	host_free(system->scratch);
}

/* Fills an emptied block's place with the last block. */
static void
close_gap(Contraction *system, int block)
{
	int last = --system->nblocks;

	if (block == last)
		return;
	system->groups[block] = system->groups[last];
	system->values[block] = system->values[last];
	relabel(system, &system->groups[block], block);
}

static void
make_loop(Contraction *system, int block)
{
	system->nloops += system->groups[block].size;
	relabel(system, &system->groups[block], LOOPS);
	group_forget(system->family, &system->groups[block]);
	close_gap(system, block);
}

/* Starting the order at the loops keeps them out of the pair. */
static PendantPair
find_pair(const Contraction *system)
{
	int skipped = system->nloops == 0;
	int n = system->objective->nelements;

	host_counters.rounds++;
	host_tick(n);
	for (int element = 0; element < n; element++)
		system->scratch[element] = system->block_of[element] - skipped;

	Blocks blocks = {.count = system->nblocks - skipped, .block_of = system->scratch};

	blocks.members = buckets_by_label(blocks.block_of, n, blocks.count);

	PendantPair pair =
		system->objective->pendant_pair(system->objective, &blocks, system->values + skipped);

	buckets_free(&blocks.members);
	return (PendantPair){pair.previous + skipped, pair.last + skipped};
}

/* Returns the merged block, or LOOPS if it is infeasible and has joined them. */
static int
contract_pair(Contraction *system, PendantPair pair)
{
	int kept = LESSER(pair.previous, pair.last);
	int emptied = GREATER(pair.previous, pair.last);

	relabel(system, &system->groups[emptied], kept);
	group_merge(system->family, &system->groups[kept], &system->groups[emptied]);
	close_gap(system, emptied);
	if (!family_admits(system->family, &system->groups[kept]))
	{
		make_loop(system, kept);
		return LOOPS;
	}
	evaluate(system, kept);
	return kept;
}

static void
report(const Contraction *system, int block, SetList *answers)
{
	const VertexGroup *group = &system->groups[block];

	group_members(system->family, group,
	              set_list_append(answers, group->size, system->values[block]));
}

/* Of equal candidates the first is kept, because that one is minimal. */
static void
consider(const Contraction *system, int block, SetList *best)
{
	if (best->count > 0 &&
	    objective_compare(system->objective, system->values[block], best->sets[0].value) >= 0)
		return;
	set_list_free(best);
	report(system, block, best);
}

static void
report_progress(const Contraction *system, const char *phase, const SetList *best)
{
	host_progress(phase, 1 - (double) (system->nblocks - 1) / system->objective->nelements,
	              &best->sets[0].value);
}

static SetList
find_optimal(Objective *objective, Family *family)
{
	Contraction system = start_contraction(objective, family, NULL, 0);
	SetList best = {0};

	while (system.nblocks > 2)
	{
		PendantPair pair = find_pair(&system);

		consider(&system, pair.last, &best);
		contract_pair(&system, pair);
		report_progress(&system, "solving", &best);
	}
	if (system.nblocks == 2)
		consider(&system, 1, &best);
	end_contraction(&system);
	return best;
}

static void
take_if_optimal(Contraction *system, int block, SetList *answers)
{
	if (block == LOOPS ||
	    objective_compare(system->objective, system->values[block], answers->sets[0].value) > 0)
		return;
	report(system, block, answers);
	make_loop(system, block);
}

/* `answers` holds one minimal minimizer, and gains all the others. */
static void
find_minimals(Objective *objective, Family *family, SetList *answers)
{
	Contraction system =
		start_contraction(objective, family, set_members(answers, 0), answers->sets[0].size);

	for (int block = system.nblocks - 1; block > LOOPS; block--)
		take_if_optimal(&system, block, answers);
	while (system.nblocks > 2)
	{
		take_if_optimal(&system, contract_pair(&system, find_pair(&system)), answers);
		report_progress(&system, "listing", answers);
	}
	end_contraction(&system);
}

SetList
reference_minimize(Objective *objective, Family *family, bool only_one)
{
	SetList answers = find_optimal(objective, family);

	if (answers.count > 0 && !only_one)
		find_minimals(objective, family, &answers);
	return answers;
}
