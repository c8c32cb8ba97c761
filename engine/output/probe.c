#include "engine/output/probe.h"

#include <string.h>

#include "engine/encode/encoder.h"
#include "engine/output/outage.h"

bool probe_set_up(struct link *link, struct error *error)
{
    struct chip_state *states = array_new(link->setup.chip_count, sizeof *states);
    for (size_t i = 0; states && i < link->setup.chip_count; i++) {
        /* Switch every output off by its selector, so that no fault test treats it as lit. */
        struct chip_setup unused = link->setup.chips[i];
        unused.used_channels = 0;
        states[i] = chip_dark_state(&unused);
        chip_set_full_currents(&link->setup.chips[i], &states[i]);
    }
    bool is_ready = states ? link_set_up(link, states, error) : FAIL_NO_MEMORY(error);
    free(states);
    return is_ready;
}

void probe_test(struct link *link, struct led_test_result *results)
{
    struct transport *transport = link->transport;
    for (size_t i = 0; i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        const struct diagnosis *diagnosis = transport->bus->chips[unit->first].chip->diagnosis;
        if (!unit->lost && diagnosis->test_leds) {
            enum transfer test_result =
                diagnosis->test_leds(transport, unit->first, &results[unit->first]);
            enum transfer restore_result =
                transport_send_step(transport, SETUP_STATE, link->states, unit->first, unit->count);
            outage_record(link, unit, test_result != TRANSFER_DONE ? test_result : restore_result);
        }
    }
    for (size_t i = 0; i < transport->bus->chip_count; i++) {
        led_test_result_keep_used(&results[i], &transport->bus->chips[i]);
    }
}

/* A show of one frame, in which one channel is lit. */
struct one_channel {
    struct channel_source base;
    const struct device *device;
    unsigned channel;
};

static void read_one_channel(struct channel_source *source, const struct channel_request *request,
                             float *duties, size_t stride)
{
    const struct one_channel *lit = (const struct one_channel *)source;
    memset(duties, 0, request->count * stride * sizeof *duties);
    if (request->device == lit->device && request->first_frame == 0) {
        duties[lit->channel] = 1;
    }
}

bool probe_light(struct link *link, const struct device *device, unsigned channel,
                 struct error *error)
{
    /* No tactics are enabled, so `find_hints` is never called. */
    static const struct channel_source_ops ops = {.read = read_one_channel};
    struct one_channel source = {{&ops, {.frames_per_1000_s = 1000}, 1}, device, channel};
    struct encoder *encoder = encoder_new(&(struct encoder_settings){
        .bus = link->bus, .setup = &link->setup, .look_ahead = LOOK_AHEAD_SHORT});
    if (!encoder) {
        return FAIL_NO_MEMORY(error);
    }
    struct encoded_frame frame;
    encoder_start(encoder, &source.base, 0, link->states);
    bool encoded = encoder_next(encoder, &frame, error);
    if (encoded) {
        link_send(link, frame.traffic, frame.states, US_PER_SECOND);
    }
    encoder_free(encoder);
    return encoded;
}
