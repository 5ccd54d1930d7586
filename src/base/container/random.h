/* Seeded random numbers (SplitMix64), so that every run takes the same steps. */
#ifndef SSFM_RANDOM_H
#define SSFM_RANDOM_H

#include "base/host.h"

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

/* Above 0, and at most 1. */
static inline double
random_share(uint64_t *seed)
{
	return (random_below(seed, 1 << 30) + 1.0) / (1 << 30);
}

static inline void
random_shuffle(uint64_t *seed, int *items, int count)
{
	for (int i = 1; i < count; i++)
	{
		int other = random_below(seed, i + 1);
		int item = items[i];

		host_tick_at(i);
		items[i] = items[other];
		items[other] = item;
	}
}

#endif
