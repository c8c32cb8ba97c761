#include "cli/output.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/path.h"
#include "formats/document/document_file.h"

/* The message is followed by the copy's name. */
static bool back_up(const char *path, const char *message, struct error *error)
{
    struct bytes contents = {0};
    char *backup_path;
    if (asprintf(&backup_path, "%s.bak", path) < 0) {
        return FAIL_NO_MEMORY(error);
    }
    bool is_kept = file_read(path, SIZE_MAX / 2, &contents, error) &&
                   file_replace_with(backup_path, &contents, error);
    if (is_kept) {
        fprintf(stderr, "%s: %s %s\n", path, message, backup_path);
    }
    bytes_free(&contents);
    free(backup_path);
    return is_kept;
}

bool back_up_if_commented(const char *path, struct error *error)
{
    return !document_has_comments(path) ||
           back_up(path, "warning: saving drops its comments; they are still in", error);
}

bool back_up_if_present(const char *path, struct error *error)
{
    struct stat status;
    return stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
           back_up(path, "the earlier file is kept as", error);
}

enum exit_status check_output_is_not(const struct arguments *arguments, const char *input,
                                     const char *path)
{
    return input && path_same_file(input, path)
               ? usage_error(arguments->command,
                             "%s is read by this command; write to another file", path)
               : EXIT_DONE;
}

enum exit_status check_output(const struct arguments *arguments, const struct show *show,
                              const char *path)
{
    enum exit_status status = check_output_is_not(arguments, show->audio.path, path);
    for (size_t i = 0; status == EXIT_DONE && i < show->files.count; i++) {
        status = check_output_is_not(arguments, show->files.items[i], path);
    }
    return status;
}
