/* Fuzz targets for typed values and network packets. */
#include "engine/control/follower.h"
#include "engine/control/mame.h"
#include "engine/control/merger.h"
#include "engine/control/opc.h"
#include "engine/control/osc_input.h"
#include "engine/document/color.h"
#include "engine/mix/mixer.h"
#include "engine/playback/layer_output.h"
#include "formats/document/document_file.h"
#include "tests/fuzz/targets.h"
#include "tests/support/playlists.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define FUZZ_RIG PCA9955_RIG("{'name': 'l', 'device': 'chip', 'colors': 'grb', 'count': 5}")

/* A sequencer that plays "a", the only show in a library that persists between calls. */
struct receiver {
    struct sequencer sequencer;
    struct dispatcher dispatcher;
};

static void receiver_open(struct receiver *receiver)
{
    static struct show_library library;
    if (library.entries.count == 0) {
        scratch_write(
            "a.json",
            "{'cuelight': 1, 'duration': 100, 'tempo': {'bpm': 90}, " FUZZ_RIG
            ", 'marks': [{'name': 'm', 'at': 3}], 'parameters': [{'name': 'c', 'default': 'red'}, "
            "{'name': 'p', 'default': '1'}], 'tracks': [{'target': 'l', 'cues': [{'type': 'blink', "
            "'at': 0, 'for': 9, 'color': '$c', 'period': '$p'}]}]}");
        open_playlist(&library,
                      "'shows': ['a.json'], 'folder': 'none', 'osc': {'addresses': [{'address': "
                      "'/f', 'do': 'set l $value'}]}, 'opc': {'channels': [{'channel': 0, "
                      "'target': 'l', 'colors': 'grb'}]}, 'mame': {'outputs': [{'name': 'x', 'do': "
                      "'start a speed=$value'}, {'name': 'y', 'do': 'set l red fade=1'}]}");
    }
    receiver->sequencer = sequencer_of(&library, 1, &ignored_log);
    receiver->dispatcher = (struct dispatcher){
        .sequencer = &receiver->sequencer, .log_sink = &ignored_log, .now_us = 10000};
    sequencer_start(&receiver->sequencer, library.entries.items[0], 0, 0);
}

/* Checks the state, and that its mix gives valid duties. */
static void receiver_close(struct receiver *receiver)
{
    struct sequencer *sequencer = &receiver->sequencer;
    const struct playable *playable = &sequencer->library->entries.items[0]->playable;
    struct layer_output output = {0};
    sequencer_tick(sequencer, 20000);
    require(sequencer->brightness >= 0 && sequencer->brightness <= 1);
    require(sequencer->volume >= 0 && sequencer->volume <= 1);
    require(!sequencer->entry || sequencer->playhead.time_us >= 0);
    require(layer_output_update(&output, &sequencer->layers, playable,
                                &(struct playhead){.rate = playable->show->rate}, 20000,
                                &(struct error){""}));
    struct channel_source *source = mixer_new(&(struct mix_settings){
        .timeline = playable->timeline, .brightness = 1, .layers = output.set});
    struct channel_request request = {.device = playable->show->rig.devices.items, .count = 8};
    struct hint_list hints = {0};
    float duties[8 * 16];
    require(source && source->ops->find_hints(source, request.device, 0, 100, &hints));
    channel_source_read(source, &request, duties, 16);
    for (size_t i = 0; i < COUNT_OF(duties); i++) {
        require(duties[i] >= 0 && duties[i] <= 1);
    }
    free(hints.list.items);
    channel_source_free(source);
    layer_output_reset(&output);
    sequencer_free(sequencer);
}

static void read_times(const char *text, const struct tempo *tempo)
{
    struct error error;
    struct length length;
    int64_t time_us;
    require(!position_parse(text, tempo, &time_us, &error) ||
            (time_us >= 0 && time_us <= MAX_TIME_US));
    require(!length_parse(text, tempo, &length, &error) ||
            (length.us >= 0 && length.us <= MAX_TIME_US));
}

/* Parses the input as a time and a colour. */
void fuzz_value(const uint8_t *data, size_t size)
{
    static const struct beat beats[] = {{NULL, 100}, {NULL, 500000}, {NULL, 500001}};
    char *text = strndup((const char *)data, size);
    require(text);
    read_times(text, &(struct tempo){0});
    read_times(text, &(struct tempo){.bpm = 1, .first_beat_us = 250000});
    read_times(text, &(struct tempo){120, 100, beats, .beat_count = COUNT_OF(beats)});
    struct color color;
    bool is_color = color_parse(text, &color, &(struct error){""});
    for (size_t i = 0; is_color && i < COLOR_LEVELS; i++) {
        require(color.level[i] >= 0 && color.level[i] <= 1);
    }
    free(text);
}

/* Each line is a trigger, a microsecond after the last. */
void fuzz_triggers(const uint8_t *data, size_t size)
{
    struct receiver receiver;
    char *text = strndup((const char *)data, size);
    require(text);
    receiver_open(&receiver);
    for (char *rest = text, *line; (line = strsep(&rest, "\n")); receiver.dispatcher.now_us++) {
        dispatch_trigger(&receiver.dispatcher, line, FROM_HERE);
    }
    receiver_close(&receiver);
    free(text);
}

void fuzz_e131(const uint8_t *data, size_t size)
{
    struct e131_packet packet;
    if (e131_read(data, size, &packet) == PACKET_ACCEPTED) {
        struct merger merger = {0};
        uint8_t slots[DMX_SLOTS];
        require(packet.slot_count <= DMX_SLOTS && packet.slots + packet.slot_count <= data + size);
        merger_receive(&merger, &packet, 0);
        require(merger_merge(&merger, 0, slots) == !packet.terminates);
    }
}

void fuzz_multisync(const uint8_t *data, size_t size)
{
    struct sync_packet packet;
    if (multisync_read(data, size, &packet) == PACKET_ACCEPTED) {
        struct receiver receiver;
        receiver_open(&receiver);
        follower_receive(&(struct follower){0}, &receiver.sequencer, &packet, 10000);
        receiver_close(&receiver);
    }
}

void fuzz_osc(const uint8_t *data, size_t size)
{
    struct receiver receiver;
    struct osc_input input = {0};
    receiver_open(&receiver);
    osc_input_handle(&input, &receiver.dispatcher, data, size, 0);
    osc_input_close(&input);
    receiver_close(&receiver);
}

/* These two split the input, as TCP may. */
void fuzz_opc(const uint8_t *data, size_t size)
{
    static struct opc_reader reader;
    struct receiver receiver;
    receiver_open(&receiver);
    reader.size = 0;
    opc_read(&reader, data, size / 3, &receiver.dispatcher);
    opc_read(&reader, data + size / 3, size - size / 3, &receiver.dispatcher);
    receiver_close(&receiver);
}

void fuzz_mame(const uint8_t *data, size_t size)
{
    struct mame_reader reader = {.values = (int32_t[2]){0}};
    struct receiver receiver;
    receiver_open(&receiver);
    mame_read(&reader, (const char *)data, size / 3, &receiver.dispatcher);
    mame_read(&reader, (const char *)data + size / 3, size - size / 3, &receiver.dispatcher);
    receiver_close(&receiver);
}

void fuzz_playlist(const uint8_t *data, size_t size)
{
    struct arena arena = {0};
    struct problems problems = {0};
    struct playlist playlist = {0};
    const struct node *root = document_read(scratch_write_bytes("fuzzed.playlist", data, size).text,
                                            &playlist_schema, &arena, &problems);
    if (root) {
        bind_object(&(struct binder){.arena = &arena, .problems = &problems}, &playlist_schema,
                    root, &playlist);
    }
    for (size_t i = 0; problems.errors == 0 && i < playlist.buttons.count; i++) {
        const struct button *button = &playlist.buttons.items[i];
        require(button->action.trigger && (button->pin.node || button->device_name || button->key));
    }
    problems_free(&problems);
    arena_free(&arena);
}
