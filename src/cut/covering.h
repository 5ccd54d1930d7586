/* Hyperedges that hold every vertex. Each proper subset pays for them alike, so no search needs
 * them. */
#ifndef SSFM_COVERING_H
#define SSFM_COVERING_H

#include "cut/minimize.h"

#define has_covering_edge PER_WIDTH(has_covering_edge)
#define minimize_uncovered PER_WIDTH(minimize_uncovered)

extern bool has_covering_edge(const Network *network);

/* `solve` gets the network without them, and consumes it. */
extern SetList minimize_uncovered(const Network *network, Family *family, Engine engine,
                                  SetList (*solve)(Network *, bool, Family *, Engine));

#endif
