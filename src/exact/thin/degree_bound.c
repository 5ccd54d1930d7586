/* A vertex that is feasible alone is a candidate, so no answer is worth more than its degree. */
#include "exact/thin/degree_bound.h"

/* Thinning keeps the bound's weight for each vertex, which is then half of all. */
#define DWARFING_RATIO 4

bool
least_feasible_degree(const DecimalList *degrees, Family *family, Decimal *least)
{
	bool found = false;

	for (int v = 0; v < (int) degrees->count; v++)
	{
		Decimal degree = decimal_list_get(degrees, v);
		VertexGroup alone = group_of(v);

		host_tick(2);
		if ((!found || decimals_compare(&degree, least) < 0) && family_admits(family, &alone))
		{
			*least = degree;
			found = true;
		}
	}
	return found;
}

bool
degrees_dwarf(const DecimalList *degrees, const Decimal *bound)
{
	Decimal high = decimal_multiply(bound, &(Decimal){DWARFING_RATIO});
	size_t count = 0;

	for (size_t v = 0; v < degrees->count; v++)
	{
		Decimal degree = decimal_list_get(degrees, v);

		host_tick(2);
		count += decimals_compare(&degree, &high) >= 0;
	}
	decimal_free(&high);
	return count >= degrees->count / 2;
}
