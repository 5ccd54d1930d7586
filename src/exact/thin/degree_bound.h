/* The bound on the least cut that degrees give. */
#ifndef SSFM_DEGREE_BOUND_H
#define SSFM_DEGREE_BOUND_H

#include "base/number/decimal_list.h"
#include "constraint/family.h"

/* The least degree of a vertex that is feasible alone. If there is none, no set is feasible. */
extern bool least_feasible_degree(const DecimalList *degrees, Family *family, Decimal *least);

/* Whether most degrees are well above the bound, so that thinning should drop most edges. */
extern bool degrees_dwarf(const DecimalList *degrees, const Decimal *bound);

#endif
