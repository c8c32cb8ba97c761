#include "editor/model/state_dir.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

#define RECENT_FILE "recent"

char *state_path(const char *name)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    bool has_state = state && state[0] == '/';
    char *path;
    if ((!has_state && !(home && home[0] == '/')) ||
        asprintf(&path, "%s%s/cuelight/%s", has_state ? state : home,
                 has_state ? "" : "/.local/state", name) < 0) {
        return NULL;
    }
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700); /* usually exists; a real failure shows when the path is used */
        *slash = '/';
    }
    return path;
}

void recent_files_read(struct recent_files *recent)
{
    char *path = state_path(RECENT_FILE);
    struct error error;
    recent->text.size = recent->count = 0;
    char *rest =
        path && file_read(path, 1 << 20, &recent->text, &error) ? (char *)recent->text.data : NULL;
    while (rest && recent->count < MAX_RECENT_FILES) {
        recent->paths[recent->count] = strsep(&rest, "\n");
        recent->count += access(recent->paths[recent->count], R_OK) == 0;
    }
    free(path);
}

void recent_files_add(struct recent_files *recent, const char *path)
{
    struct bytes text = {0};
    struct error error;
    char *list = state_path(RECENT_FILE);
    bytes_append_text(&text, path);
    recent_files_read(recent);
    for (size_t i = 0; i < recent->count; i++) {
        if (strcmp(recent->paths[i], path) != 0) {
            bytes_append_text(&text, "\n");
            bytes_append_text(&text, recent->paths[i]);
        }
    }
    if (list && file_replace_with(list, &text, &error)) {
        recent_files_read(recent);
    }
    bytes_free(&text);
    free(list);
}
