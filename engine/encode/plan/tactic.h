/* The techniques that save bytes, in the order in which they are applied and counted. */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_TACTIC_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_TACTIC_H

#include <stdbool.h>
#include <stdint.h>

enum tactic {
    TACTIC_TOLERANCE,
    TACTIC_BLINKERS,
    TACTIC_GROUP_DIMMING,
    TACTIC_SWITCHING,
    TACTIC_PRELOAD,
    TACTIC_ROLL_OVER,
    TACTIC_WRITE_ALL,
    TACTIC_BROADCAST,
    TACTIC_COUNT,
};

/* A set of tactics is a bit mask. */
enum { ALL_TACTICS = (1 << TACTIC_COUNT) - 1 };

static inline bool tactic_in(unsigned tactics, enum tactic tactic)
{
    return tactics >> tactic & 1;
}

/*
 * Returns a tactic's bit in a message's `notes`. Tolerance has none, since it only omits messages.
 */
static inline uint8_t tactic_note(enum tactic tactic)
{
    return (uint8_t)(1U << tactic >> 1);
}

const char *tactic_name(enum tactic tactic);

#endif
