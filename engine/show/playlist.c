#include "engine/show/playlist.h"

static const struct field show_fields[] = {
    {FIELD("file", FIELD_PATH, struct listed_show, file), .help = "a show or a stream"},
    {0},
};

static const struct schema listed_show_schema = {
    .name = "show", .size = sizeof(struct listed_show), .fields = show_fields, .is_scalar = true};

static const struct field button_fields[] = {
    {FIELD("gpio", FIELD_OBJECT, struct button, pin), .required = true, .schema = &gpio_pin_schema,
     .help = "its GPIO line, as \"path\" and \"line\""},
    {FIELD("do", FIELD_TEXT, struct button, trigger), .required = true,
     .help = "a trigger, such as \"play jackpot\""},
    {FIELD("active", FIELD_CHOICE, struct button, active), .fallback = "low",
     .words = (const char *const[]){"low", "high", NULL},
     .help = "the line's level while it is pressed: low or high"},
    {FIELD("debounce_ms", FIELD_NUMBER, struct button, debounce_ms), .fallback = "10", .max = 1000,
     .help = "how long the line must be steady"},
    {0},
};

static const struct schema button_schema = {
    .name = "button", .size = sizeof(struct button), .fields = button_fields};

static const struct field playlist_fields[] = {
    {FIELD("cuelight", FIELD_INTEGER, struct playlist, version), .required = true, .min = 1,
     .max = FORMAT_VERSION, .help = "the format's version, 1"},
    {FIELD("shows", FIELD_LIST, struct playlist, shows), .schema = &listed_show_schema,
     .help = "the files to play, in order"},
    {FIELD("shuffle", FIELD_FLAG, struct playlist, shuffle),
     .help = "true for a new order each time through"},
    {FIELD("repeat", FIELD_FLAG, struct playlist, repeat),
     .help = "true to start again after the last show"},
    {FIELD("idle", FIELD_PATH, struct playlist, idle),
     .help = "the show that loops while no other plays"},
    {FIELD("folder", FIELD_PATH, struct playlist, folder), .fallback = ".",
     .help = "the folder of the shows that a trigger may name"},
    {FIELD("brightness", FIELD_NUMBER, struct playlist, brightness), .fallback = "1", .max = 1,
     .help = "the initial master brightness, from 0 to 1"},
    {FIELD("buttons", FIELD_LIST, struct playlist, buttons), .schema = &button_schema,
     .help = "GPIO lines, each with its trigger"},
    {0},
};

const struct schema playlist_schema = {
    .name = "playlist", .size = sizeof(struct playlist), .fields = playlist_fields};

bool document_is_playlist(const struct node *document)
{
    return !node_find(document, "rig") &&
           (node_find(document, "shows") || node_find(document, "idle") ||
            node_find(document, "folder") || node_find(document, "buttons"));
}
