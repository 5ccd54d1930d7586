/* Once some edges have overflowed, so does each later batch, and the arrays stay small. */
#include "pg/server.h"

#include "utils/guc.h"

#include "pg/input/overflow.h"
#include "pg/runtime/run.h"
#include "pg/runtime/settings.h"

/* A larger array grows in place, and a smaller one may be copied. */
#define MOST_COPIED_BYTES ((int64) 16 << 20)

/*
 * A list that can spill leaves most of the memory to the vertices and the solver. But where the
 * file may be refused, it is the last resort.
 */
static bool
may_grow(const Overflow *overflow, int64 bytes)
{
	int64 needed = 2 * (int64) host_growth(bytes / 2) + Min(bytes / 2, MOST_COPIED_BYTES);

	if (overflow->policy == OVERFLOW_SPILL &&
	    (temp_file_limit < 0 || temp_file_limit >= memory_limit_kb))
		needed += bytes * (overflow->spills_early ? 2 : 1);
	return needed <= run_room();
}

bool
overflow_take(Overflow *overflow, const Weighted *edges, int64 bytes, size_t pin_capacity)
{
	int npins = network_first_pin(&edges->network, edges->network.nedges);

	if (overflow->policy == OVERFLOW_FAIL || npins < 2 * SPILL_CHUNK_EDGES ||
	    (!overflow_has_begun(overflow) && may_grow(overflow, bytes) &&
	     pin_capacity < NETWORK_MAX_PINS))
		return false;
	if (overflow->policy == OVERFLOW_SPILL)
		spill_write(&overflow->spill, edges);
	else
		overflow->ndropped_pins += npins;
	overflow->nedges += edges->network.nedges;
	return true;
}
