/* Three players on three hosts. Each sends its frame's number to the hub as E1.31, which loses
 * nothing. */
#include <poll.h>
#include <signal.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/udp.h"
#include "devices/transport/e131_packet.h"
#include "tests/bench/bench.h"
#include "tests/support/json_text.h"
#include "tests/support/network_lab.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { PLAYERS = 3, FIRST_HOST = 2, SHOW_FRAMES = 250, ROUND = 2 * SHOW_FRAMES, TRIGGERS = 100 };

struct monitor_port {
    struct udp_listener log_sink;
    int positions[PLAYERS]; /* frames into the round of two shows; -1 in the dark */
};

static void write_show(const char *name, int number)
{
    struct json_text text = {0};
    json_add(&text,
             "{'cuelight': 1, 'rig': {'gamma': 1, 'buses': [{'name': 'net', 'type': 'e131', "
             "'host': '" LAB_HOST(1) "'}],"
                                     "'devices': [{'name': 'u', 'bus': 'net', 'chip': 'dmx'}], "
                                     "'fixtures': [{'name': 'a', 'device': 'u', 'colors': 'rgb'}]},"
                                     "'tracks': [{'target': 'a', 'cues': [{'type': 'fade', 'at': "
                                     "0, 'for': 5, 'from': '#000%d00', 'to': '#fa0%d00'}]}]}",
             number, number);
    json_save(&text, name);
}

static void read_positions(struct monitor_port *port, int wait_ms)
{
    uint8_t data[E131_MAX_SIZE];
    struct sockaddr_in from = {0};
    int socket = port->log_sink.sockets.items[0];
    require(poll(&(struct pollfd){.fd = socket, .events = POLLIN}, 1, wait_ms) >= 0);
    while (recvfrom(socket, data, sizeof data, 0, (struct sockaddr *)&from,
                    &(socklen_t){sizeof from}) == sizeof data) {
        const uint8_t *slots = data + E131_HEADER_SIZE;
        port->positions[(ntohl(from.sin_addr.s_addr) & 0xff) - FIRST_HOST] =
            slots[1] ? (slots[1] - 1) * SHOW_FRAMES + slots[0] : -1;
    }
}

/* The greatest distance between any two, in frames. */
static int watch_for(struct monitor_port *port, int seconds)
{
    int worst = 0;
    for (int64_t end_us = clock_now_us(&monotonic_clock) + seconds * INT64_C(1000000);
         clock_now_us(&monotonic_clock) < end_us;) {
        read_positions(port, 10);
        for (int i = 0; i < PLAYERS; i++) {
            int apart = abs(port->positions[i] - port->positions[(i + 1) % PLAYERS]);
            worst = MAX(worst, port->positions[i] < 0 ? ROUND : MIN(apart, ROUND - apart));
        }
    }
    return worst;
}

static double slowest_trigger_ms(struct monitor_port *port)
{
    static const char triggers[2][24] = {"/cuelight/play/one\0\0,", "/cuelight/play/two\0\0,"};
    int64_t worst_us = 0;
    for (int i = 0; i < TRIGGERS; i++) {
        clock_sleep_us(&monotonic_clock, 73000);
        read_positions(port, 0);
        int other = port->positions[0] < SHOW_FRAMES;
        int64_t sent_us = clock_now_us(&monotonic_clock);
        lab_send(LAB_HOST(2) ":9000", triggers[other], sizeof triggers[other]);
        while (port->positions[0] / SHOW_FRAMES != other) {
            read_positions(port, 10);
        }
        int64_t taken_us = clock_now_us(&monotonic_clock) - sent_us;
        worst_us = MAX(worst_us, taken_us);
    }
    return (double)worst_us / 1000;
}

static struct process start_player(int host)
{
    lab_enter(host);
    lab_run("nft add table ip lab && nft add chain ip lab in '{ type filter hook input priority 0; "
            "}' && nft add rule ip lab in udp dport 32320 numgen random mod 10 == 0 drop");
    struct short_string own = format_text("10.77.0.%d", host);
    struct process player = process_start(
        (const char *const[]){PROGRAM, "run", "synced/list.json", "--bind", own.text, "--osc=9000",
                              host == FIRST_HOST ? "--lead=multicast" : "--follow", NULL});
    lab_enter(LAB_HUB);
    return player;
}

void bench_sync(void)
{
    puts("Three players, with 10 % of MultiSync packets lost");
    struct monitor_port port = {.positions = {-1, -1, -1}};
    struct process players[PLAYERS];
    struct sockaddr_in address;
    struct error error;
    lab_open(FIRST_HOST + PLAYERS - 1);
    lab_run("mkdir synced");
    write_show("synced/one.json", 1);
    write_show("synced/two.json", 2);
    scratch_write("synced/list.json",
                  "{'cuelight': 1, 'shows': ['one.json', 'two.json'], 'repeat': true}");
    require(udp_address_parse(LAB_HOST(1), E131_PORT, &address, &error) &&
            udp_listen(&port.log_sink, address, false, &error));
    for (int i = 0; i < PLAYERS; i++) { /* so the followers join late */
        players[i] = start_player(FIRST_HOST + i);
        watch_for(&port, 2);
    }
    print_figure("frames apart at the worst, in a minute of twelve shows", watch_for(&port, 60), "",
                 false, 1);
    print_figure("from an OSC trigger to its light, slowest of 100", slowest_trigger_ms(&port),
                 "ms", false, 40);
    for (int i = 0; i < PLAYERS; i++) {
        require(kill(players[i].id, SIGTERM) == 0);
        process_wait(&players[i]);
        process_free(&players[i]);
    }
    udp_close(&port.log_sink);
}
