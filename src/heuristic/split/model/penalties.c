/* Only the limits that are broken, or were lately, cost any time. */
#include "heuristic/split/model/penalties.h"

#include <float.h>

void
penalties_start(Penalties *penalties, int nlimits)
{
	while (penalties->broken.count > 0)
		penalties_change(penalties, penalties->broken.items[0], 0);
	if (nlimits <= penalties->nlimits)
		return;
	penalties->violations = host_resize(penalties->violations, nlimits, sizeof(double));
	penalties->prices = host_resize(penalties->prices, nlimits, sizeof(double));
	for (int i = 0; i < 2; i++)
		penalties->places[i] = host_resize(penalties->places[i], nlimits, sizeof(int));
	for (; penalties->nlimits < nlimits; penalties->nlimits++)
	{
		host_tick_at(penalties->nlimits);
		penalties->violations[penalties->nlimits] = 0;
		penalties->prices[penalties->nlimits] = 1;
	}
}

void
penalties_destroy(Penalties *penalties)
{
	host_free(penalties->violations);
	host_free(penalties->prices);
	host_free(penalties->broken.items);
	host_free(penalties->raised.items);
	host_free(penalties->places[0]);
	host_free(penalties->places[1]);
}

/* Rounding may leave the running total at 0 or under, which must not pass for no violation. */
void
penalties_change(Penalties *penalties, int limit, double violation)
{
	double before = penalties->violations[limit];

	if (before == 0)
		urn_add(&penalties->broken, penalties->places[0], limit);
	if (violation == 0)
		urn_remove(&penalties->broken, penalties->places[0], limit);
	penalties->violations[limit] = violation;
	penalties->total =
		penalties->broken.count > 0 ? GREATER(penalties->total + (violation - before), DBL_MIN) : 0;
}

/* Without noise, limits that are broken together would never change their order. */
void
penalties_adapt(Penalties *penalties, double rise, double fall, uint64_t *seed, Effort *effort)
{
	double *prices = penalties->prices;

	effort_spend(effort, 1 + penalties->raised.count / 4 + penalties->broken.count);
	for (int i = penalties->raised.count - 1; i >= 0; i--)
	{
		int limit = penalties->raised.items[i];

		if (penalties->violations[limit] > 0 || (prices[limit] *= fall) > 1)
			continue;
		prices[limit] = 1;
		urn_remove(&penalties->raised, penalties->places[1], limit);
	}
	for (int i = 0; i < penalties->broken.count; i++)
	{
		int limit = penalties->broken.items[i];
		double noise = 0.5 + random_below(seed, 1024) / 1024.0;

		if (prices[limit] == 1)
			urn_add(&penalties->raised, penalties->places[1], limit);
		prices[limit] = LESSER(prices[limit] * (1 + (rise - 1) * noise), HIGHEST_PRICE * noise);
	}
}
