/* What is typed, and what comes from the network. */
#include "engine/control/follower.h"
#include "engine/control/merger.h"
#include "engine/control/osc.h"
#include "engine/document/color.h"
#include "tests/fuzz/targets.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* Playing the one show, "a", of a repertoire that is kept from call to call. */
static struct conductor playing_conductor(void)
{
    static struct act act = {.name = "a"};
    static struct act *acts[] = {&act};
    static struct repertoire repertoire = {.acts = {acts, 1, 1}, .list = {acts, 1, 1}};
    if (!act.show) {
        act.show = load_text("{'cuelight': 1, 'duration': 100, 'tempo': {'bpm': 90}, 'rig': {},"
                             "'marks': [{'name': 'm', 'at': 3}]}");
    }
    struct conductor conductor = conductor_of(&repertoire, 1);
    conductor_start(&conductor, &act, 0, 0);
    return conductor;
}

static void expect_sound_state(struct conductor *conductor)
{
    conductor_turn(conductor, 20000);
    require(conductor->brightness >= 0 && conductor->brightness <= 1);
    require(!conductor->act || conductor->playhead.time_us >= 0);
}

static void obey(void *context, const char *text)
{
    struct conductor *conductor = context;
    struct trigger trigger;
    struct error error;
    if (trigger_parse(text, conductor->repertoire, &trigger, &error)) {
        conductor_obey(conductor, &trigger, 10000, &error);
    }
    expect_sound_state(conductor);
}

static void read_times(const char *text, const struct tempo *tempo)
{
    struct error error;
    struct length length;
    int64_t time_us;
    require(!position_parse(text, tempo, &time_us, &error) ||
            (time_us >= 0 && time_us <= LONGEST_TIME_US));
    require(!length_parse(text, tempo, &length, &error) ||
            (length.us >= 0 && length.us <= LONGEST_TIME_US));
}

/* As a time, a colour and a trigger. */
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
    struct conductor conductor = playing_conductor();
    obey(&conductor, text);
    free(text);
}

void fuzz_e131(const uint8_t *data, size_t size)
{
    struct e131_packet packet;
    if (e131_read(data, size, &packet) == PACKET_TAKEN) {
        struct merger merger = {0};
        uint8_t slots[DMX_SLOTS];
        require(packet.slot_count <= DMX_SLOTS && packet.slots + packet.slot_count <= data + size);
        merger_take(&merger, &packet, 0);
        require(merger_merge(&merger, 0, slots) == !packet.terminates);
    }
}

void fuzz_multisync(const uint8_t *data, size_t size)
{
    struct sync_packet packet;
    if (multisync_read(data, size, &packet) == PACKET_TAKEN) {
        struct conductor conductor = playing_conductor();
        follower_hear(&(struct follower){0}, &conductor, &packet, 10000);
        expect_sound_state(&conductor);
    }
}

void fuzz_osc(const uint8_t *data, size_t size)
{
    struct conductor conductor = playing_conductor();
    osc_read(data, size, &(struct listener){obey, &conductor});
}
