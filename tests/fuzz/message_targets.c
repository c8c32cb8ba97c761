/* Fuzz targets for typed values and network packets. */
#include "engine/control/follower.h"
#include "engine/control/merger.h"
#include "engine/control/osc.h"
#include "engine/document/color.h"
#include "tests/fuzz/targets.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* Returns a sequencer playing "a", the only show in a library that persists between calls. */
static struct sequencer playing_sequencer(void)
{
    static struct loaded_show entry = {.name = "a"};
    static struct loaded_show *entries[] = {&entry};
    static struct show_library library = {.entries = {entries, 1, 1}, .list = {entries, 1, 1}};
    if (!entry.playable.show) {
        entry.playable.show =
            load_text("{'cuelight': 1, 'duration': 100, 'tempo': {'bpm': 90}, 'rig': {},"
                      "'marks': [{'name': 'm', 'at': 3}]}");
    }
    struct sequencer sequencer = sequencer_of(&library, 1);
    sequencer_start(&sequencer, &entry, 0, 0);
    return sequencer;
}

static void expect_valid_state(struct sequencer *sequencer)
{
    sequencer_tick(sequencer, 20000);
    require(sequencer->brightness >= 0 && sequencer->brightness <= 1);
    require(!sequencer->entry || sequencer->playhead.time_us >= 0);
}

static void apply_trigger(void *context, const char *text)
{
    struct sequencer *sequencer = context;
    struct trigger trigger;
    struct error error;
    if (trigger_parse(text, sequencer->library, &trigger, &error)) {
        sequencer_apply(sequencer, &trigger, 10000, &error);
    }
    expect_valid_state(sequencer);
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

/* Parses the input as a time, a colour and a trigger. */
void fuzz_value(const uint8_t *data, size_t size)
{
    static const struct beat beats[] = {{NULL, 100}, {NULL, 500000}, {NULL, 500001}};
    char *text = strndup((const char *)data, size);
    require(text);
    read_times(text, &(struct tempo){0});
    read_times(text, &(struct tempo){.bpm = 1, .first_beat_us = 250000});
    read_times(text, &(struct tempo){120, 100, beats, COUNT_OF(beats)});
    struct color color;
    bool is_color = color_parse(text, &color, &(struct error){""});
    for (size_t i = 0; is_color && i < COLOR_LEVELS; i++) {
        require(color.level[i] >= 0 && color.level[i] <= 1);
    }
    struct sequencer sequencer = playing_sequencer();
    apply_trigger(&sequencer, text);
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
        struct sequencer sequencer = playing_sequencer();
        follower_receive(&(struct follower){0}, &sequencer, &packet, 10000);
        expect_valid_state(&sequencer);
    }
}

void fuzz_osc(const uint8_t *data, size_t size)
{
    struct sequencer sequencer = playing_sequencer();
    osc_read(data, size, &(struct log_sink){apply_trigger, &sequencer});
}
