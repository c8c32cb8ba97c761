/* Bit sets stored in an integer. */
#ifndef CUELIGHT_BASE_BITS_H
#define CUELIGHT_BASE_BITS_H

#include <stdint.h>

#define BIT(index) (UINT64_C(1) << (index))

/* Returns a mask of bits `first` to `first + count - 1`. */
static inline uint32_t bits_range(unsigned first, unsigned count)
{
    return (uint32_t)((BIT(count) - 1) << first);
}

/* Population count. The builtin would be a library call on processors without the instruction. */
static inline unsigned bits_count(uint64_t bits)
{
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    bits = (bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f;
    return (unsigned)(bits * 0x0101010101010101 >> 56);
}

/* Returns the index of the lowest set bit. `bits` must not be 0. */
static inline unsigned bits_first(uint64_t bits)
{
    return (unsigned)__builtin_ctzll(bits);
}

/* Returns the index of the highest set bit. `bits` must not be 0. */
static inline unsigned bits_last(uint64_t bits)
{
    return 63 - (unsigned)__builtin_clzll(bits);
}

/* Clears the lowest set bit and returns its index. `*bits` must not be 0. */
static inline unsigned bits_pop(uint64_t *bits)
{
    unsigned first = bits_first(*bits);
    *bits &= *bits - 1;
    return first;
}

#endif
