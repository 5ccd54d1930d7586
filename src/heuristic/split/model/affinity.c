/* The costs of all such measures add up. The weightiest of them puts the vertices in a row. */
#include "heuristic/split/model/affinity.h"

#include "heuristic/split/model/measure.h"

static bool
rates_merges(const Meter *meter)
{
	return meter->weight > 0 && meter->measure->ops->merge != NULL;
}

bool
model_rates_merges(const Model *model)
{
	for (int i = 0; i < model->nmeters; i++)
		if (rates_merges(&model->meters[i]))
			return true;
	return false;
}

static double
cost_of_merge(const void *context, const Level *level, int one, int other)
{
	const Model *model = context;
	double cost = 0;

	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (rates_merges(meter))
			cost += meter->weight * meter->measure->ops->merge(meter, model, level, one, other);
	return cost;
}

static uint64_t
place_in_row(const void *context, const Level *level, int vertex, uint64_t salt)
{
	const Model *model = context;
	const Meter *leader = NULL;

	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (rates_merges(meter) && meter->measure->ops->place != NULL &&
		    (leader == NULL || meter->weight * meter->grain > leader->weight * leader->grain))
			leader = meter;
	return leader != NULL ? leader->measure->ops->place(leader, model, level, vertex, salt) : 0;
}

Affinity
affinity_of(const Model *model)
{
	return (Affinity){cost_of_merge, place_in_row, model};
}
