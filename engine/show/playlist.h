/* A playlist file: what an unattended player plays, and its buttons. */
#ifndef CUELIGHT_ENGINE_SHOW_PLAYLIST_H
#define CUELIGHT_ENGINE_SHOW_PLAYLIST_H

#include "engine/rig/pins.h"

enum { MAX_PLAYLIST_MB = 1 };

struct listed_show {
    const struct node *node;
    const char *file;
};

struct button {
    const struct node *node;
    struct gpio_pin pin;
    const char *trigger;
    int active; /* 0 for low */
    double debounce_ms;
};

struct playlist {
    const struct node *node;
    int version;
    LIST_OF(struct listed_show) shows;
    bool shuffle, repeat;
    const char *idle, *folder;
    double brightness;
    LIST_OF(struct button) buttons;
};

extern const struct schema playlist_schema;

/* Returns true if the document has a playlist's fields and no "rig". Accepts NULL. */
bool document_is_playlist(const struct node *document);

#endif
