/* Tests a game's inputs to `run`, and its standard error, on the emulated board and loopback. */
#include "base/tcp.h"
#include "base/udp.h"
#include "devices/transport/e131_packet.h"
#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/network_lab.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHOW(track) SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES, track)
#define BASE SHOW(HOLD("a", "#333333", "600"))
#define SHELL(line) emulated_start((const char *const[]){"/bin/sh", "-c", line, PROGRAM, NULL})

static struct sockaddr_in loopback(uint16_t port)
{
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static void finish(struct process *player)
{
    emulated_finish(player, SIGTERM);
    require_that(player->status == 0 && board_is_dark(), "status %d: %s", player->status,
                 player->err);
    emulator_stop();
}

static void send_text(int connection, const char *text, size_t size)
{
    AWAIT(tcp_is_connected(connection))
    require(send(connection, text, size, MSG_NOSIGNAL) == (ssize_t)size);
}

#define SEND(connection, text) send_text(connection, text, sizeof(text) - 1)

static void send_e131(uint8_t sequence, bool terminates)
{
    uint8_t data[E131_MAX_SIZE];
    struct e131_packet packet = {{1}, 4, 100, sequence, terminates, (const uint8_t[]){102}, 1};
    lab_send("127.0.0.1:5568", data, e131_write(&packet, data));
}

TEST(opc_e131_and_mame_are_layers_over_the_show)
{
    lab_open(1);
    emulator_start(BASE);
    scratch_write("list.json",
                  "{'cuelight': 1, 'idle': 'show.json', 'e131': {'universe': 4, 'target': 'b'}, "
                  "'mame': {'outputs': [{'name': 'lamp0', 'do': 'set coin 1'}]}}");
    struct process player = EMULATED("run", "list.json", "--opc", "7890");
    AWAIT(board_shows(0, 0, 0.2))
    int clients[9];
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        clients[i] = tcp_connect(loopback(7890));
    }
    AWAIT(has_said(&player, "an OPC client is refused, since 8 are connected"))
    SEND(clients[0], "\0\0\0\3\x99\0\0");
    send_e131(1, false);
    AWAIT(board_shows(0, 0, 0.6) && board_shows(0, 3, 0.2) && board_shows(1, 0, 0.4))
    send_e131(2, true);
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        require(close(clients[i]) == 0);
    }
    for (int game = 0; game < 2; game++) {
        int server = tcp_listen(loopback(8000), &(struct error){""});
        int connection = -1;
        AWAIT((connection = tcp_accept(server)) >= 0)
        SEND(connection, "mame_start = pacman\rlamp0 = 1\r");
        AWAIT(board_shows(2, 1, 1))
        require(close(server) == 0 && close(connection) == 0);
        AWAIT(board_shows(2, 1, 0))
    }
    AWAIT(board_shows(0, 0, 0.2) && board_shows(1, 0, 0))
    finish(&player);
    process_free(&player);
}

TEST(a_spare_pin_of_a_pca9551_is_a_button)
{
    emulator_start(BASE);
    scratch_write("list.json", "{'cuelight': 1, 'idle': 'show.json', 'buttons': [{'device': "
                               "'coins', 'channel': 7, 'do': 'set a #999999', 'on_release': "
                               "'release a'}, {'device': 'coins', 'channel': 1, 'do': 'stop'}]}");
    struct process player = EMULATED("run", "list.json");
    AWAIT(board_shows(0, 0, 0.2))
    /* A press before the first read would count as held from the start, so press until it is seen.
     */
    for (int poll = 0; !board_shows(0, 0, 0.6); poll++) {
        board_model(2)->environment.grounded_pins = poll / 32 % 2 ? 0x82 : 0;
        emulator_run_briefly(poll, "a press");
    }
    board_model(2)->environment.grounded_pins = 0;
    AWAIT(board_shows(0, 0, 0.2))
    finish(&player);
    assert_contains(player.err, "buttons[1].channel: this pin lights \"coin\"");
    process_free(&player);
}

TEST(a_full_or_closed_standard_error_does_not_reach_the_lights)
{
    require(mkfifo(scratch_path("full").text, 0600) == 0);
    int full = open(scratch_path("full").text, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    while (write(full, "x", 1) == 1) {
    }
    scratch_write("triggers", "nonsense\nset b #666666\n");
    const char *const lines[] = {"exec \"$0\" run show.json <triggers 2>full",
                                 "exec \"$0\" run show.json <triggers 2>&- >&-"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        struct stat adapter;
        emulator_start(BASE);
        struct process player = SHELL(lines[i]);
        AWAIT(board_shows(1, 0, 0.4))
        finish(&player);
        require(stat(scratch_path("i2c-1").text, &adapter) == 0 && adapter.st_size == 0);
        process_free(&player);
    }
    require(close(full) == 0);
}

TEST(a_show_whose_adapter_was_missing_plays_once_it_is_back)
{
    struct board *board = emulator_start(BASE);
    scratch_write("other.json", SHOW_OF("{'name': 'net', 'type': 'e131', 'host': '127.0.0.1:5569'}",
                                        "{'name': 'u', 'bus': 'net', 'chip': 'dmx', 'universe': 1}",
                                        "{'name': 'a', 'device': 'u'}", HOLD("a", "red", "0.1")));
    scratch_write("list.json", "{'cuelight': 1, 'shows': ['other.json'], 'idle': 'show.json'}");
    port_unplug(&board->ports.items[0]);
    struct process player = EMULATED("run", "list.json");
    AWAIT(has_said(&player, "\"show\" is skipped until its devices can be opened"))
    port_plug_in(&board->ports.items[0]);
    AWAIT(board_shows(0, 0, 0.2))
    finish(&player);
    process_free(&player);
}

TEST(a_playlist_that_can_play_nothing_fails)
{
    scratch_write("show.json", BASE);
    scratch_write("empty.json", "{'cuelight': 1, 'shows': []}");
    struct process player = CUELIGHT("run", "empty.json", "--simulate");
    assert_int_equal(player.status, 1);
    assert_contains(player.err, "empty.json: nothing was played");
    process_free(&player);
}

TEST(control_characters_in_names_never_reach_the_terminal)
{
    scratch_write("c\033[2J.show",
                  "{'cuelight': 1, 'title': 't\\u009b2J\\r', 'k\\u001b[2J\\n': 1, 'rig': {}}");
    scratch_write(
        "d\033[2J.show",
        "{'cuelight': 1, 'duration': 0.02, 'title': 't\\u009b2J\\r\\u007f\\u00b0', 'rig': {}}");
    const char *const commands[][4] = {
        {"check", "c\033[2J.show", NULL, "k\\u001b[2j\\u000a"},
        {"check", "d\033[2J.show", NULL, "d\\u001b[2J.show: ok"},
        {"play", "d\033[2J.show", "--simulate", "t\\u009b2J\\u000d\\u007f°"}};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        struct process process = CUELIGHT(commands[i][0], commands[i][1], commands[i][2]);
        require_that(strstr(process.out, commands[i][3]) || strstr(process.err, commands[i][3]),
                     "%s%s", process.out, process.err);
        require(!strpbrk(process.out, "\033\r\177\x9b") && !strpbrk(process.err, "\033\r\177\x9b"));
        process_free(&process);
    }
}

RUN_TESTS(CASE(opc_e131_and_mame_are_layers_over_the_show),
          CASE(a_spare_pin_of_a_pca9551_is_a_button),
          CASE(a_full_or_closed_standard_error_does_not_reach_the_lights),
          CASE(a_show_whose_adapter_was_missing_plays_once_it_is_back),
          CASE(a_playlist_that_can_play_nothing_fails),
          CASE(control_characters_in_names_never_reach_the_terminal))
