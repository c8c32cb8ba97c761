#include "engine/output/player.h"

#include "base/thread.h"
#include "devices/transport/simulated.h"
#include "engine/playback/output_session.h"
#include "tests/support/playlists.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static struct {
    struct monitor monitor;
    struct transport_ops ops;
    const struct transport_ops *simulated_ops;
    double peak_ma;
} meter;

static enum transfer send_and_measure(struct transport *transport, struct traffic traffic)
{
    enum transfer result = meter.simulated_ops->send(transport, traffic);
    const struct model *model = simulated_models(transport)->models[0];
    double current_ma = 0;
    for (unsigned channel = 0; channel < model->chip->channels; channel++) {
        struct light light = model_light(model, channel);
        current_ma += light.duty * light.current_ma;
    }
    monitor_lock(&meter.monitor);
    meter.peak_ma = fmax(meter.peak_ma, current_ma);
    monitor_wake_all(&meter.monitor);
    monitor_unlock(&meter.monitor);
    return result;
}

static struct transport *connect_meter(const struct bus *bus, struct transport base,
                                       struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    require(transport);
    meter.simulated_ops = transport->ops;
    meter.ops = *transport->ops;
    meter.ops.send = send_and_measure;
    transport->ops = &meter.ops;
    return transport;
}

TEST(a_player_holds_live_levels_within_the_limit)
{
    struct playable show = open_live(
        scratch_write(
            "show.json",
            "{'cuelight': 1, 'duration': 1, 'rig': {'buses': [{'name': 'b', 'type': 'i2c', "
            "'clock': 1000000}], 'devices': [{'name': 'd', 'bus': 'b', 'chip': 'pca9955', "
            "'address': 96}], 'fixtures': [{'name': 'a', 'device': 'd', 'count': 16}], 'power': "
            "{'supply_volts': 5, 'led_volts': 3, 'limit_ma': 50, 'dim_to_limit': true}}}")
            .text);
    struct error error;
    require(monitor_init(&meter.monitor));
    struct layer_stack layers = {0};
    struct output_session session = {
        .connect = connect_meter, .log_sink = &ignored_log, .brightness = 1, .layers = &layers};
    struct playhead playhead = playhead_of(show.show, 0, 0);
    uint8_t levels[16];
    memset(levels, UINT8_MAX, sizeof levels);
    playhead.playing = false;
    struct pixel_update update = {"levels", 1, NULL, {PIXEL_CHANNELS, levels, sizeof levels, 0}};
    require(output_session_open_lights(&session, &show, &error) &&
            layer_stack_set_pixels(&layers, &update, show.timeline, 0, &error) &&
            output_session_tick(&session, &playhead, 0));
    int64_t deadline_us = clock_now_us(&monotonic_clock) + 60 * US_PER_SECOND;
    monitor_lock(&meter.monitor);
    while (meter.peak_ma == 0 && monitor_wait_until(&meter.monitor, deadline_us)) {
    }
    monitor_unlock(&meter.monitor);
    require(output_session_close(&session, &error));
    layer_stack_clear(&layers);
    require_that(meter.peak_ma > 45 && meter.peak_ma <= 50, "the peak is %g mA", meter.peak_ma);
    monitor_destroy(&meter.monitor);
    playable_free(&show);
}

RUN_TESTS(CASE(a_player_holds_live_levels_within_the_limit))
