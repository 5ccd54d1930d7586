/* Checks on the spelling of text ids. */
#ifndef SSFM_ID_CHECKS_H
#define SSFM_ID_CHECKS_H

#include "pg/id/ids.h"

/* Before integers are looked up among text ids, which must then all spell integers. */
extern void ids_require_integer_spellings(const Ids *ids);

extern void ids_mention_odd_spellings(const Ids *ids);

#endif
