/* Rules for another process. */
#ifndef SSFM_RULES_CARRY_H
#define SSFM_RULES_CARRY_H

#include "base/store/parcel.h"
#include "constraint/rules/rules.h"

/* No set may be in a state meanwhile. A term that cannot go refuses the parcel. */
extern void carry_rules(Parcel *parcel, const Rules *rules);

#endif
