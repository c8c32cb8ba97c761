#include "engine/control/show_controller.h"

#include "engine/control/buttons.h"
#include "engine/control/e131_input.h"
#include "engine/control/follower.h"
#include "engine/control/leader.h"
#include "engine/control/line_input.h"
#include "engine/control/mame_client.h"
#include "engine/control/opc_server.h"
#include "engine/control/osc_input.h"
#include "engine/playback/sequencer_output.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <unistd.h>

struct show_controller {
    struct show_controller_settings settings;
    struct sequencer sequencer;
    struct sequencer_output output;
    struct dispatcher dispatcher;
    bool has_started, has_played;
    int64_t wake_us;

    struct poll_set poll_set;
    struct line_input lines;
    struct buttons buttons;
    struct osc_input osc;
    struct opc_server *opc;
    struct e131_input *e131;
    struct mame_client *mame;

    struct udp_listener sync;
    struct follower follower;
    struct leader leader;
    int sender;
};

/* Only a seek is expensive, so only packets that cause one are rate-limited. */
static void handle_sync(void *context, const uint8_t *data, size_t size)
{
    struct show_controller *controller = context;
    struct dispatcher *dispatcher = &controller->dispatcher;
    struct sync_packet packet;
    enum packet_status verdict = multisync_read(data, size, &packet);
    struct sequencer sequencer = controller->sequencer; /* following does not touch its layers */
    struct follower follower = controller->follower;
    dispatcher->limiter.malformed += verdict == PACKET_MALFORMED;
    if (verdict != PACKET_ACCEPTED) {
        return;
    }
    bool is_stop = packet.action == SYNC_STOP || packet.action == SYNC_BLANK;
    if (!follower_receive(&follower, &sequencer, &packet, dispatcher->now_us)) {
        struct error reason;
        error_set(&reason,
                  "the leader plays \"%s\", and no show here has that name; put one in the "
                  "playlist's folder",
                  packet.file.text);
        dispatcher_refuse(dispatcher, reason.message);
    } else if (is_stop || sequencer.playhead.jumps == controller->sequencer.playhead.jumps ||
               rate_limiter_allows(&dispatcher->limiter, REQUEST_SYNC_JUMP, dispatcher->now_us)) {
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

static struct sockaddr_in local_address(const struct show_controller_settings *settings, int port)
{
    struct in_addr loopback = {htonl(INADDR_LOOPBACK)};
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr = settings->has_local ? settings->local : loopback};
}

static bool open_multisync(struct show_controller *controller, struct error *error)
{
    const struct show_controller_settings *settings = &controller->settings;
    struct in_addr group = {inet_addr(MULTISYNC_GROUP)};
    return (!settings->follow_port ||
            (udp_listen(&controller->sync, local_address(settings, settings->follow_port), true,
                        error) &&
             udp_join(&controller->sync, group, error))) &&
           (settings->follower_count == 0 ||
            (controller->sender = udp_open_sender(settings->interface, error)) >= 0) &&
           (poll_set_add_listener(&controller->poll_set, &controller->sync) ||
            FAIL_NO_MEMORY(error));
}

static bool open_inputs(struct show_controller *controller, struct error *error)
{
    const struct show_controller_settings *settings = &controller->settings;
    const struct playlist *playlist = &controller->sequencer.library->playlist;
    struct poll_set *poll_set = &controller->poll_set;
    int osc_port = settings->osc_port ? settings->osc_port : playlist->osc.port;
    int opc_port = settings->opc_port ? settings->opc_port : playlist->opc.port;
    struct sockaddr_in e131_address =
        local_address(settings, settings->e131_port ? settings->e131_port : E131_PORT);
    return buttons_open(&controller->buttons, playlist, poll_set, error) &&
           (!osc_port ||
            osc_input_open(&controller->osc, local_address(settings, osc_port), poll_set, error)) &&
           (!opc_port || (controller->opc = opc_server_open(local_address(settings, opc_port),
                                                            poll_set, error))) &&
           (!playlist->e131.universe ||
            (controller->e131 = e131_input_open(&playlist->e131, e131_address, poll_set,
                                                &controller->dispatcher, error))) &&
           (((!playlist->mame.node ||
              (controller->mame = mame_client_open(&playlist->mame, poll_set))) &&
             poll_set_add(poll_set, settings->input) &&
             (!settings->requests || poll_set_add(poll_set, settings->requests->descriptor))) ||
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
    *controller = (struct show_controller){
        .settings = *settings,
        .sequencer = sequencer_of(library, settings->seed, settings->log_sink),
        .output.session = {.brightness = library->playlist.brightness,
                           .connect = settings->connect,
                           .sound = settings->sound,
                           .log_sink = settings->log_sink,
                           .layers = &controller->sequencer.layers,
                           .buttons = &controller->buttons.pin_reader},
        .dispatcher = {.sequencer = &controller->sequencer, .log_sink = settings->log_sink},
        .lines.descriptor = settings->input,
        .leader = {.send = send_sync, .context = controller},
        .sender = -1};
    /* The leader's clock and the sound card's would conflict. */
    controller->output.session.sound.mute |= settings->follow_port != 0;
    if (open_inputs(controller, error) && open_multisync(controller, error) &&
        sequencer_output_open(&controller->output, library->entries.items[0], error)) {
        return controller;
    }
    show_controller_close(controller, &(struct error){""});
    return NULL;
}

static void report_drops(struct show_controller *controller, int64_t now_us)
{
    uint64_t overflows = udp_overflows(&controller->osc.listener) +
                         udp_overflows(&controller->sync) + e131_input_overflows(controller->e131);
    rate_limiter_report(&controller->dispatcher.limiter, overflows, now_us,
                        controller->settings.log_sink);
}

/* Lowers `wake_us` to the time of the next scheduled trigger. */
static bool read_inputs(struct show_controller *controller, struct error *error)
{
    struct dispatcher *dispatcher = &controller->dispatcher;
    const struct request_source *requests = controller->settings.requests;
    if (requests) {
        requests->read(requests->context, dispatcher);
    }
    line_input_read(&controller->lines, &controller->poll_set, dispatcher);
    controller->wake_us = osc_input_read(&controller->osc, dispatcher);
    opc_server_read(controller->opc, dispatcher);
    e131_input_read(controller->e131, dispatcher);
    mame_client_read(controller->mame, dispatcher);
    udp_receive(&controller->sync, handle_sync, controller);
    follower_tick(&controller->follower, &controller->sequencer, dispatcher->now_us);
    return buttons_read(&controller->buttons, dispatcher, error);
}

bool show_controller_tick(struct show_controller *controller, int64_t now_us, struct error *error)
{
    struct sequencer *sequencer = &controller->sequencer;
    controller->dispatcher.now_us = now_us;
    if (!controller->has_started) {
        dispatch_trigger(&controller->dispatcher,
                         controller->settings.follow_port ? "idle" : "play", FROM_HERE);
        controller->has_started = true;
        controller->has_played = !show_controller_is_dark(controller);
    }
    sequencer_tick(sequencer, now_us);
    if (!read_inputs(controller, error)) {
        return false;
    }
    /* Notify the followers first, since switching the rig is slow. */
    int64_t leader_due_us =
        controller->sender >= 0
            ? leader_tick(&controller->leader, sequencer->entry, sequencer->playhead, now_us)
            : NEVER;
    if (!sequencer_output_tick(&controller->output, sequencer, now_us, error)) {
        return false;
    }
    int64_t due_us =
        MIN(sequencer_next_deadline_us(sequencer), MIN(leader_due_us, controller->wake_us));
    controller->wake_us =
        MIN(due_us, now_us + output_session_interval_us(&controller->output.session));
    controller->has_played |= !show_controller_is_dark(controller);
    report_drops(controller, now_us);
    return true;
}

void show_controller_wait(struct show_controller *controller, int64_t until_us)
{
    poll_set_wait(&controller->poll_set, MIN(until_us, controller->wake_us));
}

bool show_controller_set_key(struct show_controller *controller, const char *key, bool is_pressed,
                             int64_t now_us)
{
    controller->dispatcher.now_us = now_us;
    return buttons_set_key(&controller->buttons, key, is_pressed, &controller->dispatcher);
}

void show_controller_mute(struct show_controller *controller)
{
    controller->output.session.sound.mute = true;
    output_session_close_audio(&controller->output.session);
}

const struct sequencer *show_controller_sequencer(const struct show_controller *controller)
{
    return &controller->sequencer;
}

const struct output_session *show_controller_session(const struct show_controller *controller)
{
    return &controller->output.session;
}

bool show_controller_is_dark(const struct show_controller *controller)
{
    return !controller->sequencer.entry && controller->sequencer.layers.layers.count == 0;
}

bool show_controller_has_been_dark(const struct show_controller *controller)
{
    return !controller->has_played;
}

bool show_controller_is_finished(const struct show_controller *controller)
{
    return show_controller_is_dark(controller) && controller->poll_set.files.count == 0 &&
           !controller->mame && !sequencer_awaits_devices(&controller->sequencer);
}

bool show_controller_close(struct show_controller *controller, struct error *error)
{
    if (!controller) {
        return true;
    }
    bool closed = output_session_close(&controller->output.session, error);
    if (controller->sender >= 0) {
        leader_tick(&controller->leader, NULL, (struct playhead){0}, controller->dispatcher.now_us);
        close(controller->sender);
    }
    report_drops(controller, INT64_MAX);
    buttons_close(&controller->buttons);
    osc_input_close(&controller->osc);
    opc_server_close(controller->opc);
    e131_input_close(controller->e131);
    mame_client_close(controller->mame);
    udp_close(&controller->sync);
    sequencer_free(&controller->sequencer);
    free(controller->poll_set.files.items);
    free(controller);
    return closed;
}
