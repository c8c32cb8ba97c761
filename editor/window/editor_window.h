/* The editor's window and event loop. */
#ifndef CUELIGHT_EDITOR_WINDOW_EDITOR_WINDOW_H
#define CUELIGHT_EDITOR_WINDOW_EDITOR_WINDOW_H

#include "engine/output/connect.h"
#include "engine/playback/soundtrack.h"

struct editor_options {
    const char *path; /* or NULL for the start screen */
    connector *connect;
    struct sound_choice sound;
    bool (*must_stop)(void); /* polled; true exits at once, and autosaves unsaved edits */
};

/* Runs the editor until the user quits. Returns false on failure. */
bool editor_run(const struct editor_options *options, struct error *error);

#endif
