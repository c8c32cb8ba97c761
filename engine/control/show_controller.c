#include "engine/control/show_controller.h"

#include <arpa/inet.h>
#include <unistd.h>

#include "engine/control/controls.h"
#include "engine/control/follower.h"
#include "engine/control/leader.h"
#include "engine/control/osc.h"
#include "engine/control/rate_limiter.h"
#include "engine/playback/sequencer_output.h"

enum { LOG_INTERVAL_US = 10000000 };

struct show_controller {
    struct show_controller_settings settings;
    struct sequencer sequencer;
    struct sequencer_output output;
    bool has_started;
    int64_t now_us, wake_us;

    struct poll_set poll_set;
    struct controls controls;
    struct udp_listener osc, sync;
    struct rate_limiter limiter;
    int64_t quiet_until_us; /* rejected requests are not logged before this time */
    struct follower follower;
    struct leader leader;
    int sender;
};

static void apply_local_trigger(void *context, const char *text)
{
    struct show_controller *controller = context;
    struct trigger trigger;
    struct error error;
    if (!trigger_parse(text, controller->sequencer.library, &trigger, &error) ||
        !sequencer_apply(&controller->sequencer, &trigger, controller->now_us, &error)) {
        log_message(controller->settings.log_sink, "%s", error.message);
    }
}

/* Network input is untrusted, so the log is rate-limited and control characters are replaced. */
static void reject(struct show_controller *controller, struct error reason)
{
    controller->limiter.refused++;
    if (controller->now_us >= controller->quiet_until_us) {
        for (char *letter = reason.message; *letter; letter++) {
            *letter = (char)(*letter < ' ' || *letter > '~' ? '?' : *letter);
        }
        log_message(controller->settings.log_sink, "From the network: %s", reason.message);
        controller->quiet_until_us = controller->now_us + LOG_INTERVAL_US;
    }
}

/* Brightness is not rate-limited: a fader sends many, and only the last in each tick is used. */
static void apply_network_trigger(void *context, const char *text)
{
    struct show_controller *controller = context;
    struct trigger trigger;
    struct error error;
    if (!trigger_parse(text, controller->sequencer.library, &trigger, &error) ||
        ((trigger.kind == TRIGGER_BRIGHTNESS ||
          rate_limiter_allows(&controller->limiter, controller->now_us)) &&
         !sequencer_apply(&controller->sequencer, &trigger, controller->now_us, &error))) {
        reject(controller, error);
    }
}

static void handle_osc(void *context, const uint8_t *data, size_t size)
{
    struct show_controller *controller = context;
    enum packet_status verdict =
        osc_read(data, size, &(struct log_sink){apply_network_trigger, controller});
    controller->limiter.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_IGNORED) {
        reject(controller, (struct error){"an OSC address must start with /cuelight/"});
    }
}

/* Only a seek is expensive, so only packets that cause one are rate-limited. */
static void handle_sync(void *context, const uint8_t *data, size_t size)
{
    struct show_controller *controller = context;
    struct sync_packet packet;
    enum packet_status verdict = multisync_read(data, size, &packet);
    struct sequencer sequencer = controller->sequencer;
    struct follower follower = controller->follower;
    controller->limiter.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_ACCEPTED &&
        !follower_receive(&follower, &sequencer, &packet, controller->now_us)) {
        struct error reason;
        error_set(&reason,
                  "the leader plays \"%s\", and no show here has that name; put one in the "
                  "playlist's folder",
                  packet.file.text);
        reject(controller, reason);
    } else if (sequencer.playhead.jumps == controller->sequencer.playhead.jumps ||
               rate_limiter_allows(&controller->limiter, controller->now_us)) {
        controller->sequencer = sequencer;
        controller->follower = follower;
    }
}

/* A send failure is ignored; that follower is tried again with the next packet. */
static void send_sync(void *context, const struct sync_packet *packet)
{
    const struct show_controller *controller = context;
    uint8_t data[MULTISYNC_MAX_SIZE];
    size_t size = multisync_write(packet, data);
    for (size_t i = 0; i < controller->settings.follower_count; i++) {
        (void)udp_send(controller->sender, &controller->settings.followers[i], data, size);
    }
}

static bool open_network(struct show_controller *controller, struct error *error)
{
    const struct show_controller_settings *settings = &controller->settings;
    struct in_addr group = {inet_addr(MULTISYNC_GROUP)};
    return (!settings->osc.sin_port || udp_listen(&controller->osc, settings->osc, false, error)) &&
           (!settings->follow.sin_port ||
            (udp_listen(&controller->sync, settings->follow, true, error) &&
             udp_join(&controller->sync, group, error))) &&
           (settings->follower_count == 0 ||
            (controller->sender = udp_open_sender(settings->interface, error)) >= 0) &&
           ((poll_set_add_listener(&controller->poll_set, &controller->osc) &&
             poll_set_add_listener(&controller->poll_set, &controller->sync)) ||
            FAIL_NO_MEMORY(error));
}

struct show_controller *show_controller_open(struct show_library *library,
                                             const struct show_controller_settings *settings,
                                             struct error *error)
{
    struct show_controller *controller = calloc(1, sizeof *controller);
    if (!controller) {
        error_set(error, "out of memory");
        return NULL;
    }
    *controller =
        (struct show_controller){.settings = *settings,
                                 .sequencer = sequencer_of(library, settings->seed),
                                 .output.session = {.brightness = library->playlist.brightness,
                                                    .connect = settings->connect,
                                                    .sound = settings->sound,
                                                    .log_sink = settings->log_sink},
                                 .leader = {.send = send_sync, .context = controller},
                                 .sender = -1};
    controller->output.session.sound.mute |=
        settings->follow.sin_port != 0; /* the leader's clock and the sound card's would conflict */
    if (open_network(controller, error) &&
        controls_open(&controller->controls, settings->input, &library->playlist,
                      &controller->poll_set, error) &&
        sequencer_output_open(&controller->output, library->entries.items[0], error)) {
        return controller;
    }
    show_controller_close(controller, &(struct error){""});
    return NULL;
}

static void report_drops(struct show_controller *controller, int64_t now_us)
{
    rate_limiter_report(&controller->limiter,
                        udp_overflows(&controller->osc) + udp_overflows(&controller->sync), now_us,
                        controller->settings.log_sink);
}

bool show_controller_tick(struct show_controller *controller, int64_t now_us, struct error *error)
{
    struct sequencer *sequencer = &controller->sequencer;
    controller->now_us = now_us;
    if (!controller->has_started) {
        apply_local_trigger(controller, controller->settings.follow.sin_port ? "idle" : "play");
        controller->has_started = true;
    }
    sequencer_tick(sequencer, now_us);
    if (!controls_read(&controller->controls, &(struct log_sink){apply_local_trigger, controller},
                       error)) {
        return false;
    }
    udp_receive(&controller->osc, handle_osc, controller);
    udp_receive(&controller->sync, handle_sync, controller);
    follower_tick(&controller->follower, sequencer, now_us);
    /* Notify the followers first, since switching the audio is slow. */
    int64_t leader_due_us =
        controller->sender >= 0
            ? leader_tick(&controller->leader, sequencer->entry, sequencer->playhead, now_us)
            : NEVER;
    if (!sequencer_output_tick(&controller->output, sequencer, now_us, error)) {
        return false;
    }
    int64_t due_us = sequencer_next_deadline_us(sequencer);
    controller->wake_us = MIN(MIN(due_us, leader_due_us),
                              now_us + output_session_interval_us(&controller->output.session));
    report_drops(controller, now_us);
    return true;
}

void show_controller_wait(struct show_controller *controller)
{
    poll_set_wait(&controller->poll_set, controller->wake_us);
}

bool show_controller_is_dark(const struct show_controller *controller)
{
    return !controller->sequencer.entry;
}

bool show_controller_is_finished(const struct show_controller *controller)
{
    return show_controller_is_dark(controller) && controller->controls.input < 0 &&
           controller->poll_set.files.count == 1;
}

bool show_controller_close(struct show_controller *controller, struct error *error)
{
    if (!controller) {
        return true;
    }
    bool closed = output_session_close(&controller->output.session, error);
    if (controller->sender >= 0) {
        leader_tick(&controller->leader, NULL, (struct playhead){0}, controller->now_us);
        close(controller->sender);
    }
    report_drops(controller, INT64_MAX);
    controls_close(&controller->controls);
    udp_close(&controller->osc);
    udp_close(&controller->sync);
    free(controller->poll_set.files.items);
    free(controller);
    return closed;
}
