#include "engine/control/live_input.h"

#include <math.h>
#include <string.h>

#include "devices/state_levels.h"
#include "engine/control/merger.h"
#include "engine/control/rate_limiter.h"

enum { MAX_UNIVERSES = 256, MAX_TICK_US = 50000, QUIET_US = 1000000 };

struct live_input {
    const struct stream *stream;
    struct live_settings settings;
    struct udp_listener listener;
    struct poll_set poll_set;
    struct rate_limiter limiter;
    int64_t now_us, quiet_until_us;
    bool has_sources;

    LIST_OF(struct merger) universes;
    uint8_t *levels;            /* of every channel, in the fixtures' order */
    size_t *first_channels;     /* of each fixture */
    struct chip_state **states; /* of each bus */
    struct arena arena;
};

static bool lay_out(struct live_input *input)
{
    const struct rig *rig = &input->stream->show->rig;
    size_t channels = 0;
    input->first_channels = arena_new(&input->arena, rig->fixtures.count, sizeof(size_t));
    input->states = arena_new(&input->arena, rig->buses.count, sizeof(struct chip_state *));
    for (size_t i = 0; input->first_channels && i < rig->fixtures.count; i++) {
        input->first_channels[i] = channels;
        channels += rig->fixtures.items[i].target.channel_count;
    }
    input->universes.count =
        MAX(1, (channels + input->settings.slots_each - 1) / input->settings.slots_each);
    input->universes.items =
        arena_new(&input->arena, MIN(input->universes.count, MAX_UNIVERSES), sizeof(struct merger));
    input->levels = arena_new(&input->arena, input->universes.count, DMX_SLOTS);
    bool ready = input->first_channels && input->states && input->universes.items && input->levels;
    for (size_t bus = 0; ready && bus < rig->buses.count; bus++) {
        const struct bus_setup *setup = &input->stream->buses.items[bus].setup;
        ready = (input->states[bus] = arena_new(&input->arena, setup->chip_count,
                                                sizeof(struct chip_state))) != NULL;
        for (size_t i = 0; ready && i < setup->chip_count; i++) {
            input->states[bus][i] = state_dark(&setup->chips[i]);
        }
    }
    return ready;
}

static bool start_listening(struct live_input *input, struct error *error)
{
    unsigned first = input->settings.first_universe;
    size_t last = first + input->universes.count - 1;
    if (input->universes.count > MAX_UNIVERSES || last > E131_LAST_UNIVERSE) {
        return FAIL(error,
                    "this rig would take universes %u to %zu; there can be %d, up to number %d",
                    first, last, MAX_UNIVERSES, E131_LAST_UNIVERSE);
    }
    bool listens = udp_listen(&input->listener, input->settings.address, true, error);
    for (unsigned universe = first; listens && universe <= last; universe++) {
        listens = udp_join(&input->listener, e131_group(universe), error);
    }
    if (listens) {
        log_message(input->settings.log_sink, "Listening for universe%s %u%s",
                    plural(input->universes.count), first,
                    last > first ? format_text(" to %zu", last).text : "");
    }
    return listens &&
           (poll_set_add_listener(&input->poll_set, &input->listener) || FAIL_NO_MEMORY(error));
}

struct live_input *live_input_open(const struct stream *stream,
                                   const struct live_settings *settings, struct error *error)
{
    struct live_input *input = calloc(1, sizeof *input);
    if (input) {
        *input = (struct live_input){.stream = stream, .settings = *settings};
    }
    if (input && lay_out(input) ? start_listening(input, error) : FAIL_NO_MEMORY(error)) {
        return input;
    }
    live_input_close(input);
    return NULL;
}

void live_input_close(struct live_input *input)
{
    if (input) {
        rate_limiter_report(&input->limiter, udp_overflows(&input->listener), INT64_MAX,
                            input->settings.log_sink);
        udp_close(&input->listener);
        free(input->poll_set.files.items);
        arena_free(&input->arena);
        free(input);
    }
}

static void take_packet(void *context, const uint8_t *data, size_t size)
{
    struct live_input *input = context;
    struct e131_packet packet = {0};
    enum packet_verdict verdict = e131_read(data, size, &packet);
    size_t index = (size_t)packet.universe - input->settings.first_universe;
    input->limiter.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_TAKEN && index < input->universes.count) {
        input->limiter.refused +=
            !merger_take(&input->universes.items[index], &packet, input->now_us);
    }
}

/* Returns whether any level has changed. */
static bool merge(struct live_input *input)
{
    size_t size = input->settings.slots_each;
    bool has_changed = false;
    bool has_sources = false;
    for (size_t i = 0; i < input->universes.count; i++) {
        uint8_t slots[DMX_SLOTS];
        has_sources |= merger_merge(&input->universes.items[i], input->now_us, slots) > 0;
        has_changed |= memcmp(&input->levels[i * size], slots, size) != 0;
        memcpy(&input->levels[i * size], slots, size);
    }
    if (has_sources != input->has_sources && input->now_us >= input->quiet_until_us) {
        log_message(input->settings.log_sink, has_sources
                                                  ? "A source is sending"
                                                  : "No source is sending, so the lights are dark");
        input->has_sources = has_sources;
        input->quiet_until_us = input->now_us + QUIET_US;
    }
    return has_changed;
}

static void show_device(struct live_input *input, const struct device *device)
{
    float duties[CHIP_MAX_CHANNELS] = {0};
    for (size_t i = 0; i < device->fixtures.count; i++) {
        const struct fixture *fixture = device->fixtures.items[i];
        const uint8_t *levels = &input->levels[input->first_channels[fixture->index]];
        for (size_t j = 0; j < fixture->target.channel_count; j++) {
            duties[(size_t)fixture->channel + j] =
                powf((float)levels[j] / UINT8_MAX, (float)fixture->gamma);
        }
    }
    state_show(device->chip, &input->states[device->bus->index][device->place_on_bus], duties);
}

void live_input_tick(struct live_input *input, struct player *player)
{
    const struct rig *rig = &input->stream->show->rig;
    poll_set_wait(&input->poll_set, input->now_us + MAX_TICK_US);
    input->now_us = clock_now_us(&monotonic_clock);
    udp_receive(&input->listener, take_packet, input);
    if (merge(input)) {
        for (size_t i = 0; i < rig->devices.count; i++) {
            show_device(input, &rig->devices.items[i]);
        }
        for (size_t bus = 0; bus < rig->buses.count; bus++) {
            player_show(player, bus, input->states[bus]);
        }
    }
    rate_limiter_report(&input->limiter, udp_overflows(&input->listener), input->now_us,
                        input->settings.log_sink);
}
