/*
 * Decides, for the whole show, which blinks run on the chips' own blinkers. Blinks with the same
 * settings share one. Where rates compete, a blinker goes to the set that saves the most bytes.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_BOOKING_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_BOOKING_H

#include "engine/encode/tactics/breath_booking.h"

struct blink_booking {
    const struct cue *cue;
    const struct device *device;
    int64_t first_frame, end_frame;
    int64_t ready_frame; /* the blinker is programmed from here on */
    unsigned blinker;
    uint8_t period, duty; /* register values */
};

struct blink_bookings {
    ARRAY_OF(struct blink_booking) list;
    struct breath_bookings breaths;
};

/* Reports on every blink that reaches the bus. False when memory runs out. */
bool blinks_book(const struct timeline *timeline, const struct bus *bus, bool use_blinkers,
                 struct blink_bookings *bookings, struct blink_reports *reports);

#endif
