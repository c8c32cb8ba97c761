/* A playlist file: what an unattended player plays, and how its inputs map to triggers and layers.
 */
#ifndef CUELIGHT_ENGINE_SHOW_PLAYLIST_H
#define CUELIGHT_ENGINE_SHOW_PLAYLIST_H

#include "base/udp.h"
#include "engine/document/schema.h"
#include "engine/rig/pins.h"

enum { MAX_PLAYLIST_MB = 1 };
enum { MAME_PORT = 8000 };
enum { MAX_PRIORITY = 1000000 }; /* of a layer */

/* In an action's trigger, this stands for the input's value. */
#define INPUT_VALUE "$value"

struct listed_show {
    const struct node *node;
    const char *file;
};

/* The triggers of an input that is on or off, or that has a value. */
struct input_action {
    const char *trigger, *on_release; /* the second may be NULL */
};

/* It is on a GPIO line, on a chip's spare pin, on a key of the preview, or on a key as well. */
struct button {
    const struct node *node;
    struct gpio_pin pin;
    const char *device_name, *key;
    int channel;
    struct input_action action;
    int active; /* 0 for low */
    double debounce_ms;
};

/* An OSC address, or one of MAME's outputs. */
struct named_input {
    const struct node *node;
    const char *name;
    struct input_action action;
    double max; /* numbers are divided by it */
};

struct osc_settings {
    const struct node *node;
    int port; /* 0 unless given */
    LIST_OF(struct named_input) addresses;
};

struct opc_channel {
    const struct node *node;
    int channel;
    const char *target_name;
    int color_order; /* an index into `opc_color_orders` */
};

extern const char *const opc_color_orders[];

struct opc_settings {
    const struct node *node;
    int port, priority;
    LIST_OF(struct opc_channel) channels;
};

struct e131_settings {
    const struct node *node;
    int universe, slots, priority;
    const char *target_name; /* NULL for the whole rig */
};

struct mame_settings {
    const struct node *node;
    const char *host;
    LIST_OF(struct named_input) outputs;
    struct sockaddr_in address;
};

/* An input's `node` is NULL if the file does not have it. */
struct playlist {
    const struct node *node;
    int version;
    LIST_OF(struct listed_show) shows;
    bool shuffle, repeat;
    const char *idle, *folder;
    double brightness, volume;
    LIST_OF(struct button) buttons;
    struct osc_settings osc;
    struct opc_settings opc;
    struct e131_settings e131;
    struct mame_settings mame;
};

extern const struct schema playlist_schema;

/* Returns true if the document has a playlist's fields and no "rig". Accepts NULL. */
bool document_is_playlist(const struct node *document);

#endif
