/* A shortcut for push-relabel, where its progress is slow. */
#ifndef SSFM_FOREST_H
#define SSFM_FOREST_H

#include "exact/flow/residual.h"

#define cancel_along_forest PER_WIDTH(cancel_along_forest)

/* Only `nodes` may have labels under LABEL_CUT_OFF, and theirs are spoiled after. */
extern void cancel_along_forest(Residual *net, const int *nodes, int count);

#endif
