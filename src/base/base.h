/* Number types and small macros shared by the server-free code. */
#ifndef SSFM_BASE_H
#define SSFM_BASE_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Budgets and path lengths. Eight-byte alignment is all that the host promises. */
__extension__ typedef __int128 Wide __attribute__((aligned(8)));

/* Magnitudes stay under this, so that two of them can be added or subtracted. */
#define WIDE_LIMIT ((Wide) 1 << 125)

/*
 * A weight in whole units. All the weights of one input total under WEIGHT_LIMIT. The cut
 * solvers are compiled twice, since 64 bits are faster and floats need 128. In the second
 * build, PER_WIDTH gives their functions other names.
 */
#ifdef WIDE_WEIGHTS
typedef Wide Weight;
#define WEIGHT_LIMIT WIDE_LIMIT
#define PER_WIDTH(name) name##_wide
#else
typedef int64_t Weight;
#define WEIGHT_LIMIT ((Weight) 1 << 62)
#define PER_WIDTH(name) name
#endif

/* More than any weight, value or threshold. */
#define WEIGHT_MAX (WEIGHT_LIMIT - 1 + WEIGHT_LIMIT)

/* For a function that only prefetches. Unless it is inlined first, GCC drops it as useless. */
#define PREFETCHER static inline __attribute__((always_inline))

/* States an invariant. It is checked in the tests, and costs nothing in a release build. */
#ifdef SSFM_ASSERTIONS
#include <assert.h>
#define ASSERTING true
#define ASSERT(condition) assert(condition)
#else
#define ASSERTING false
#define ASSERT(condition) ((void) sizeof(!(condition)))
#endif

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

/* A plain cast calls a library routine, which is slow for the small numbers that are common. */
static inline double
wide_as_real(Wide number)
{
	return number == (int64_t) number ? (double) (int64_t) number : (double) number;
}

/* An objective's value. An exact objective uses `whole` alone, any other `real` alone. */
typedef struct Value
{
	Wide whole;
	double real;
} Value;

/* Two reals tie when they differ by at most this share of their size. */
#define TIE_TOLERANCE 1e-9

#endif
