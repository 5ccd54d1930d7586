/* The most balanced cuts of a cactus, found without listing the others. */
#ifndef SSFM_BALANCE_H
#define SSFM_BALANCE_H

#include "base/container/set_list.h"
#include "exact/connect/cactus.h"

extern int64_t cactus_count(const Cactus *cactus);

/*
 * The smaller side of each cut, or of equal sides the one with the first vertex. The first `most`
 * of them, largest first, and then by their sorted members. The sets share their storage.
 */
extern SetList most_balanced_sides(const Cactus *cactus, int most, ItemComparator compare,
                                   void *context);

#endif
