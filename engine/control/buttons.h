/* A playlist's buttons: on GPIO lines, on the spare pins of chips, and on keys. */
#ifndef CUELIGHT_ENGINE_CONTROL_BUTTONS_H
#define CUELIGHT_ENGINE_CONTROL_BUTTONS_H

#include "base/poll_set.h"
#include "devices/transport/gpio.h"
#include "engine/control/dispatcher.h"
#include "engine/output/pin_reader.h"

struct button_state {
    const struct button *button;
    struct gpio gpio;
    int64_t changed_us; /* the last press on its line, or the last change of its pin */

    /* For a chip's pin. Only that chip's bus thread uses these. */
    bool is_known, is_pressed, was_read_pressed;
};

/* It must not move once it is open. */
struct buttons {
    struct poll_set *poll_set;
    LIST_OF(struct button_state) list;
    struct pin_reader pin_reader; /* for the player */
    int events[2];                /* a pipe from the bus threads; or -1 */
};

/* Requests the lines, and adds them to `poll_set`. Call `buttons_close` even after a failure. */
bool buttons_open(struct buttons *buttons, const struct playlist *playlist,
                  struct poll_set *poll_set, struct error *error);

/* Close the player first. */
void buttons_close(struct buttons *buttons);

/* Dispatches each pending trigger, without blocking. Fails if a line cannot be read. */
bool buttons_read(struct buttons *buttons, struct dispatcher *dispatcher, struct error *error);

/* Presses or releases the buttons with this key, ignoring case. Returns false if there is none. */
bool buttons_set_key(const struct buttons *buttons, const char *key, bool is_pressed,
                     struct dispatcher *dispatcher);

#endif
