#include "engine/control/station.h"

#include <arpa/inet.h>
#include <unistd.h>

#include "engine/control/controls.h"
#include "engine/control/follower.h"
#include "engine/control/gate.h"
#include "engine/control/leader.h"
#include "engine/control/osc.h"
#include "engine/playback/venue.h"

enum { LONGEST_TURN_US = 100000, QUIET_US = 10000000 };

struct station {
    struct station_settings settings;
    struct conductor conductor;
    struct venue venue;
    bool has_started;
    int64_t now_us, wake_us;

    struct watch watch;
    struct controls controls;
    struct udp_listener osc, sync;
    struct gate gate;
    int64_t quiet_until_us; /* about what the network has asked in vain */
    struct follower follower;
    struct leader leader;
    int sender;
};

static void obey_line(void *context, const char *text)
{
    struct station *station = context;
    struct trigger trigger;
    struct error error;
    if (!trigger_parse(text, station->conductor.repertoire, &trigger, &error) ||
        !conductor_obey(&station->conductor, &trigger, station->now_us, &error)) {
        listener_tell(station->settings.listener, "%s", error.message);
    }
}

/* Anyone can send anything, so little is said of it, and nothing that a terminal would obey. */
static void refuse(struct station *station, struct error why)
{
    station->gate.refused++;
    if (station->now_us >= station->quiet_until_us) {
        for (char *letter = why.message; *letter; letter++) {
            *letter = (char)(*letter < ' ' || *letter > '~' ? '?' : *letter);
        }
        listener_tell(station->settings.listener, "From the network: %s", why.message);
        station->quiet_until_us = station->now_us + QUIET_US;
    }
}

/* A fader sends many brightnesses, and only the last of a turn takes any work. */
static void obey_network(void *context, const char *text)
{
    struct station *station = context;
    struct trigger trigger;
    struct error error;
    if (!trigger_parse(text, station->conductor.repertoire, &trigger, &error) ||
        ((trigger.kind == TRIGGER_BRIGHTNESS || gate_admits(&station->gate, station->now_us)) &&
         !conductor_obey(&station->conductor, &trigger, station->now_us, &error))) {
        refuse(station, error);
    }
}

static void take_osc(void *context, const uint8_t *data, size_t size)
{
    struct station *station = context;
    enum packet_verdict verdict = osc_read(data, size, &(struct listener){obey_network, station});
    station->gate.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_OTHER) {
        refuse(station, (struct error){"an OSC address must start with /cuelight/"});
    }
}

/* Only a jump takes any work, so only jumps are rationed. */
static void take_sync(void *context, const uint8_t *data, size_t size)
{
    struct station *station = context;
    struct sync_packet packet;
    enum packet_verdict verdict = multisync_read(data, size, &packet);
    struct conductor conductor = station->conductor;
    struct follower follower = station->follower;
    station->gate.malformed += verdict == PACKET_MALFORMED;
    if (verdict == PACKET_TAKEN &&
        !follower_hear(&follower, &conductor, &packet, station->now_us)) {
        struct error why;
        error_set(&why,
                  "the leader plays \"%s\", and no show here has that name; put one in the "
                  "playlist's folder",
                  packet.file.text);
        refuse(station, why);
    } else if (conductor.playhead.jumps == station->conductor.playhead.jumps ||
               gate_admits(&station->gate, station->now_us)) {
        station->conductor = conductor;
        station->follower = follower;
    }
}

/* A follower that cannot be reached holds up nothing, and is tried again with the next packet. */
static void send_sync(void *context, const struct sync_packet *packet)
{
    const struct station *station = context;
    uint8_t data[MULTISYNC_LONGEST];
    size_t size = multisync_write(packet, data);
    for (size_t i = 0; i < station->settings.follower_count; i++) {
        (void)udp_send(station->sender, &station->settings.followers[i], data, size);
    }
}

static bool open_network(struct station *station, struct error *error)
{
    const struct station_settings *settings = &station->settings;
    struct in_addr group = {inet_addr(MULTISYNC_GROUP)};
    return (!settings->osc.sin_port || udp_listen(&station->osc, settings->osc, false, error)) &&
           (!settings->follow.sin_port ||
            (udp_listen(&station->sync, settings->follow, true, error) &&
             udp_join(&station->sync, group, error))) &&
           (settings->follower_count == 0 ||
            (station->sender = udp_open_sender(settings->interface, error)) >= 0) &&
           ((watch_add_listener(&station->watch, &station->osc) &&
             watch_add_listener(&station->watch, &station->sync)) ||
            FAIL_NO_MEMORY(error));
}

struct station *station_open(struct repertoire *repertoire, const struct station_settings *settings,
                             struct error *error)
{
    struct station *station = calloc(1, sizeof *station);
    if (!station) {
        error_set(error, "out of memory");
        return NULL;
    }
    *station = (struct station){.settings = *settings,
                                .conductor = conductor_of(repertoire, settings->seed),
                                .venue = {.connect = settings->connect,
                                          .sound = settings->sound,
                                          .listener = settings->listener},
                                .leader = {.send = send_sync, .context = station},
                                .sender = -1};
    station->venue.sound.mute |=
        settings->follow.sin_port != 0; /* one show cannot keep two times */
    if (open_network(station, error) &&
        controls_open(&station->controls, settings->input, &repertoire->playlist, &station->watch,
                      error) &&
        venue_open(&station->venue, repertoire->acts.items[0], error)) {
        return station;
    }
    station_close(station, &(struct error){""});
    return NULL;
}

static void report_drops(struct station *station, int64_t now_us)
{
    gate_report(&station->gate, udp_overflows(&station->osc) + udp_overflows(&station->sync),
                now_us, station->settings.listener);
}

bool station_turn(struct station *station, int64_t now_us, struct error *error)
{
    struct conductor *conductor = &station->conductor;
    station->now_us = now_us;
    if (!station->has_started) {
        obey_line(station, station->settings.follow.sin_port ? "idle" : "play");
        station->has_started = true;
    }
    conductor_turn(conductor, now_us);
    if (!controls_read(&station->controls, &(struct listener){obey_line, station}, error)) {
        return false;
    }
    udp_receive(&station->osc, take_osc, station);
    udp_receive(&station->sync, take_sync, station);
    follower_turn(&station->follower, conductor, now_us);
    /* The followers hear first, since a change of sound takes a while. */
    int64_t lead_us = station->sender >= 0 ? leader_turn(&station->leader, conductor->act,
                                                         conductor->playhead, now_us)
                                           : NEVER;
    if (!venue_turn(&station->venue, conductor, now_us, error)) {
        return false;
    }
    int64_t due_us = conductor_due_us(conductor);
    station->wake_us = MIN(MIN(due_us, lead_us),
                           now_us + (station->venue.soundtrack ? LEAD_TURN_US : LONGEST_TURN_US));
    report_drops(station, now_us);
    return true;
}

void station_wait(struct station *station)
{
    watch_wait(&station->watch, station->wake_us);
}

bool station_is_dark(const struct station *station)
{
    return !station->conductor.act;
}

bool station_is_over(const struct station *station)
{
    return station_is_dark(station) && station->controls.input < 0 &&
           station->watch.files.count == 1;
}

bool station_close(struct station *station, struct error *error)
{
    if (!station) {
        return true;
    }
    bool is_dark = venue_close(&station->venue, error);
    if (station->sender >= 0) {
        leader_turn(&station->leader, NULL, (struct playhead){0}, station->now_us);
        close(station->sender);
    }
    report_drops(station, INT64_MAX);
    controls_close(&station->controls);
    udp_close(&station->osc);
    udp_close(&station->sync);
    free(station->watch.files.items);
    free(station);
    return is_dark;
}
