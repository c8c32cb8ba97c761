/* Local trigger sources: lines of text, and GPIO buttons. */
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
    int input; /* -1 after end of file */
    struct short_string line;
    size_t length; /* length of the line so far; may exceed what `line` holds */
    LIST_OF(struct watched_button) buttons;
};

/*
 * Requests the playlist's buttons, and adds them and `input` to `poll_set`. The caller still owns
 * `input`, which may be -1. Call `controls_close` even after a failure.
 */
bool controls_open(struct controls *controls, int input, const struct playlist *playlist,
                   struct poll_set *poll_set, struct error *error);
void controls_close(struct controls *controls);

/* Sends each pending trigger to `triggers`, without blocking. Fails if a button cannot be read. */
bool controls_read(struct controls *controls, const struct log_sink *triggers, struct error *error);

#endif
