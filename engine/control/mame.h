/* Reads the network output of MAME, and runs the triggers that the playlist maps to it. */
#ifndef CUELIGHT_ENGINE_CONTROL_MAME_H
#define CUELIGHT_ENGINE_CONTROL_MAME_H

#include "engine/control/dispatcher.h"

enum { MAX_MAME_LINE_BYTES = 255 };

/* Start with `values` set, and the rest zeroed. */
struct mame_reader {
    int32_t *values; /* the last of each of the playlist's outputs; zeroed */
    char line[MAX_MAME_LINE_BYTES + 1];
    size_t length; /* of the line so far; may exceed what `line` holds */
};

/* Takes the next bytes of a connection. A bad line is counted and skipped. */
void mame_read(struct mame_reader *reader, const char *data, size_t size,
               struct dispatcher *dispatcher);

/* Returns every output to 0, and drops a partial line. */
void mame_end_game(struct mame_reader *reader, struct dispatcher *dispatcher);

#endif
