/* Flows from sources that lie anywhere, and not beside the root set. */
#ifndef SSFM_REMOTE_H
#define SSFM_REMOTE_H

#include "exact/sweep/compass.h"

#define remote_push PER_WIDTH(remote_push)

/* As paths_push, on the compass's flow, but no more than `amount` arrives. */
extern FlowResult remote_push(Compass *compass, int source, Weight amount);

#endif
