/* `bench/run ablation` leaves a refiner out by its name. */
#include "heuristic/split/refine/presets.h"

const Refiner NO_REFINERS[] = {{0}};

const Refiner MENDING[] = {
	{"sorting out", sort_out, PLACING_PASSES},
	{"dropping", drop_stray_pieces},
	{0},
};

const Refiner BALANCING[] = {
	{"insertion", insert_unassigned, PLACING_PASSES},
	{"waves", balance_in_waves, BALANCING_PASSES},
	{"shedding", balance_directly, BALANCING_PASSES},
	{"repair", repair},
	{0},
};

const Refiner PACKING[] = {{"packing", insert_unassigned, PLACING_PASSES}, {0}};

const Refiner REPAIRING[] = {{"repair", repair}, {0}};

const Refiner RECOMBINING[] = {{"recombining", recombine}, {0}};

const Refiner ANNEALING[] = {{"annealing", anneal}, {0}};

const Refiner SPENDING[] = {
	{"spending", spend_plainly},
	{"foresight", spend_with_foresight},
	{"misfits", spend_on_a_misfit},
	{0},
};

const Refiner RESPENDING[] = {{"respending", spend_some_again}, {0}};

const Refiner IMPROVING[] = {
	{"local moving", refine_by_local_moving, PLACING_PASSES},
	{"jet", refine_by_jet, REFINING_PASSES / 2},
	{"fm", refine_by_fm, REFINING_PASSES * 2 / 5},
	{"trades", refine_by_trades, REFINING_PASSES},
	{"chains", refine_by_chains, 1},
	{0},
};

const Refiner FINISHING[] = {{"flows", refine_by_flows, REFINING_PASSES * 3 / 5}, {0}};

/*
 * Terms read the elements, however coarse the level is. Only while most vertices lack a part may
 * that go on for long.
 */
void
run_refiners(Partition *partition, const Refiner *preset, int64_t credit, uint64_t *seed)
{
	const Level *level = partition->level;
	int64_t filtering = model_has_terms(partition->model) ? partition->model->rules.nelements : 0;

	for (const Refiner *refiner = preset; refiner->name != NULL; refiner++)
	{
		int readings = partition->nunassigned > level->n / 2
		                   ? refiner->passes
		                   : LESSER(refiner->passes, REFINING_PASSES);
		int64_t own = credit_for(level, refiner->passes) + readings * filtering;

		if (model_uses(partition->model, refiner->name))
			refiner->refine(partition,
			                (Budget){level->effort->spent + (own > 0 ? own : credit), seed});
		partition_undo(partition, 0);
	}
}
