#include "editor/ui/widgets/file_portal.h"

#include <ctype.h>
#include <dbus/dbus.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "editor/ui/draw/desktop.h"

#define PORTAL "org.freedesktop.portal.Desktop"
#define REQUEST "org.freedesktop.portal.Request"

enum { RESPONSE_CHOSEN, RESPONSE_CANCELLED, FILTER_BY_GLOB = 0 };

/* libdbus would start a bus of its own if it found none, so the address is worked out here. */
static DBusConnection *connect_to_session(void)
{
    const char *address = getenv("DBUS_SESSION_BUS_ADDRESS");
    const char *folder = getenv("XDG_RUNTIME_DIR");
    struct short_string in_folder = format_text("unix:path=%s/bus", text_or_empty(folder));
    DBusConnection *connection =
        address || folder ? dbus_connection_open_private(address ? address : in_folder.text, NULL)
                          : NULL;
    if (connection && !dbus_bus_register(connection, NULL)) {
        dbus_connection_close(connection);
        dbus_connection_unref(connection);
        return NULL;
    }
    return connection;
}

/* Appends values to a message. After a failure, further calls do nothing. */
struct writer {
    DBusMessageIter levels[8];
    size_t depth;
    bool failed;
};

static void put(struct writer *writer, int type, const void *value)
{
    writer->failed = writer->failed ||
                     !dbus_message_iter_append_basic(&writer->levels[writer->depth], type, value);
}

/* libdbus aborts on text that is not UTF-8, and a file's name need not be. */
static void put_text(struct writer *writer, const char *text)
{
    text = dbus_validate_utf8(text, NULL) ? text : "";
    put(writer, DBUS_TYPE_STRING, &text);
}

static void enter(struct writer *writer, int type, const char *signature)
{
    DBusMessageIter *outer = &writer->levels[writer->depth];
    writer->failed =
        writer->failed || !dbus_message_iter_open_container(outer, type, signature, outer + 1);
    writer->depth += !writer->failed;
}

static void leave_to(struct writer *writer, size_t depth)
{
    for (; writer->depth > depth; writer->depth--) {
        DBusMessageIter *inner = &writer->levels[writer->depth];
        writer->failed |= !dbus_message_iter_close_container(inner - 1, inner);
    }
}

static void start_option(struct writer *writer, const char *name, const char *signature)
{
    leave_to(writer, 1);
    enter(writer, DBUS_TYPE_DICT_ENTRY, NULL);
    put_text(writer, name);
    enter(writer, DBUS_TYPE_VARIANT, signature);
}

/* Globs are case-sensitive, so ".png" becomes "*.[pP][nN][gG]". */
static void put_filter(struct writer *writer, const char *extensions)
{
    start_option(writer, "filters", "a(sa(us))");
    enter(writer, DBUS_TYPE_ARRAY, "(sa(us))");
    enter(writer, DBUS_TYPE_STRUCT, NULL);
    put_text(writer, extensions);
    enter(writer, DBUS_TYPE_ARRAY, "(us)");
    const size_t depth = writer->depth;
    for (const char *letter = extensions; (letter = strchr(letter, '.'));) {
        struct short_string glob = format_text("*.");
        while (*++letter && *letter != ' ') {
            format_append(&glob, "[%c%c]", *letter, toupper((unsigned char)*letter));
        }
        enter(writer, DBUS_TYPE_STRUCT, NULL);
        put(writer, DBUS_TYPE_UINT32, &(dbus_uint32_t){FILTER_BY_GLOB});
        put_text(writer, glob.text);
        leave_to(writer, depth);
    }
}

static bool put_arguments(DBusMessage *call, struct file_request request, const char *folder,
                          const char *name)
{
    struct writer writer = {0};
    dbus_message_iter_init_append(call, writer.levels);
    put_text(&writer, desktop_window_handle().text);
    put_text(&writer, request.title);
    enter(&writer, DBUS_TYPE_ARRAY, "{sv}");
    start_option(&writer, "accept_label", "s");
    put_text(&writer, request.verb);
    if (request.saves) {
        start_option(&writer, "current_name", "s");
        put_text(&writer, name);
    }
    start_option(&writer, "current_folder", "ay");
    enter(&writer, DBUS_TYPE_ARRAY, "y");
    for (size_t i = 0; i <= strlen(folder); i++) {
        put(&writer, DBUS_TYPE_BYTE, &folder[i]);
    }
    put_filter(&writer, request.extensions);
    leave_to(&writer, 0);
    return !writer.failed;
}

bool file_portal_open(struct file_portal *portal, struct file_request request, const char *folder,
                      const char *name)
{
    *portal = (struct file_portal){.connection = connect_to_session()};
    if (!portal->connection) {
        return false;
    }
    dbus_bus_add_match(portal->connection,
                       "type='signal',sender='" PORTAL "',interface='" REQUEST "'", NULL);
    DBusMessage *call = dbus_message_new_method_call(PORTAL, "/org/freedesktop/portal/desktop",
                                                     "org.freedesktop.portal.FileChooser",
                                                     request.saves ? "SaveFile" : "OpenFile");
    bool is_sent = call && put_arguments(call, request, folder, name) &&
                   dbus_connection_send(portal->connection, call, &portal->call_serial);
    if (call) {
        dbus_message_unref(call);
    }
    dbus_connection_flush(portal->connection);
    if (!is_sent) {
        file_portal_close(portal);
    }
    return is_sent;
}

/* The portal closes a dialog when the connection that asked for it ends. */
void file_portal_close(struct file_portal *portal)
{
    if (portal->connection) {
        dbus_connection_close(portal->connection);
        dbus_connection_unref(portal->connection);
    }
    free(portal->handle);
    *portal = (struct file_portal){0};
}

/* Returns the decoded path, or NULL if the URI is not of a local file. */
static char *path_of_uri(const char *uri)
{
    static const char prefix[] = "file:///";
    char *path =
        strncmp(uri, prefix, strlen(prefix)) == 0 ? strdup(uri + strlen(prefix) - 1) : NULL;
    char *out = path;
    for (const char *in = path; path && *in; in++) {
        bool is_escape =
            in[0] == '%' && isxdigit((unsigned char)in[1]) && isxdigit((unsigned char)in[2]);
        *out++ = (char)(is_escape ? strtol((char[]){in[1], in[2], '\0'}, NULL, 16) : *in);
        in += is_escape ? 2 : 0;
    }
    if (path) {
        *out = '\0';
    }
    return path;
}

/* Returns the first of the results' "uris", or "". */
static const char *first_uri(DBusMessageIter *results)
{
    const char *text = "";
    DBusMessageIter entries;
    for (dbus_message_iter_recurse(results, &entries);
         dbus_message_iter_get_arg_type(&entries) != DBUS_TYPE_INVALID;
         dbus_message_iter_next(&entries)) {
        DBusMessageIter value;
        const char *key;
        dbus_message_iter_recurse(&entries, &value);
        dbus_message_iter_get_basic(&value, (void *)&key);
        dbus_message_iter_next(&value);
        while (dbus_message_iter_get_arg_type(&value) == DBUS_TYPE_VARIANT ||
               dbus_message_iter_get_arg_type(&value) == DBUS_TYPE_ARRAY) {
            DBusMessageIter outer = value;
            dbus_message_iter_recurse(&outer, &value);
        }
        if (strcmp(key, "uris") == 0 &&
            dbus_message_iter_get_arg_type(&value) == DBUS_TYPE_STRING) {
            dbus_message_iter_get_basic(&value, (void *)&text);
        }
    }
    return text;
}

static enum portal_state read_response(DBusMessage *response, char **path)
{
    DBusMessageIter arguments;
    dbus_uint32_t code;
    if (!dbus_message_has_signature(response, "ua{sv}") ||
        !dbus_message_iter_init(response, &arguments)) {
        return PORTAL_UNAVAILABLE;
    }
    dbus_message_iter_get_basic(&arguments, &code);
    dbus_message_iter_next(&arguments);
    if (code != RESPONSE_CHOSEN) {
        return code == RESPONSE_CANCELLED ? PORTAL_CANCELLED : PORTAL_UNAVAILABLE;
    }
    *path = path_of_uri(first_uri(&arguments));
    return *path ? PORTAL_CHOSEN : PORTAL_UNAVAILABLE;
}

static enum portal_state handle_message(struct file_portal *portal, DBusMessage *message,
                                        char **path)
{
    if (!portal->handle && dbus_message_get_reply_serial(message) == portal->call_serial) {
        const char *handle;
        if (dbus_message_get_args(message, NULL, DBUS_TYPE_OBJECT_PATH, &handle,
                                  DBUS_TYPE_INVALID)) {
            portal->handle = strdup(handle);
        }
        return portal->handle ? PORTAL_WAITING : PORTAL_UNAVAILABLE;
    }
    bool is_response = portal->handle && dbus_message_is_signal(message, REQUEST, "Response") &&
                       dbus_message_has_path(message, portal->handle);
    return is_response ? read_response(message, path) : PORTAL_WAITING;
}

enum portal_state file_portal_poll(struct file_portal *portal, char **path)
{
    enum portal_state state =
        dbus_connection_read_write(portal->connection, 0) ? PORTAL_WAITING : PORTAL_UNAVAILABLE;
    for (DBusMessage *message;
         state == PORTAL_WAITING && (message = dbus_connection_pop_message(portal->connection));) {
        state = handle_message(portal, message, path);
        dbus_message_unref(message);
    }
    return state;
}
