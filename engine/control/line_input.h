/* Reads a trigger from each line of a file, such as standard input. */
#ifndef CUELIGHT_ENGINE_CONTROL_LINE_INPUT_H
#define CUELIGHT_ENGINE_CONTROL_LINE_INPUT_H

#include "base/poll_set.h"
#include "engine/control/dispatcher.h"

/* Start with `descriptor` set and in the poll set, and the rest zeroed. */
struct line_input {
    int descriptor; /* not owned; -1 after the end of the file */
    struct trigger_text line;
    size_t length;
};

/* Dispatches the lines that are waiting, without blocking. At the end, it leaves the poll set. */
void line_input_read(struct line_input *input, struct poll_set *poll_set,
                     struct dispatcher *dispatcher);

#endif
