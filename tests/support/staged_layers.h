/* A playlist with its layers, played on its first bus with a fake clock. */
#ifndef CUELIGHT_TESTS_SUPPORT_STAGED_LAYERS_H
#define CUELIGHT_TESTS_SUPPORT_STAGED_LAYERS_H

#include "engine/playback/layer_output.h"
#include "tests/support/playlists.h"
#include "tests/support/staged_bus.h"

struct staged_layers {
    struct show_library library;
    struct sequencer sequencer;
    struct layer_output output;
    struct playable playable; /* a copy of the one in the player */
    struct staged_bus bus;
};

/* Opens a playlist with these fields, as `open_playlist` does, and sends "play". */
void staged_layers_open(struct staged_layers *staged, const char *fields);
void staged_layers_close(struct staged_layers *staged);

/* Applies a trigger now, and fails the test if it is refused. */
void staged_layers_trigger(struct staged_layers *staged, const char *text);

/* Updates the mix, and runs one step of the bus. Returns the time of the next. */
int64_t staged_layers_step(struct staged_layers *staged);

void staged_layers_run(struct staged_layers *staged, int64_t length_us);

/* Returns what the model of a chip shows. */
struct light staged_layers_light(const struct staged_layers *staged, size_t chip, unsigned channel);

#endif
