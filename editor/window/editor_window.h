/* The editor's window, and its loop of events. */
#ifndef CUELIGHT_EDITOR_WINDOW_EDITOR_WINDOW_H
#define CUELIGHT_EDITOR_WINDOW_EDITOR_WINDOW_H

#include "engine/output/connect.h"
#include "engine/playback/soundtrack.h"

struct editor_options {
    const char *path; /* or NULL for the start screen */
    connector *connect;
    struct sound_choice sound;
    bool (*must_stop)(void); /* then it ends at once, and unsaved edits are offered the next time */
};

bool editor_run(const struct editor_options *options, struct error *error);

#endif
