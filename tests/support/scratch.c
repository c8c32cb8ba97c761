#include "tests/support/scratch.h"

#include <ftw.h>
#include <unistd.h>

#include "base/file.h"
#include "base/path.h"
#include "tests/support/test.h"

static struct short_string folder;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder.text, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

struct short_string scratch_path(const char *name)
{
    if (!folder.text[0]) {
        folder =
            format_text("%s/cuelight-test-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
        require(mkdtemp(folder.text) && atexit(remove_folder) == 0);
    }
    return format_text("%s/%s", folder.text, name);
}

struct short_string scratch_write_bytes(const char *name, const void *data, size_t size)
{
    struct short_string path = scratch_path(name);
    unlink(path.text); /* ext4 syncs an overwritten file, which is slow */
    FILE *file = fopen(path.text, "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    return path;
}

struct short_string scratch_write(const char *name, const char *text)
{
    char *copy = strdup(text);
    require(copy);
    for (char *quote = copy; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    struct short_string path = scratch_write_bytes(name, copy, strlen(copy));
    free(copy);
    return path;
}

struct short_string scratch_copy(const char *path)
{
    struct bytes contents = scratch_read(path);
    struct short_string copy = scratch_write_bytes(path_name(path), contents.data, contents.size);
    bytes_free(&contents);
    return copy;
}

struct bytes scratch_read(const char *path)
{
    struct bytes contents = {0};
    struct error error;
    require_that(file_read(path, SIZE_MAX, &contents, &error), "%s", error.message);
    return contents;
}
