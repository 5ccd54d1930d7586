/* Checks on the spelling of text ids. */
#ifndef SSFM_ID_CHECKS_H
#define SSFM_ID_CHECKS_H

#include "pg/id/ids.h"

/* Before integers are looked up among text ids, which must then all spell integers. */
extern void ids_require_integer_spellings(const Ids *ids);

extern void ids_mention_odd_spellings(const Ids *ids);

/*
 * The first `count` ids with the same numbers, in a dictionary of another equality, for comparing
 * them with `type.description`. Two that it calls equal are an error. Both types are stored alike.
 */
extern Ids *ids_under_equality(const Ids *ids, int count, IdType type);

#endif
