/* The one kind of split that a flow solves exactly. */
#ifndef SSFM_TERMINALS_H
#define SSFM_TERMINALS_H

#include "partition/attempts.h"

/* If all that the rules ask is to keep two vertices apart, the minimum cut between them. Else no
 * part. */
extern Assignment split_two_terminals(const SplitRequest *request);

#endif
