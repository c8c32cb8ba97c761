/* The desktop's own file dialog, through the XDG desktop portal on D-Bus. It is polled. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_FILE_PORTAL_H
#define CUELIGHT_EDITOR_UI_WIDGETS_FILE_PORTAL_H

#include <stdbool.h>
#include <stdint.h>

struct file_request {
    const char *title, *verb;
    const char *extensions; /* such as ".json .xml"; the first is the default when saving */
    bool saves;
};

/* Zeroed, it is closed. */
struct file_portal {
    struct DBusConnection *connection;
    uint32_t call_serial;
    char *handle; /* the request's object path, once the portal has replied */
};

/* Asks for the dialog. `name` is a suggested name, or "". Returns false if there is no session bus.
 */
bool file_portal_open(struct file_portal *portal, struct file_request request, const char *folder,
                      const char *name);

/* Also closes the dialog, if it is still open. */
void file_portal_close(struct file_portal *portal);

enum portal_state { PORTAL_WAITING, PORTAL_CHOSEN, PORTAL_CANCELLED, PORTAL_UNAVAILABLE };

/* Never blocks. With PORTAL_CHOSEN, sets `*path`, which the caller frees. */
enum portal_state file_portal_poll(struct file_portal *portal, char **path);

#endif
