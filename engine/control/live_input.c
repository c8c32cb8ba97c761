#include "engine/control/live_input.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "engine/control/merger.h"
#include "engine/control/rate_limiter.h"

enum { MAX_UNIVERSES = 256, MAX_TICK_US = 50000, LOG_INTERVAL_US = 1000000 };

struct live_input {
    const struct rig *rig;
    struct live_settings settings;
    struct udp_listener listener;
    struct poll_set poll_set;
    struct rate_limiter limiter;
    int64_t now_us, quiet_until_us;
    bool has_sources;

    LIST_OF(struct merger) universes;
    uint8_t *levels; /* of every channel, in the fixtures' order */
    struct arena arena;
};

static bool allocate_universes(struct live_input *input)
{
    size_t slots = input->settings.slots_per_universe;
    input->universes.count = MAX(1, (input->rig->fixture_channel_count + slots - 1) / slots);
    input->universes.items =
        arena_new(&input->arena, MIN(input->universes.count, MAX_UNIVERSES), sizeof(struct merger));
    input->levels = arena_new(&input->arena, input->universes.count, slots);
    return input->universes.items && input->levels;
}

static bool start_listening(struct live_input *input, struct error *error)
{
    unsigned first = input->settings.first_universe;
    size_t last = first + input->universes.count - 1;
    if (input->universes.count > MAX_UNIVERSES || last > E131_LAST_UNIVERSE) {
        return FAIL(
            error,
            "this rig needs universes %u to %zu; the limit is %d universes, numbered up to %d",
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

struct live_input *live_input_open(const struct rig *rig, const struct live_settings *settings,
                                   struct error *error)
{
    struct live_input *input = calloc(1, sizeof *input);
    if (input) {
        *input = (struct live_input){.rig = rig, .settings = *settings};
    }
    if (input && allocate_universes(input) ? start_listening(input, error)
                                           : FAIL_NO_MEMORY(error)) {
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

static void handle_packet(void *context, const uint8_t *data, size_t size)
{
    struct live_input *input = context;
    struct e131_packet packet = {0};
    enum packet_status verdict = e131_read(data, size, &packet);
    size_t index = (size_t)packet.universe - input->settings.first_universe;
    input->limiter.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_ACCEPTED && index < input->universes.count) {
        input->limiter.refused +=
            !merger_receive(&input->universes.items[index], &packet, input->now_us);
    }
}

/* Returns whether any level has changed. */
static bool merge(struct live_input *input)
{
    size_t size = input->settings.slots_per_universe;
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
        input->quiet_until_us = input->now_us + LOG_INTERVAL_US;
    }
    return has_changed;
}

const uint8_t *live_input_wait(struct live_input *input)
{
    poll_set_wait(&input->poll_set, input->now_us + MAX_TICK_US);
    input->now_us = clock_now_us(&monotonic_clock);
    udp_receive(&input->listener, handle_packet, input);
    bool has_changed = merge(input);
    rate_limiter_report(&input->limiter, udp_overflows(&input->listener), input->now_us,
                        input->settings.log_sink);
    return has_changed ? input->levels : NULL;
}
