/* Sixteen registers at a time, as one vector. Sets of lanes are bit masks. */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_LANES_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_LANES_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/param.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { LANE_COUNT = 16 };

/* A comparison gives a "truth": all ones or all zeros in each lane. */
typedef uint8_t lanes __attribute__((vector_size(LANE_COUNT), aligned(1)));

static inline lanes lanes_all(unsigned value)
{
    return (lanes){0} + (uint8_t)value;
}

static inline uint32_t lanes_mask(lanes truth)
{
#ifdef __SSE2__
    return (uint32_t)_mm_movemask_epi8((__m128i)truth);
#else
    typedef uint64_t halves __attribute__((vector_size(LANE_COUNT)));
    const lanes bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    halves sums = (halves)(truth & bit) * 0x0101010101010101 >> 56;
    return (uint32_t)(sums[0] | sums[1] << 8);
#endif
}

/* From the low 16 bits. */
static inline lanes lanes_truth(uint32_t mask)
{
    typedef uint64_t halves __attribute__((vector_size(LANE_COUNT)));
    const lanes bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint64_t spread = 0x0101010101010101;
    lanes repeated = (lanes)(halves){(mask & 0xff) * spread, (mask >> 8 & 0xff) * spread};
    return (lanes)((repeated & bit) == bit);
}

static inline lanes lanes_select(lanes truth, lanes if_true, lanes if_false)
{
    return (truth & if_true) | (~truth & if_false);
}

static inline lanes lanes_max(lanes a, lanes b)
{
#ifdef __SSE2__
    return (lanes)_mm_max_epu8((__m128i)a, (__m128i)b);
#else
    return lanes_select((lanes)(a > b), a, b);
#endif
}

static inline lanes lanes_min(lanes a, lanes b)
{
#ifdef __SSE2__
    return (lanes)_mm_min_epu8((__m128i)a, (__m128i)b);
#else
    return lanes_select((lanes)(a < b), a, b);
#endif
}

static inline uint8_t lanes_largest(lanes values)
{
    typedef uint64_t halves __attribute__((vector_size(LANE_COUNT)));
    values = lanes_max(values, (lanes)(halves){((halves)values)[1], ((halves)values)[0]});
    for (int bits = 32; bits >= 8; bits /= 2) {
        values = lanes_max(values, (lanes)((halves)values >> bits | (halves)values << (64 - bits)));
    }
    return values[0];
}

static inline lanes lanes_clamp(lanes value, lanes low, lanes high)
{
    return lanes_min(lanes_max(value, low), high);
}

static inline uint32_t lanes_differ(lanes a, lanes b)
{
    return lanes_mask((lanes)(a == b)) ^ 0xffff;
}

static inline uint32_t lanes_outside(lanes value, lanes low, lanes high)
{
    return lanes_differ(value, lanes_clamp(value, low, high));
}

/*
 * The registers of a chip that frames write. The levels fill the upper half, and the control
 * registers lie just beneath them as they do on the chip, so neighbours stay neighbours.
 */
enum half { CONTROL, LEVELS, HALF_COUNT };

union bank {
    lanes half[HALF_COUNT];
    uint8_t at[HALF_COUNT * LANE_COUNT];
};

#define CONTROL_LANES UINT32_C(0x0000ffff)
#define LEVEL_LANES UINT32_C(0xffff0000)

static inline uint32_t bank_differs(const union bank *a, const union bank *b)
{
    return lanes_differ(a->half[CONTROL], b->half[CONTROL]) |
           lanes_differ(a->half[LEVELS], b->half[LEVELS]) << LANE_COUNT;
}

static inline void bank_take(union bank *bank, const union bank *from, uint32_t mask)
{
    for (enum half half = 0; half < HALF_COUNT; half++) {
        bank->half[half] = lanes_select(lanes_truth(mask >> half * LANE_COUNT), from->half[half],
                                        bank->half[half]);
    }
}

#endif
