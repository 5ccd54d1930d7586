/* Tells the host how far the search for a split has come. */
#ifndef SSFM_PROGRESS_H
#define SSFM_PROGRESS_H

#include "heuristic/split/model/request.h"

/* It lasts through all the searches for one request. */
typedef struct Progress
{
	double share_done;
	bool has_best;
	Decimal best; /* the crossing weight for named parts, and else the total of the parts' values */
} Progress;

extern void progress_note_share(Progress *progress, double share_done);

/*
 * Takes a search's best split so far, by element, which it may change. That is feasible, except for
 * the constraints if the search `ignores` those.
 */
extern void progress_note_split(const SplitRequest *request, int *part, int nparts, bool ignores);

#endif
