/* A lower bound on the number of parts, and the hint that quotes it. */
#ifndef SSFM_LEAST_PARTS_H
#define SSFM_LEAST_PARTS_H

#include "pg/parts/call.h"

/* No split has fewer parts, by its loads and the components that a part must lie within. */
extern int least_parts(const SplitRequest *request);

/* Where the parts are too few, and at least `least` are known to be needed. */
extern char *more_parts_hint(const SplitCall *call, int least);

#endif
