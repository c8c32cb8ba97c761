/*
 * Joins changed registers into auto-increment runs. A message costs an address, a control byte and
 * a byte for each register, so a gap of one or two registers is cheaper to rewrite than to skip.
 * Sets of registers are bit masks.
 */
#ifndef CUELIGHT_DEVICES_REGISTER_RUNS_H
#define CUELIGHT_DEVICES_REGISTER_RUNS_H

#include "base/bits.h"

/* Returns `dirty`, plus each gap of one or two registers that lies within `may_rewrite`. */
static inline uint64_t register_runs_cover(uint64_t dirty, uint64_t may_rewrite)
{
    uint64_t gaps = may_rewrite & ~dirty;
    uint64_t singles = gaps & dirty << 1 & dirty >> 1;
    uint64_t pairs = gaps & gaps >> 1 & dirty << 1 & dirty >> 2;
    return dirty | singles | pairs | pairs << 1;
}

struct register_run {
    unsigned first, count;
};

/* Removes the lowest run from a set that is not empty, and returns it. */
static inline struct register_run register_runs_pop(uint64_t *registers)
{
    uint64_t rest = *registers & (*registers + (*registers & -*registers));
    uint64_t run = *registers ^ rest;
    *registers = rest;
    return (struct register_run){bits_first(run), bits_last(run) - bits_first(run) + 1};
}

#endif
