#include "engine/control/e131_input.h"

#include "engine/control/merger.h"

#include <stdlib.h>
#include <string.h>

#define LAYER_KEY "e131"

enum { LOG_INTERVAL_US = 1000000 };

struct e131_input {
    const struct e131_settings *settings;
    struct udp_listener listener;
    struct dispatcher *dispatcher; /* during a read */
    int64_t quiet_until_us;
    bool has_sources, has_logged_sources;
    LIST_OF(struct merger) universes;
    uint8_t *levels; /* of every channel of the target */
    struct arena arena;
};

static bool allocate_universes(struct e131_input *input, const struct rig *rig, struct error *error)
{
    const struct e131_settings *settings = input->settings;
    const struct target *target =
        settings->target_name ? layer_target_named(rig, settings->target_name, error) : NULL;
    if (settings->target_name && !target) {
        return false;
    }
    size_t slots = (size_t)settings->slots;
    size_t count =
        MAX(1, ((target ? target->channel_count : rig->fixture_channel_count) + slots - 1) / slots);
    size_t last = (size_t)settings->universe + count - 1;
    if (count > MAX_E131_UNIVERSES || last > E131_LAST_UNIVERSE) {
        return FAIL(
            error,
            "this rig needs universes %d to %zu; the limit is %d universes, numbered up to %d",
            settings->universe, last, MAX_E131_UNIVERSES, E131_LAST_UNIVERSE);
    }
    input->universes.count = count;
    input->universes.items = arena_new(&input->arena, count, sizeof(struct merger));
    input->levels = arena_new(&input->arena, count, slots);
    return (input->universes.items && input->levels) || FAIL_NO_MEMORY(error);
}

static bool start_listening(struct e131_input *input, struct sockaddr_in address,
                            const struct log_sink *log_sink, struct error *error)
{
    unsigned first = (unsigned)input->settings->universe;
    size_t last = first + input->universes.count - 1;
    bool listens = udp_listen(&input->listener, address, true, error);
    for (unsigned universe = first; listens && universe <= last; universe++) {
        listens = udp_join(&input->listener, e131_group(universe), error);
    }
    if (listens) {
        log_message(log_sink, "Listening for universe%s %u%s", plural(input->universes.count),
                    first, last > first ? format_text(" to %zu", last).text : "");
    }
    return listens;
}

struct e131_input *e131_input_open(const struct e131_settings *settings, struct sockaddr_in address,
                                   struct poll_set *poll_set, const struct dispatcher *dispatcher,
                                   struct error *error)
{
    struct e131_input *input = calloc(1, sizeof *input);
    if (!input) {
        error_set(error, "out of memory");
        return NULL;
    }
    input->settings = settings;
    if (allocate_universes(input, &sequencer_base(dispatcher->sequencer).timeline->show->rig,
                           error) &&
        start_listening(input, address, dispatcher->log_sink, error) &&
        (poll_set_add_listener(poll_set, &input->listener) || FAIL_NO_MEMORY(error))) {
        return input;
    }
    e131_input_close(input);
    return NULL;
}

void e131_input_close(struct e131_input *input)
{
    if (input) {
        udp_close(&input->listener);
        arena_free(&input->arena);
        free(input);
    }
}

uint64_t e131_input_overflows(const struct e131_input *input)
{
    return input ? udp_overflows(&input->listener) : 0;
}

static void handle_packet(void *context, const uint8_t *data, size_t size)
{
    struct e131_input *input = context;
    struct dispatcher *dispatcher = input->dispatcher;
    struct e131_packet packet = {0};
    enum packet_status verdict = e131_read(data, size, &packet);
    size_t index = (size_t)packet.universe - (size_t)input->settings->universe;
    dispatcher->limiter.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_ACCEPTED && index < input->universes.count) {
        dispatcher->limiter.refused +=
            !merger_receive(&input->universes.items[index], &packet, dispatcher->now_us);
    }
}

/* Returns whether any level has changed, or the sources have come or gone. */
static bool merge(struct e131_input *input, int64_t now_us)
{
    size_t size = (size_t)input->settings->slots;
    bool had_sources = input->has_sources;
    bool has_changed = false;
    input->has_sources = false;
    for (size_t i = 0; i < input->universes.count; i++) {
        uint8_t slots[DMX_SLOTS];
        input->has_sources |= merger_merge(&input->universes.items[i], now_us, slots) > 0;
        has_changed |= memcmp(&input->levels[i * size], slots, size) != 0;
        memcpy(&input->levels[i * size], slots, size);
    }
    return has_changed || input->has_sources != had_sources;
}

void e131_input_read(struct e131_input *input, struct dispatcher *dispatcher)
{
    if (!input) {
        return;
    }
    const struct e131_settings *settings = input->settings;
    input->dispatcher = dispatcher;
    udp_receive(&input->listener, handle_packet, input);
    bool has_changed = merge(input, dispatcher->now_us);
    if (has_changed && input->has_sources) {
        struct pixel_data data = {PIXEL_CHANNELS, input->levels,
                                  input->universes.count * (size_t)settings->slots, 0};
        dispatch_pixels(
            dispatcher,
            &(struct pixel_update){LAYER_KEY, settings->priority, settings->target_name, data},
            FROM_NETWORK);
    } else if (has_changed) {
        dispatch_trigger(dispatcher, "release " LAYER_KEY, FROM_HERE);
    }
    if (input->has_sources != input->has_logged_sources &&
        dispatcher->now_us >= input->quiet_until_us) {
        log_message(dispatcher->log_sink, input->has_sources
                                              ? "A source is sending"
                                              : "No source is sending, so its lights are released");
        input->has_logged_sources = input->has_sources;
        input->quiet_until_us = dispatcher->now_us + LOG_INTERVAL_US;
    }
}
