/* Marks, from xLights' .xtiming and from Audacity's labels. */
#include "formats/import/timing_files.h"

#include <math.h>
#include <string.h>

#include "engine/document/number.h"
#include "formats/document/text_file.h"
#include "formats/import/readers.h"

enum { MAX_LABELS_SIZE = 8 << 20 };

void read_timing_track(struct import_model *model, const xmlNode *track, double unit_us)
{
    const char *name = attribute_of(track, "name");
    size_t number = 0;
    EACH_CHILD(layer, track, "EffectLayer")
    {
        EACH_CHILD(effect, layer, "Effect")
        {
            const char *label = attribute_of(effect, "label");
            const char *start = attribute_of(effect, "startTime")[0]
                                    ? attribute_of(effect, "startTime")
                                    : attribute_of(effect, "starttime");
            bool is_word = label[strspn(label, "0123456789")];
            if (layer != child_of(track, "EffectLayer")) {
                import_count(model, OUTCOME_LEFT_OUT, "words and mouth shapes of lyrics", 1);
            } else {
                number++;
                import_add_mark(
                    model,
                    is_word ? label
                            : format_text("%.100s %zu", name[0] ? name : "timing", number).text,
                    name, parse_time_us(start, unit_us));
            }
        }
    }
    import_count(model, OUTCOME_LEFT_OUT, "fixed timing grids",
                 number == 0 && attribute_of(track, "fixed")[0]);
}

bool read_xtiming(struct import_model *model, struct error *error)
{
    xmlDoc *document = xml_read_file(model->path, "timing", "an xLights timing file", error);
    const xmlNode *root = xmlDocGetRootElement(document);
    for (const xmlNode *track = root && element_is(root, "timing") ? root
                                                                   : child_of(root, "timing");
         track; track = first_named(track->next, "timing")) {
        read_timing_track(model, track, 1000);
    }
    xmlFreeDoc(document);
    return root != NULL;
}

/* Returns the next cell of a line, without the spaces and quotes that a spreadsheet adds. */
static char *next_cell(char **line)
{
    char *cell = strsep(line, "\t");
    if (!cell) {
        return NULL;
    }
    cell += strspn(cell, " ");
    size_t length = strlen(cell);
    while (length > 0 && cell[length - 1] == ' ') {
        length--;
    }
    bool is_quoted = length >= 2 && cell[0] == '"' && cell[length - 1] == '"';
    cell[length - is_quoted] = '\0';
    return cell + is_quoted;
}

static bool read_seconds(char *text, double *seconds)
{
    char *comma = text ? strchr(text, ',') : NULL;
    if (comma) {
        *comma = '.';
    }
    return text && number_parse(text, seconds) && *seconds >= 0 &&
           *seconds * 1e6 <= (double)MAX_TIME_US;
}

static bool read_label(struct import_model *model, char *line)
{
    double start_s;
    double end_s;
    if (!line[strspn(line, " \t")]) {
        return true;
    }
    char *start = next_cell(&line);
    if (start[0] == '\\') {
        import_count(model, OUTCOME_LEFT_OUT, "frequency ranges", 1);
        return true;
    }
    if (!read_seconds(start, &start_s) || !read_seconds(next_cell(&line), &end_s)) {
        return false;
    }
    const char *name = next_cell(&line);
    name = name && name[0] ? name : "label";
    import_count(model, OUTCOME_LEFT_OUT, "columns after a label's name",
                 line && line[strspn(line, " \t\"")]);
    import_add_mark(model, name, "", llround(start_s * 1e6));
    if (end_s > start_s) {
        import_add_mark(
            model, format_text("%.*s end", (int)(strlen(name) < 150 ? strlen(name) : 0), name).text,
            "", llround(end_s * 1e6));
    }
    return true;
}

bool read_labels(struct import_model *model, struct error *error)
{
    struct text_file text = {0};
    bool read = text_file_read(model->path, MAX_LABELS_SIZE, &text, error);
    char *rest = (char *)text.bytes.data;
    read = read && (rest[strspn(rest, " \t\n")] ||
                    FAIL(error, "%s: the file is empty; export the labels again", model->path));
    if (read && text.is_encoding_guessed) {
        log_message(model->log_sink, "%s: warning: " GUESSED_ENCODING_WARNING, model->path);
    }
    for (unsigned line = 1; read && rest; line++) {
        read = read_label(model, strsep(&rest, "\n")) ||
               FAIL(error,
                    "%s:%u: this is not an Audacity label; write its start, a tab, its end, a tab "
                    "and its name",
                    model->path, line);
    }
    bytes_free(&text.bytes);
    return read;
}
