/* A window as members come and go. */
#include "constraint/family.h"
#include "constraint/term/terms.h"
#include "support/harness.h"

static Family *
window_family(const Wide *high, const Wide *low, int n, Wide limit)
{
	return family_create(n, condition_term(spread_term(high, low, n, limit)), true);
}

static bool
fits_by_pairs(const Wide *high, const Wide *low, const bool *is_in, int n, Wide limit)
{
	for (int a = 0; a < n; a++)
		for (int b = 0; b < n; b++)
			if (is_in[a] && is_in[b] && high[a] != SPREAD_ABSENT && high[a] - low[b] > limit)
				return false;
	return true;
}

static void
windows_follow_their_members(void)
{
	int nverdicts[2] = {0};

	for (int number = 0; number < 300; number++)
	{
		start_case(number);

		int n = 1 + roll(30);
		int range = 1 + roll(50);
		Wide limit = range / 2 + roll(range / 2 + 1);
		Wide *high = NEW_ARRAY(Wide, n);
		Wide *low = NEW_ARRAY(Wide, n);
		bool *is_in = NEW_ZEROED(bool, n);
		VertexGroup group = {0};

		for (int v = 0; v < n; v++)
		{
			high[v] = roll(8) > 0 ? roll(range) : SPREAD_ABSENT;
			low[v] = roll(range);
		}

		Family *family = window_family(high, low, n, limit);

		for (int step = 0; step < 200; step++)
		{
			int v = roll(n);
			bool fits = group_change(family, &group, &v, 1, is_in[v] = !is_in[v]);

			CHECK(fits == fits_by_pairs(high, low, is_in, n, limit));
			nverdicts[fits]++;
		}
	}
	CHECK(nverdicts[false] > 10000 && nverdicts[true] > 10000);
}

/* Each member that leaves is an end of a window that is far too wide. */
static void
windows_shrink_in_near_linear_work(void)
{
	const int n = 20000;

	start_case(0);

	Wide *values = NEW_ARRAY(Wide, n);
	VertexGroup group = {0};

	for (int v = 0; v < n; v++)
		values[v] = v;

	Family *family = window_family(values, values, n, 1);

	host_counters = (HostCounters){0};
	for (int v = 0; v < n; v++)
		group_change(family, &group, &v, 1, true);
	for (int v = 0; v < n; v++)
		CHECK(group_change(family, &group, &v, 1, false) == (v >= n - 3));
	CHECK(host_counters.work < 60 * (int64_t) n);
}

const Test spread_tests[] = {
	{"windows_follow_their_members", windows_follow_their_members},
	{"windows_shrink_in_near_linear_work", windows_shrink_in_near_linear_work},
	{NULL, NULL},
};
