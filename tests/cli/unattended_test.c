/* Tests `run` and `listen` on the emulated board, in an isolated network. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/network_lab.h"
#include "tests/support/playlists.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SEND(address, text) lab_send(address, text, sizeof(text) - 1)
#define ONE_LAMP                                                                                   \
    SHOW_OF("{'name': 'main', 'type': 'i2c', 'clock': 1000000, 'path': 'i2c-1'}",                  \
            "{'name': 'chip', 'bus': 'main', 'chip': 'pca9955', 'address': '0x60'}",               \
            "{'name': 'a', 'device': 'chip'}", HOLD("a", "#333333", "600"))

static void need_lab(void)
{
    static bool is_open;
    if (!is_open) {
        lab_open(2);
        is_open = true;
    }
}

static void finish(struct process *process, int signal)
{
    emulated_finish(process, signal);
    require_that(process->status == 0 && board_is_dark(), "%s", process->err);
    emulator_stop();
}

TEST(a_button_and_osc_trigger_shows_with_no_reset_or_dark_moment)
{
    need_lab();
    struct board *board = emulator_start(ONE_LAMP);
    write_steady_show("coin", 0.6, 600);
    write_steady_show("brief", 0.8, 0.3);
    scratch_write("list.json", "{'cuelight': 1, 'idle': 'show.json', 'buttons': [{'gpio': " ON_PIN(
                                   5) ", 'do': 'play coin'}]}");
    require(mkfifo(scratch_path("gpiochip-line-5").text, 0600) == 0);
    struct process player = EMULATED("run", "list.json", "--osc", "9000");
    AWAIT(board_shows(0, 0, 0.2));
    board->dark_moments = 0;
    assert_true(board->inputs[5].debounce_us == 10000 &&
                board->inputs[5].flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);
    int line = open(scratch_path("gpiochip-line-5").text, O_WRONLY | O_CLOEXEC);
    require(write(line, &(struct gpio_v2_line_event){.id = GPIO_V2_LINE_EVENT_RISING_EDGE},
                  sizeof(struct gpio_v2_line_event)) > 0 &&
            close(line) == 0);
    AWAIT(board_shows(0, 0, 0.6));
    /* Not sent to loopback, so not received. */
    SEND(LAB_HOST(1) ":9000", "/cuelight/stop\0\0,\0\0\0");
    SEND("127.0.0.1:9000", "rubbish");
    SEND("127.0.0.1:9000", "/cuelight/play\0\0,s\0\0../coin\0");
    SEND("127.0.0.1:9000", "/cuelight/brightness\0\0\0\0,f\0\0\x3f\0\0\0");
    AWAIT(board_shows(0, 0, 0.3));
    SEND("127.0.0.1:9000", "/cuelight/play\0\0,s\0\0brief\0\0\0");
    AWAIT(board_shows(0, 0, 0.1));
    assert_true(board->ports.items[0].resets == 1 && board->dark_moments == 0);
    finish(&player, SIGTERM);
    assert_contains(player.err, "1 malformed, 1 refused");
    process_free(&player);
}

TEST(lines_of_input_are_triggers_and_the_run_ends_with_them)
{
    write_steady_show("long", 0.5, 600);
    struct process player = process_run((const char *const[]){
        "sh", "-c", "printf 'plya\\n# a note\\nstop' | \"$0\" run long.json --simulate", PROGRAM,
        NULL});
    assert_int_equal(player.status, 0);
    assert_string_equal(player.err,
                        "\"plya\" is not a trigger; write play, interrupt, next, idle, stop, "
                        "pause, resume, seek, brightness, volume, start, set, speed or release\n");
    process_free(&player);
}

TEST(a_follower_on_another_host_joins_by_multicast_and_stops_with_its_leader)
{
    need_lab();
    emulator_start(ONE_LAMP);
    scratch_write("list.json", "{'cuelight': 1, 'folder': '.'}");
    lab_enter(2);
    struct process leader = EMULATED("run", "show.json", "--simulate", "--lead", "multicast");
    lab_enter(LAB_HUB);
    struct process follower = EMULATED("run", "list.json", "--follow", "--bind", LAB_HOST(1));
    AWAIT(board_shows(0, 0, 0.2));
    emulated_finish(&leader, SIGINT);
    AWAIT(board_is_dark());
    finish(&follower, SIGTERM);
    process_free(&leader);
    process_free(&follower);
}

/* Starts olad on host 2 with only E1.31: universe 7 in, universe 3 out. It will not run as root. */
static struct process start_ola(void)
{
    lab_enter(2);
    lab_run(
        "mkdir -p ola && for plugin in artnet dummy espnet ftdidmx gpio karate kinet milinst "
        "nanoleaf opendmx openpixelcontrol osc pathport renard sandnet shownet spi spidmx "
        "stageprofi uartdmx usbdmx usbserial; do echo enabled = false >ola/ola-$plugin.conf; done");
    struct process ola = process_start((const char *const[]){
        "unshare", "--map-user=1000", "--map-group=1000", "olad", "-c", scratch_path("ola").text,
        "--no-http", "--no-register-with-dns-sd", NULL});
    lab_run("for try in $(seq 200); do ss -ltn | grep -q :9010 && ola_dev_info | grep -q E1.31 && "
            "break; sleep 0.1; done; test $(ola_dev_info | grep -c Device) = 1 && ola_patch -d 1 "
            "-p 0 -i -u 7 && ola_patch -d 1 -p 0 -u 3");
    return ola;
}

/* The client streams until olad exits, since olad can miss one that sends once and disconnects. */
static struct process start_ola_client(void)
{
    return process_start(
        (const char *const[]){"sh", "-c",
                              "while echo 51,0,0,0,0,0,0,0,0,0,0,0,0,0,0,102; do sleep 0.1; done | "
                              "ola_streaming_client -u 3",
                              NULL});
}

TEST(e131_works_both_ways_with_ola)
{
    need_lab();
    struct process ola = start_ola();
    struct process recorder = process_start(
        (const char *const[]){"ola_recorder", "--record", "heard.txt", "--universes", "7", NULL});
    lab_run("for try in $(seq 200); do test -s heard.txt && break; sleep 0.1; done");
    lab_enter(LAB_HUB);
    scratch_write(
        "out.json",
        SHOW_OF("{'name': 'net', 'type': 'e131', 'host': 'multicast'}",
                "{'name': 'u', 'bus': 'net', 'chip': 'dmx', 'universe': 7}",
                "{'name': 'a', 'device': 'u', 'channel': 1, 'colors': 'rgb', 'count': 170}",
                HOLD("a", "#0180ff", "1.5")));
    struct process sender = CUELIGHT("play", "out.json");
    assert_int_equal(sender.status, 0);
    require(kill(recorder.id, SIGINT) == 0);
    process_wait(&recorder);
    struct bytes heard = scratch_read(scratch_path("heard.txt").text);
    assert_contains((char *)heard.data, "\n7 0,1,128,255,1,128,255,");
    assert_contains(strstr((char *)heard.data, ",1,128,255,0\n"), "\n7 0,0,0,0,");

    emulator_start(SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES, ""));
    struct process receiver =
        EMULATED("listen", "show.json", "--universe", "3", "--bind", LAB_HOST(1));
    AWAIT(has_said(&receiver, "Listening for universe 3"));
    lab_enter(2);
    struct process client = start_ola_client();
    AWAIT(board_shows(0, 0, 0.2) && board_shows(1, 0, 0.4));
    require(kill(ola.id, SIGKILL) == 0);
    AWAIT(board_is_dark());
    lab_enter(LAB_HUB);
    finish(&receiver, SIGINT);
    process_wait(&ola);
    process_wait(&client);
    process_free(&client);
    bytes_free(&heard);
    process_free(&ola);
    process_free(&recorder);
    process_free(&sender);
    process_free(&receiver);
}

RUN_TESTS(CASE(a_button_and_osc_trigger_shows_with_no_reset_or_dark_moment),
          CASE(lines_of_input_are_triggers_and_the_run_ends_with_them),
          CASE(a_follower_on_another_host_joins_by_multicast_and_stops_with_its_leader),
          CASE(e131_works_both_ways_with_ola))
