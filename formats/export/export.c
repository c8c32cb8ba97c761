#include "formats/export/export.h"

#include <ctype.h>

#include "base/path.h"
#include "formats/export/writers.h"
#include "formats/stream/stream_file.h"

struct short_string safe_name(const char *name)
{
    struct short_string safe =
        format_text("%s%.60s", isalpha((unsigned char)name[0]) ? "" : "n", name);
    for (char *letter = safe.text; *letter; letter++) {
        *letter = (char)(isalnum((unsigned char)*letter) ? *letter : '_');
    }
    return safe;
}

bool export_file(const struct playable *playable, const char *path, struct error *error)
{
    if (path_has_extension_of(path, LEVEL_EXTENSIONS) && !playable->has_cues) {
        return FAIL(
            error, "%s: a stream has no levels to write; export the show that it was compiled from",
            path);
    }
    if (path_has_extension(path, STREAM_EXTENSION)) {
        return stream_file_save(playable->stream, path, error);
    }
    file_writer *writer = path_has_extension(path, ".fseq")  ? write_fseq
                          : path_has_extension(path, ".csv") ? write_csv
                          : path_has_extension(path, ".vcd") ? write_vcd
                                                             : write_firmware;
    return file_replace(path, writer, &(struct export_context){playable, path}, error);
}
