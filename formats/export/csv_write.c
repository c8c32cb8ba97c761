/* A row for each frame: its time in seconds, and each channel's level from 0 to 1. */
#include <string.h>

#include "engine/document/node_build.h"
#include "formats/export/level_rows.h"
#include "formats/export/writers.h"

/* A spreadsheet would run a cell that starts like a formula; after an apostrophe it is text. */
static void write_heading(FILE *file, const struct fixture *fixture, size_t channel)
{
    fputs(strchr("=+-@\t\r\n", fixture->name[strspn(fixture->name, " ")]) ? ",\"'" : ",\"", file);
    for (const char *letter = fixture->name; *letter; letter++) {
        fputs(*letter == '"' ? "\"\"" : (char[]){*letter, '\0'}, file);
    }
    if (fixture->count > 1) {
        fprintf(file, " %zu", channel / fixture->width + 1);
    }
    fprintf(file, "%s\"", emitter_suffix(fixture->emitters[channel % fixture->width]));
}

bool write_csv(FILE *file, const void *context, struct error *error)
{
    const struct show *show = ((const struct export_context *)context)->playable->show;
    struct level_rows rows;
    bool ready = level_rows_init(&rows, show);
    fputs("seconds", file);
    for (size_t i = 0; i < show->rig.fixtures.count; i++) {
        for (size_t channel = 0; channel < show->rig.fixtures.items[i].target.channel_count;
             channel++) {
            write_heading(file, &show->rig.fixtures.items[i], channel);
        }
    }
    for (int64_t frame = 0; ready && frame < show->frame_count && !ferror(file); frame++) {
        const float *levels = level_rows_at(&rows, frame);
        fprintf(file, "\r\n%s",
                format_decimal((double)frame_time_us(show->rate, frame) / 1e6).text);
        for (size_t i = 0; i < rows.width; i++) {
            fprintf(file, ",%s", format_decimal(round(levels[i] * 1e4) / 1e4).text);
        }
    }
    fputs("\r\n", file);
    bool written = ready ? renderer_check(rows.renderer, error) : FAIL_NO_MEMORY(error);
    level_rows_free(&rows);
    return written;
}
