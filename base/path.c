#include "base/path.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/bytes.h"

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

bool path_has_extension(const char *path, const char *extension)
{
    return strcasecmp(path_extension(path), extension) == 0;
}

bool path_has_extension_of(const char *path, const char *extensions)
{
    const char *extension = path_extension(path);
    size_t length = strlen(extension);
    for (const char *found = extensions; length > 0 && (found = strcasestr(found, extension));
         found++) {
        if (found[length] == ' ' || found[length] == '\0') {
            return true;
        }
    }
    return false;
}

char *path_beside(const char *base_file, const char *path)
{
    int folder_length = path[0] == '/' ? 0 : (int)(path_name(base_file) - base_file);
    char *joined;
    return asprintf(&joined, "%.*s%s", folder_length, base_file, path) < 0 ? NULL : joined;
}

/*
 * Corrects the letter case of the component of `path` that ends at `end`, if exactly one entry in
 * its folder matches it when case is ignored.
 */
static void correct_case(char *path, char *end)
{
    char after = *end;
    *end = '\0';
    char *name = path + (path_name(path) - path);
    char *folder_path = access(path, F_OK) != 0 ? path_beside(path, ".") : NULL;
    DIR *folder = folder_path ? opendir(folder_path) : NULL;
    char found[NAME_MAX + 1];
    int matches = 0;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (strcasecmp(entry->d_name, name) == 0 && matches++ == 0) {
            memcpy(found, entry->d_name, (size_t)(end - name));
        }
    }
    memcpy(name, found, matches == 1 ? (size_t)(end - name) : 0);
    *end = after;
    if (folder) {
        closedir(folder);
    }
    free(folder_path);
}

/* An absolute Windows path comes from another machine, so only its file name is used. */
char *path_find(const char *base_file, const char *path)
{
    char *found = path_beside(base_file, path);
    if (!found || path[0] == '/' || access(found, F_OK) == 0) {
        return found;
    }
    char *suffix = found + strlen(found) - strlen(path);
    for (char *letter = suffix; *letter; letter++) {
        *letter = (char)(*letter == '\\' ? '/' : *letter);
    }
    if (suffix[0] == '/' ||
        (isalpha((unsigned char)suffix[0]) && suffix[1] == ':' && suffix[2] == '/')) {
        memmove(suffix, path_name(suffix), strlen(path_name(suffix)) + 1);
    }
    for (char *end = suffix; *end; end += *end == '/') {
        end += strcspn(end, "/");
        correct_case(found, end);
    }
    return found;
}

/* Returns the folder of `file`: absolute, with links resolved, and ending in a slash. */
static char *real_folder(const char *file)
{
    char *folder = path_beside(file, ".");
    char *real = folder ? realpath(folder, NULL) : NULL;
    char *result = NULL;
    if (real && asprintf(&result, "%s%s", real, real[1] ? "/" : "") < 0) {
        result = NULL;
    }
    free(real);
    free(folder);
    return result;
}

static char *relative_path(const char *from_folder, const char *to_folder, const char *rest)
{
    size_t common_length = 0;
    for (size_t i = 0; from_folder[i] && from_folder[i] == to_folder[i]; i++) {
        if (from_folder[i] == '/') {
            common_length = i + 1;
        }
    }
    struct bytes text = {0};
    for (const char *letter = from_folder + common_length; *letter; letter++) {
        if (*letter == '/') {
            bytes_append_text(&text, "../");
        }
    }
    bytes_append_text(&text, to_folder + common_length);
    bytes_append(&text, rest, strlen(rest) + 1);
    if (text.failed) {
        bytes_free(&text);
    }
    return (char *)text.data;
}

/* Nothing is looked up after a failure, since even a successful `realpath` changes errno. */
char *path_rebase(const char *base_file, const char *path, const char *new_base_file)
{
    char *old_folder = real_folder(base_file);
    char *new_folder = old_folder ? real_folder(new_base_file) : NULL;
    char *target = new_folder ? path_find(base_file, path) : NULL;
    char *target_folder = target ? real_folder(target) : NULL;
    char *result = NULL;
    if (target) {
        if (path[0] == '/' || strcmp(old_folder, new_folder) == 0) {
            result = strdup(path);
        } else if (target_folder) {
            result = relative_path(new_folder, target_folder, path_name(target));
        } else {
            result = relative_path(new_folder, old_folder, path);
        }
    }
    free(target_folder);
    free(target);
    free(new_folder);
    free(old_folder);
    return result;
}

char *path_absolute(const char *path)
{
    char *folder = real_folder(path);
    const char *rest = folder ? path_name(path) : path;
    folder = folder ? folder : real_folder(".");
    char *absolute = folder ? path_beside(folder, rest) : NULL;
    free(folder);
    return absolute;
}

bool path_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *path_keep_absolute(struct arena *arena, const char *path)
{
    char *absolute = path_absolute(path);
    const char *kept = absolute ? arena_strndup(arena, absolute, strlen(absolute)) : NULL;
    free(absolute);
    return kept;
}

bool path_same_or_equal(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 || path_same_file(a, b) : a == b;
}
