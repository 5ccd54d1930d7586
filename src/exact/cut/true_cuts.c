/*
 * Weights that span more than 37 digits are solved a band of scales at a time, from the top.
 *
 * With weights capped and rounded up, a cut under the cap is overstated by at most the
 * scale's error, and one of value 0 is exact. So a value well above the error can be
 * trusted, and for a smaller one the cap comes down.
 */
#include "exact/cut/true_cuts.h"

static void
keep_truly_least(const Weighted *edges, Minimizers *found)
{
	Boundary boundary = boundary_create(&edges->network);
	SetList *sets = &found->sets;
	int kept = 0;

	for (int i = 0; i < sets->count; i++)
	{
		Decimal value = true_cut_value(edges, &boundary, set_members(sets, i), sets->sets[i].size);
		int order = kept == 0 ? -1 : decimals_compare(&value, &found->value);

		decimal_free(order < 0 ? &found->value : &value);
		if (order < 0)
		{
			found->value = value;
			kept = 0;
		}
		if (order <= 0)
			sets->sets[kept++] = sets->sets[i];
	}
	sets->count = kept;
	boundary_destroy(&boundary);
}

Minimizers
true_minimize(Weighted *edges, bool consume, Family *family, Engine engine)
{
	Scale scale = weights_scale(edges);

	consume &= scale.exact;
	if (consume)
		weights_drop_true(edges);

	Minimizers found = {.sets = cut_minimize(&edges->network, consume, family, engine),
	                    .rounded = !scale.exact};

	while (found.sets.count > 0 && needs_finer_scale(scale, found.sets.sets[0].value.whole))
	{
		scale =
			weights_round(edges, weights_cap_above(edges, scale, found.sets.sets[0].value.whole));
		set_list_free(&found.sets);
		found.sets = cut_minimize(&edges->network, false, family, engine);
	}
	if (found.rounded)
		keep_truly_least(edges, &found);
	else if (found.sets.count > 0)
		found.value = (Decimal){found.sets.sets[0].value.whole, scale.exponent};
	return found;
}
