#include "cli/output.h"

#include <stdio.h>

#include "base/file.h"
#include "base/path.h"
#include "formats/document/document_file.h"

bool keep_commented_copy(const char *path, struct error *error)
{
    if (!document_has_comments(path)) {
        return true;
    }
    struct bytes contents = {0};
    struct error copy;
    error_set(&copy, "%s.bak", path);
    bool is_kept = file_read(path, SIZE_MAX / 2, &contents, error) &&
                   file_replace_with(copy.message, &contents, error);
    if (is_kept) {
        fprintf(stderr, "%s: warning: saving drops its comments; they are still in %s\n", path,
                copy.message);
    }
    bytes_free(&contents);
    return is_kept;
}

enum exit_status check_output(const struct arguments *arguments, const struct show *show,
                              const char *path)
{
    bool is_input = show->audio.path && path_same_file(show->audio.path, path);
    for (size_t i = 0; i < show->files.count; i++) {
        is_input |= path_same_file(show->files.items[i], path);
    }
    return is_input ? usage_error(arguments->command,
                                  "%s is read by this command; write to another file", path)
                    : EXIT_DONE;
}
