/* Seeded random numbers (SplitMix64), identical on every machine. */
#ifndef CUELIGHT_BASE_RANDOM_H
#define CUELIGHT_BASE_RANDOM_H

#include <stdint.h>

/* The SplitMix64 finaliser. Also useful as an integer hash. */
static inline uint64_t random_mix(uint64_t value)
{
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
    value = (value ^ value >> 27) * 0x94d049bb133111eb;
    return value ^ value >> 31;
}

static inline uint64_t random_next(uint64_t *state)
{
    *state += 0x9e3779b97f4a7c15;
    return random_mix(*state);
}

/* Returns a number in [0, 1). */
static inline double random_unit(uint64_t *state)
{
    return (double)(random_next(state) >> 11) * 0x1p-53;
}

#endif
