/* Seeded random numbers (SplitMix64), so that every run takes the same steps. */
#ifndef SSFM_RANDOM_H
#define SSFM_RANDOM_H

#include "core/base.h"

static inline uint64_t
random_mix(uint64_t bits)
{
	bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
	return bits ^ (bits >> 31);
}

static inline int
random_below(uint64_t *seed, int limit)
{
	*seed += UINT64_C(0x9e3779b97f4a7c15);
	return (int) (((random_mix(*seed) >> 32) * (uint64_t) limit) >> 32);
}

#endif
