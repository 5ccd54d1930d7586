/* The proof for a term that groups the parts, or whose amounts depend on them. */
#ifndef SSFM_HOLDERS_H
#define SSFM_HOLDERS_H

#include "pg/constraint/conjuncts.h"
#include "pg/parts/call.h"

/* Raises an error if what the holders must have together is outside what they allow. */
extern void require_room_in_holders(const SplitCall *call, const Conjunct *conjunct);

#endif
