/* The triggers that come from this machine: lines of text, and buttons. */
#ifndef CUELIGHT_ENGINE_CONTROL_CONTROLS_H
#define CUELIGHT_ENGINE_CONTROL_CONTROLS_H

#include "base/log.h"
#include "base/poll_set.h"
#include "devices/transport/gpio.h"
#include "engine/show/playlist.h"

struct watched_button {
    const struct button *button;
    struct gpio gpio;
    int64_t pressed_us;
};

struct controls {
    struct poll_set *poll_set;
    int input; /* -1 once it has ended */
    struct short_string line;
    size_t length; /* of the line so far, which may be more than was kept */
    LIST_OF(struct watched_button) buttons;
};

/* `input` stays the caller's, and may be -1. Close them either way. */
bool controls_open(struct controls *controls, int input, const struct playlist *playlist,
                   struct poll_set *poll_set, struct error *error);
void controls_close(struct controls *controls);

/* Tells each trigger that has come, and never waits. False where a button's line is lost. */
bool controls_read(struct controls *controls, const struct log_sink *triggers, struct error *error);

#endif
