#include "tests/emulator/emulator.h"

#include <endian.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/path.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

enum {
    MAX_POLLS = 60000,  /* about a minute */
    SERVER_THREADS = 4, /* more than any test has buses */
};

static struct board board;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_held; /* the test holds `lock`, even after a failure */
static int listening = -1;
static unsigned board_count;

/* Each board has sysfs files of its own. */
static struct short_string sysfs_name(const char *name)
{
    return format_text("sysfs%u-%s", board_count, name);
}

void board_describe_adapter(const char *adapter, const char *name, uint32_t clock_hz)
{
    struct short_string folder = sysfs_name(adapter);
    uint32_t big_endian = htobe32(clock_hz);
    require(mkdir(scratch_path(folder.text).text, 0700) == 0);
    scratch_write(format_text("%s/name", folder.text).text, format_text("%s\n", name).text);
    if (clock_hz > 0) {
        format_append(&folder, "/of_node");
        require(mkdir(scratch_path(folder.text).text, 0700) == 0);
        scratch_write_bytes(format_text("%s/clock-frequency", folder.text).text, &big_endian,
                            sizeof big_endian);
    }
}

bool port_is_dark(const struct port *port)
{
    for (size_t i = 0; i < port->models.count; i++) {
        for (unsigned channel = 0; channel < port->models.models[i]->chip->channels; channel++) {
            if (model_light(port->models.models[i], channel).duty > 0) {
                return false;
            }
        }
    }
    return true;
}

static void check_for_violations(const struct port *port)
{
    for (size_t i = 0; !board.violation.text[0] && i < port->models.count; i++) {
        const struct model *model = port->models.models[i];
        const struct device *device = port->bus->devices.items[i];
        for (unsigned channel = 0; channel < model->chip->channels; channel++) {
            if (model_light(model, channel).current_ma > device->current_ma * 1.000001) {
                board.violation = format_text("\"%s\" got too much current", device->name);
            }
        }
        if (model->violation) {
            board.violation = format_text("\"%s\": %s", device->name, model->violation);
        }
    }
}

static void pause_unlocked(void)
{
    pthread_mutex_unlock(&lock);
    usleep(1000);
    pthread_mutex_lock(&lock);
}

static int port_ioctl(struct port *port, const struct caller *caller)
{
    for (port->waiting++; port->stalled;) {
        pause_unlocked();
    }
    port->waiting--;
    int result =
        port->bus->type == BUS_SPI ? spi_ioctl(&board, port, caller) : i2c_ioctl(port, caller);
    check_for_violations(port);
    board.dark_moments += port_is_dark(port);
    return result;
}

static int dispatch(const struct caller *caller)
{
    static const char line_prefix[] = "gpiochip-line-";
    const char *name = path_name(caller->request.path);
    if (strncmp(name, line_prefix, strlen(line_prefix)) == 0) {
        return gpio_line_ioctl(&board, (unsigned)strtoul(name + strlen(line_prefix), NULL, 10),
                               caller);
    }
    if (strcmp(name, "gpiochip") == 0) {
        return gpio_chip_ioctl(&board, caller);
    }
    for (size_t i = 0; i < board.ports.count; i++) {
        const char *path = board.ports.items[i].bus->path;
        if (path && strcspn(name, " ") == strlen(path) && strncmp(name, path, strlen(path)) == 0) {
            return port_ioctl(&board.ports.items[i], caller);
        }
    }
    return -ENOTTY;
}

static void *serve(void *unused)
{
    for (struct caller caller;
         (caller.connection = accept4(listening, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
        if (recv(caller.connection, &caller.request, sizeof caller.request, MSG_WAITALL) ==
            sizeof caller.request) {
            pthread_mutex_lock(&lock);
            return_result(&caller, dispatch(&caller));
            pthread_mutex_unlock(&lock);
        }
        close(caller.connection);
    }
    return unused;
}

static void start_servers(void)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct short_string path = scratch_path("emulator");
    require(strlen(path.text) < sizeof address.sun_path);
    memcpy(address.sun_path, path.text, strlen(path.text));
    listening = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(listening >= 0 && bind(listening, (struct sockaddr *)&address, sizeof address) == 0 &&
            listen(listening, 16) == 0);
    for (int i = 0; i < SERVER_THREADS; i++) {
        pthread_t thread;
        require(pthread_create(&thread, NULL, serve, NULL) == 0 && pthread_detach(thread) == 0);
    }
    require(setenv(SOCKET_VARIABLE, path.text, 1) == 0 &&
            setenv("ASAN_OPTIONS", "verify_asan_link_order=0", 1) == 0);
}

static void build_port(struct port *port, const struct bus *bus)
{
    struct bus_stream stream;
    *port =
        (struct port){.bus = bus, .adapter = &adapter_pi_4, .spi_buffer = 4096, .has_miso = true};
    require(bus_stream_init(&stream, bus) &&
            model_bus_init(&port->models, stream.setup.rules.type, stream.setup.chips,
                           stream.setup.chip_count));
    bus_stream_free(&stream);
    if (bus->path) {
        unlink(scratch_path(bus->path).text);
        port_plug_in(port);
    }
}

struct board *emulator_start(const char *show)
{
    if (listening < 0) {
        start_servers();
    }
    if (!is_held) {
        pthread_mutex_lock(&lock);
        is_held = true;
    }
    board = (struct board){.show = load_text(show), .foreign_line = -1};
    scratch_write("show.json", show);
    scratch_write("gpiochip", "");
    board_count++;
    require(setenv(SYSFS_VARIABLE, scratch_path(sysfs_name("").text).text, 1) == 0);
    board.ports.items = array_new(board.show->rig.buses.count, sizeof(struct port));
    require(board.ports.items);
    for (; board.ports.count < board.show->rig.buses.count; board.ports.count++) {
        build_port(&board.ports.items[board.ports.count],
                   &board.show->rig.buses.items[board.ports.count]);
    }
    return &board;
}

void emulator_stop(void)
{
    struct short_string violation = board.violation;
    for (size_t i = 0; i < board.ports.count; i++) {
        model_bus_free(&board.ports.items[i].models);
    }
    free(board.ports.items);
    show_free(board.show);
    board = (struct board){0};
    require_that(!violation.text[0], "%s", violation.text);
}

struct process emulated_start(const char *const *words)
{
    require(setenv("LD_PRELOAD", PRELOAD_LIBRARY, 1) == 0);
    struct process process = process_start(words);
    require(unsetenv("LD_PRELOAD") == 0);
    return process;
}

void emulated_finish(struct process *process, int signal)
{
    if (signal != 0) {
        require(kill(process->id, signal) == 0);
        AWAIT(process_has_ended(process))
    }
    pthread_mutex_unlock(&lock);
    process_wait(process);
    pthread_mutex_lock(&lock);
}

void emulator_run_briefly(int polls, const char *awaited)
{
    require_that(polls < MAX_POLLS, "timed out waiting for %s", awaited);
    pause_unlocked();
}

bool has_said(const struct process *process, const char *part)
{
    struct bytes text = scratch_read(process->err_path.text);
    bool said = strstr((const char *)text.data, part);
    bytes_free(&text);
    return said;
}

struct model *board_model(size_t device)
{
    const struct device *own = &board.show->rig.devices.items[device];
    return board.ports.items[own->bus->index].models.models[own->index_on_bus];
}

/* Allows the show format's tolerance for an 8-bit chip, and 5 % below the rig's current. */
bool board_shows(size_t device, unsigned channel, double duty)
{
    struct light light = model_light(board_model(device), channel);
    return fabs(light.duty - duty) <= 1.0 / 512 + 0.006 * duty &&
           (duty == 0 ||
            light.current_ma > 0.95 * board.show->rig.devices.items[device].current_ma);
}

bool board_is_dark(void)
{
    bool dark = true;
    for (size_t i = 0; i < board.ports.count; i++) {
        dark &= port_is_dark(&board.ports.items[i]);
    }
    return dark;
}

/* An unplugged USB bridge fails as if no chip answered. */
void port_unplug(struct port *port)
{
    require(unlink(scratch_path(port->bus->path).text) == 0);
    port->failure = port->bus->type == BUS_SPI ? ESHUTDOWN : EIO;
}

void port_plug_in(struct port *port)
{
    scratch_write(port->bus->path, "");
    port->failure = 0;
}
