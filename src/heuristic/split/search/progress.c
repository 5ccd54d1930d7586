/* The value is a true one, of a split that the call could return. */
#include "heuristic/split/search/progress.h"

#include "heuristic/split/model/crossing.h"
#include "heuristic/split/search/pieces.h"

void
progress_note_share(Progress *progress, double share_done)
{
	progress->share_done = share_done;
	host_counters.value_exponent = progress->best.exponent;
	host_progress("solving", share_done,
	              progress->has_best ? &(Value){progress->best.mantissa} : NULL);
}

/* Named parts have one search, whose best may cross more than the last if it moves less. */
void
progress_note_split(const SplitRequest *request, int *part, int nparts, bool ignores)
{
	Progress *progress = request->progress;
	bool are_named = request->rules->nparts > 0;

	if (ignores && !asks_only_connection(request))
		return;
	if (ignores)
		nparts = break_into_pieces(request, part, nparts);

	Decimal value = are_named ? crossing_weight(request->edges, part, nparts, request->metric)
	                          : total_of_values(request->edges, part, nparts);

	if (progress->has_best && !are_named && decimals_compare(&value, &progress->best) >= 0)
		return;
	progress->has_best = true;
	progress->best = value;
	progress_note_share(progress, progress->share_done);
}
