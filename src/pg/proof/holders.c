/* Each vertex counts with the amount that suits the limit best. */
#include "pg/server.h"

#include "pg/proof/holders.h"

static Decimal
total_of_limits(const PartConstraint *constraint, const Bound *bound, int count)
{
	Sum sum = {0};

	for (int holder = 0; holder < count; holder++)
	{
		const Decimal *limit = bound_at(bound, first_part_of(&constraint->of.groups, holder));

		host_tick(4);
		if (!constraint->spares_empty || limit->mantissa > 0)
			sum_add(&sum, limit);
	}
	return sum_finish(&sum);
}

void
require_room_in_holders(const SplitCall *call, const Conjunct *conjunct)
{
	const PartConstraint *constraint = conjunct->clause->part_constraint;
	const char *holders = constraint->of.groups.of != NULL ? "groups of parts" : "parts";
	int count = count_holders(&constraint->of, call->request.most);

	if (!has_fixed_parts(call))
		return;

	Extent extent = extent_of(&constraint->of, call->request.rules->nelements, call->request.most);

	if (constraint->of.kind == QUANTITY_CROWDING && extent.least.mantissa > 0)
		reject_as_impossible(
			call, "the groups of parts are too few",
			psprintf(
				"For the term %s, %s vertices are too many for the %d groups, wherever they go.",
				conjunct->text, describe_decimal(extent.least), count),
			"Add a group, or make the term a goal with excess().");
	for (int upper = 0; upper < 2 && constraint->of.kind != QUANTITY_CROWDING; upper++)
	{
		const Bound *bound = upper ? &constraint->most : &constraint->least;
		const Decimal *total = upper ? &extent.least : &extent.most;
		Decimal limit = bound->values != NULL ? total_of_limits(constraint, bound, count) : *total;

		if (decimals_compare(total, &limit) * (upper ? 1 : -1) > 0)
			reject_as_impossible(
				call,
				psprintf(upper ? "the %s cannot hold the total"
			                   : "the total is too small for the %s",
			             holders),
				psprintf("For the term %s, the vertices total at %s %s, and the limits total %s.",
			             conjunct->text, upper ? "least" : "most", describe_decimal(*total),
			             describe_decimal(limit)),
				"Loosen the constraint, or make the term a goal with excess().");
	}
}
