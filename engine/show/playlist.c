#include "engine/show/playlist.h"
#include "devices/transport/e131_packet.h"

static const struct field show_fields[] = {
    {FIELD("file", FIELD_PATH, struct listed_show, file), .help = "a show or a stream"},
    {0},
};

static const struct schema listed_show_schema = {
    .name = "show", .size = sizeof(struct listed_show), .fields = show_fields, .is_scalar = true};

#define ACTION_FIELDS(type)                                                                        \
    {FIELD("do", FIELD_TEXT, type, action.trigger), .required = true,                              \
     .help = "a trigger, such as \"start jackpot\""},                                              \
    {                                                                                              \
        FIELD("on_release", FIELD_TEXT, type, action.on_release),                                  \
            .help = "a trigger for when it is released, or returns to 0"                           \
    }

#define MAX_FIELD                                                                                  \
    {                                                                                              \
        FIELD("max", FIELD_NUMBER, struct named_input, max),                                       \
            .fallback = "1", .min = 0.001, .max = 1e9,                                             \
            .help = "the number that counts as a $value of 1, such as 255"                         \
    }

#define PRIORITY_FIELD(type)                                                                       \
    {                                                                                              \
        FIELD("priority", FIELD_INTEGER, type, priority), .fallback = "1", .min = -MAX_PRIORITY,   \
                                                          .max = MAX_PRIORITY,                     \
                                                          .help = "the priority of its layer"      \
    }

static const struct field button_fields[] = {
    {FIELD("gpio", FIELD_OBJECT, struct button, pin), .schema = &gpio_pin_schema,
     .help = "its GPIO line, as \"path\" and \"line\""},
    {FIELD("device", FIELD_TEXT, struct button, device_name),
     .help = "the PCA9551 that it is wired to"},
    {FIELD("channel", FIELD_INTEGER, struct button, channel), .max = 7,
     .help = "its pin on that device, from 0 to 7"},
    {FIELD("key", FIELD_TEXT, struct button, key),
     .help = "its key in the preview window, such as \"c\" or \"space\""},
    ACTION_FIELDS(struct button),
    {FIELD("active", FIELD_CHOICE, struct button, active), .fallback = "low",
     .words = (const char *const[]){"low", "high", NULL},
     .help = "the line's level while it is pressed: low or high"},
    {FIELD("debounce_ms", FIELD_NUMBER, struct button, debounce_ms), .fallback = "10", .max = 1000,
     .help = "how long the line must be steady"},
    {0},
};

static void check_button(void *object, const struct node *node, struct binder *binder)
{
    (void)object;
    bool has_device = node_find(node, "device");
    bool has_channel = node_find(node, "channel");
    bool has_gpio = node_find(node, "gpio");
    if (has_gpio ? has_device : !has_device && !node_find(node, "key")) {
        problems_error(binder->problems, node,
                       "a button needs one input; give it \"gpio\", or \"device\" and \"channel\", "
                       "or only a \"key\"");
    } else if (has_device != has_channel) {
        problems_error(binder->problems, node,
                       "\"device\" and \"channel\" belong together; give both");
    }
}

static const struct schema button_schema = {.name = "button",
                                            .size = sizeof(struct button),
                                            .fields = button_fields,
                                            .finish = check_button};

static const struct field address_fields[] = {
    {FIELD("address", FIELD_TEXT, struct named_input, name), .required = true,
     .help = "an OSC address, such as \"/1/push1\""},
    ACTION_FIELDS(struct named_input),
    MAX_FIELD,
    {0},
};

static void check_address(void *object, const struct node *node, struct binder *binder)
{
    const char *address = ((const struct named_input *)object)->name;
    if (address && address[0] != '/') {
        problems_error(binder->problems, node_place(node, "address"),
                       "an OSC address starts with /; write \"/%s\"", address);
    }
}

static const struct schema address_schema = {.name = "address",
                                             .size = sizeof(struct named_input),
                                             .fields = address_fields,
                                             .finish = check_address};

static const struct field osc_fields[] = {
    {FIELD("port", FIELD_INTEGER, struct osc_settings, port), .min = 1, .max = UINT16_MAX,
     .help = "the UDP port to listen on"},
    {FIELD("addresses", FIELD_LIST, struct osc_settings, addresses), .schema = &address_schema,
     .help = "addresses, each with its trigger"},
    {0},
};

static const struct schema osc_schema = {
    .name = "osc", .size = sizeof(struct osc_settings), .fields = osc_fields};

const char *const opc_color_orders[] = {"rgb", "rbg", "grb", "gbr", "brg", "bgr", NULL};

static const struct field opc_channel_fields[] = {
    {FIELD("channel", FIELD_INTEGER, struct opc_channel, channel), .required = true,
     .max = UINT8_MAX, .help = "an OPC channel, from 0 to 255"},
    {FIELD("target", FIELD_TEXT, struct opc_channel, target_name), .required = true,
     .help = "the fixture or group that shows its pixels"},
    {FIELD("colors", FIELD_CHOICE, struct opc_channel, color_order), .fallback = "rgb",
     .words = opc_color_orders, .help = "the order in which the client sends a pixel's bytes"},
    {0},
};

static const struct schema opc_channel_schema = {
    .name = "channel", .size = sizeof(struct opc_channel), .fields = opc_channel_fields};

static const struct field opc_fields[] = {
    {FIELD("port", FIELD_INTEGER, struct opc_settings, port), .fallback = "7890", .min = 1,
     .max = UINT16_MAX, .help = "the TCP port to listen on"},
    PRIORITY_FIELD(struct opc_settings),
    {FIELD("channels", FIELD_LIST, struct opc_settings, channels), .schema = &opc_channel_schema,
     .help = "channels, each with its target"},
    {0},
};

static const struct schema opc_schema = {
    .name = "opc", .size = sizeof(struct opc_settings), .fields = opc_fields};

static const struct field e131_fields[] = {
    {FIELD("universe", FIELD_INTEGER, struct e131_settings, universe), .fallback = "1", .min = 1,
     .max = E131_LAST_UNIVERSE, .help = "the first universe"},
    {FIELD("slots", FIELD_INTEGER, struct e131_settings, slots), .fallback = "512", .min = 1,
     .max = DMX_SLOTS, .help = "the number of slots used in each universe"},
    {FIELD("target", FIELD_TEXT, struct e131_settings, target_name),
     .help = "the fixture or group that the slots go through"},
    PRIORITY_FIELD(struct e131_settings),
    {0},
};

static const struct schema e131_schema = {
    .name = "e131", .size = sizeof(struct e131_settings), .fields = e131_fields};

static const struct field output_fields[] = {
    {FIELD("name", FIELD_TEXT, struct named_input, name), .required = true,
     .help = "the game's name for it, such as \"lamp0\""},
    ACTION_FIELDS(struct named_input),
    MAX_FIELD,
    {0},
};

static const struct schema output_schema = {
    .name = "output", .size = sizeof(struct named_input), .fields = output_fields};

static const struct field mame_fields[] = {
    {FIELD("host", FIELD_TEXT, struct mame_settings, host), .fallback = "127.0.0.1",
     .help = "MAME's IPv4 address, perhaps with a port"},
    {FIELD("outputs", FIELD_LIST, struct mame_settings, outputs), .schema = &output_schema,
     .help = "outputs, each with its trigger"},
    {0},
};

static void read_mame_address(void *object, const struct node *node, struct binder *binder)
{
    struct mame_settings *mame = object;
    struct error error;
    if (!udp_address_parse(mame->host, MAME_PORT, &mame->address, &error)) {
        problems_error(
            binder->problems, node_place(node, "host"),
            "\"%s\" is not an IPv4 address; write it as 127.0.0.1, or with a port, as 127.0.0.1:%d",
            mame->host, MAME_PORT);
    }
}

static const struct schema mame_schema = {.name = "mame",
                                          .size = sizeof(struct mame_settings),
                                          .fields = mame_fields,
                                          .finish = read_mame_address};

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
    {FIELD("volume", FIELD_NUMBER, struct playlist, volume), .fallback = "1", .max = 1,
     .help = "the initial volume, from 0 to 1"},
    {FIELD("buttons", FIELD_LIST, struct playlist, buttons), .schema = &button_schema,
     .help = "buttons and keys, each with its trigger"},
    {FIELD("osc", FIELD_OBJECT, struct playlist, osc), .schema = &osc_schema,
     .help = "triggers from OSC"},
    {FIELD("opc", FIELD_OBJECT, struct playlist, opc), .schema = &opc_schema,
     .help = "a layer from Open Pixel Control"},
    {FIELD("e131", FIELD_OBJECT, struct playlist, e131), .schema = &e131_schema,
     .help = "a layer from E1.31"},
    {FIELD("mame", FIELD_OBJECT, struct playlist, mame), .schema = &mame_schema,
     .help = "triggers from MAME's network output"},
    {0},
};

const struct schema playlist_schema = {
    .name = "playlist", .size = sizeof(struct playlist), .fields = playlist_fields};

bool document_is_playlist(const struct node *document)
{
    bool has_field = false;
    for (const struct field *field = playlist_fields + 1; field->name; field++) {
        has_field |= node_find(document, field->name) != NULL; /* any but the version */
    }
    return has_field && !node_find(document, "rig") && !node_find(document, "tracks");
}
