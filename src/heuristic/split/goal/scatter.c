/* scatter(). A holder's reading is its scatter, less its points' squares about the origin. */
#include "heuristic/split/goal/measures.h"

static Decimal
scatter_value(const Measure *measure, const Holdings *holdings, bool is_open)
{
	return total_measure.value(measure, holdings, is_open);
}

static bool
scatter_bound(const Meter *meter, const Model *model, int sign, Decimal *bound)
{
	*bound = (Decimal){0};
	return sign > 0;
}

/* Another part never adds scatter, but under a lower limit no single move can open one. */
static void
scatter_aim(Aim *aim)
{
	const Model *model = aim->model;
	int room = model->may_be_empty && model->has_lower_limits
	               ? model_most_parts(model) - aim->nholders
	               : 0;

	aim->meter->pivot.base = aim->meter->quantity->points->squares;
	if (room <= 0 || !aim->is_alone || aim->sign < 0)
		return;
	if (aim->amounts != NULL && aim->target < aim->value)
		aim->nfilled = aim->nholders + room - random_below(aim->seed, room) / 2;
	if (aim->amounts == NULL && random_below(aim->seed, FEW_TRIES) > 0)
		aim->nfilled = (int) ((aim->nholders + room) / LOOSE_SLACK);
}

/* Ward's. */
static double
scatter_merge(const Meter *meter, const Model *model, const Level *level, int one, int other)
{
	const Points *points = meter->quantity->points;
	const Wide *moments[2] = {moments_of(meter, level, one), moments_of(meter, level, other)};
	double weights[2] = {wide_as_real(moments[0][0]), wide_as_real(moments[1][0])};
	double square = 0;

	level_spend(level, 2 + points->ndimensions);
	if (weights[0] == 0 || weights[1] == 0)
		return 0;
	for (int i = 1; i <= points->ndimensions; i++)
	{
		double distance =
			wide_as_real(moments[0][i]) / weights[0] - wide_as_real(moments[1][i]) / weights[1];

		square += distance * distance;
	}
	return square / (1 / weights[0] + 1 / weights[1]) * points->shrinkage * meter->unit;
}

/* In Morton's order, on a grid that the salt shifts. With many dimensions, it also picks some. */
static uint64_t
scatter_place(const Meter *meter, const Model *model, const Level *level, int vertex, uint64_t salt)
{
	const Wide *moments = moments_of(meter, level, vertex);
	int ndimensions = meter->quantity->points->ndimensions;
	int count = LESSER(ndimensions, 16);
	int nbits = LESSER(64 / count, 32);
	uint64_t key = 0;

	for (int i = 0; i < count && moments[0] > 0; i++)
	{
		int dimension = (int) ((salt % ndimensions + i) % ndimensions);
		double place = wide_as_real(moments[1 + dimension]) / wide_as_real(moments[0]) / GRID_STEPS;
		uint64_t cell =
			((uint64_t) ((place + 1) * (1 << 30)) + (random_mix(salt + i) >> 33)) >> (32 - nbits);

		level_spend(level, nbits / 2);
		for (int bit = 0; bit < nbits; bit++)
			key |= (cell >> bit & 1) << (bit * count + i);
	}
	return key;
}

const MeasureOps scatter_measure = {scatter_value, scatter_bound, share_of_total, NULL,
                                    scatter_aim,   scatter_merge, scatter_place};
