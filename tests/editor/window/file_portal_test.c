/* Tests the desktop's file dialog against a mock portal, on a private bus. */
#include <dbus/dbus.h>
#include <signal.h>
#include <unistd.h>

#include "devices/transport/simulated.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tests/support/ui_harness.h"

#define HANDLE "/org/freedesktop/portal/desktop/request/1_1/t"

static struct process start_bus(void)
{
    struct short_string address = format_text("unix:path=%s", scratch_path("bus").text);
    scratch_write(
        "bus.conf",
        "<busconfig><listen>unix:tmpdir=.</listen><policy context='default'><allow own='*'/>"
        "<allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>");
    struct process bus =
        process_start((const char *const[]){"dbus-daemon", "--config-file=bus.conf", "--nofork",
                                            "--print-address", "--address", address.text, NULL});
    for (bool is_ready = false; !is_ready; usleep(1000)) {
        struct bytes output = scratch_read(bus.out_path.text);
        is_ready = output.size > 0;
        bytes_free(&output);
        require(!process_has_ended(&bus));
    }
    require(setenv("DBUS_SESSION_BUS_ADDRESS", address.text, 1) == 0);
    return bus;
}

static DBusConnection *start_portal(void)
{
    DBusConnection *portal = dbus_connection_open_private(getenv("DBUS_SESSION_BUS_ADDRESS"), NULL);
    require(portal && dbus_bus_register(portal, NULL) &&
            dbus_bus_request_name(portal, "org.freedesktop.portal.Desktop", 0, NULL) ==
                DBUS_REQUEST_NAME_REPLY_PRIMARY_OWNER);
    return portal;
}

static DBusMessage *wait_for_call(DBusConnection *portal, const char *method)
{
    for (;;) {
        DBusMessage *message = dbus_connection_pop_message(portal);
        if (!message) {
            require(dbus_connection_read_write(portal, -1));
        } else if (dbus_message_get_type(message) == DBUS_MESSAGE_TYPE_METHOD_CALL) {
            require(dbus_message_is_method_call(message, "org.freedesktop.portal.FileChooser",
                                                method) &&
                    dbus_message_has_signature(message, "ssa{sv}"));
            return message;
        } else {
            dbus_message_unref(message);
        }
    }
}

static void append_results(DBusMessage *response, const char *uri)
{
    DBusMessageIter levels[5];
    const char *key = "uris";
    dbus_message_iter_init_append(response, &levels[0]);
    require(dbus_message_iter_open_container(&levels[0], DBUS_TYPE_ARRAY, "{sv}", &levels[1]) &&
            dbus_message_iter_open_container(&levels[1], DBUS_TYPE_DICT_ENTRY, NULL, &levels[2]) &&
            dbus_message_iter_append_basic(&levels[2], DBUS_TYPE_STRING, &key) &&
            dbus_message_iter_open_container(&levels[2], DBUS_TYPE_VARIANT, "as", &levels[3]) &&
            dbus_message_iter_open_container(&levels[3], DBUS_TYPE_ARRAY, "s", &levels[4]) &&
            dbus_message_iter_append_basic(&levels[4], DBUS_TYPE_STRING, &uri));
    for (size_t i = COUNT_OF(levels) - 1; i > 0; i--) {
        require(dbus_message_iter_close_container(&levels[i - 1], &levels[i]));
    }
}

static void answer(DBusConnection *portal, const char *method, dbus_uint32_t code, const char *uri)
{
    const char *handle = HANDLE;
    DBusMessage *call = wait_for_call(portal, method);
    DBusMessage *reply = dbus_message_new_method_return(call);
    DBusMessage *response =
        dbus_message_new_signal(HANDLE, "org.freedesktop.portal.Request", "Response");
    require(reply && response &&
            dbus_message_append_args(reply, DBUS_TYPE_OBJECT_PATH, &handle, DBUS_TYPE_INVALID) &&
            dbus_message_append_args(response, DBUS_TYPE_UINT32, &code, DBUS_TYPE_INVALID));
    append_results(response, uri);
    require(dbus_connection_send(portal, reply, NULL) &&
            dbus_connection_send(portal, response, NULL));
    dbus_connection_flush(portal);
    dbus_message_unref(response);
    dbus_message_unref(reply);
    dbus_message_unref(call);
}

static void wait_for_editor(struct ui_harness *harness)
{
    while (harness->editor.overlay.browser.portal.connection) {
        ui_harness_frame(harness, (struct ui_events){0});
    }
}

TEST(the_desktops_dialog_is_used_if_there_is_one)
{
    struct ui_harness *harness =
        ui_harness_open(SOURCE_FOLDER "/shows/sign.json", 980, 600, connect_simulation);
    const struct overlay *overlay = &harness->editor.overlay;
    struct process bus = start_bus();
    ui_harness_key(harness, SDLK_o, KMOD_CTRL);
    wait_for_editor(harness);
    require(overlay->kind == OVERLAY_FILE_BROWSER); /* the bus has no portal yet */
    ui_harness_key(harness, SDLK_ESCAPE, 0);

    DBusConnection *portal = start_portal();
    ui_harness_key(harness, SDLK_o, KMOD_CTRL);
    answer(portal, "OpenFile", 1, "");
    wait_for_editor(harness);
    require(overlay->kind == OVERLAY_NONE);

    ui_harness_key(harness, SDLK_s, KMOD_CTRL);
    answer(portal, "SaveFile", 0,
           format_text("file://%s", scratch_path("my%20caf%C3%A9").text).text);
    wait_for_editor(harness);
    require(overlay->kind == OVERLAY_NONE && access(scratch_path("my café.json").text, F_OK) == 0);

    dbus_connection_close(portal);
    dbus_connection_unref(portal);
    require(kill(bus.id, SIGTERM) == 0);
    process_wait(&bus);
    process_free(&bus);
    ui_harness_close(harness);
}

RUN_TESTS(CASE(the_desktops_dialog_is_used_if_there_is_one))
