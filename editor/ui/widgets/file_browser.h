/* A dialog for choosing a file to open, or a name to save under. It is the desktop's, if it has
 * one. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_FILE_BROWSER_H
#define CUELIGHT_EDITOR_UI_WIDGETS_FILE_BROWSER_H

#include "base/arena.h"
#include "base/array.h"
#include "editor/ui/widgets/controls.h"
#include "editor/ui/widgets/file_portal.h"

/* A zeroed browser is closed. */
struct file_browser {
    struct file_request request;
    struct file_portal portal; /* open while the desktop shows its own dialog instead */
    char *folder;
    struct text_edit name;
    struct error error;
    struct arena arena;
    ARRAY_OF(struct folder_entry {
        const char *name;
        bool is_folder;
    })
    entries;
    struct scroll scroll;
    char *chosen;
};

/* Opens the browser in the folder that contains `beside`. `name` is a suggested name, or "". */
void file_browser_open(struct file_browser *browser, struct ui *ui, struct file_request request,
                       const char *beside, const char *name);
void file_browser_close(struct file_browser *browser);

/* Returns false when the dialog closes. `chosen` is then the path, or NULL if it was cancelled. */
bool ui_file_browser(struct ui *ui, struct file_browser *browser);

#endif
