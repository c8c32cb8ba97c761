/* Marks, from xLights' .xtiming and from Audacity's labels. */
#include "formats/import/timing_files.h"

#include <math.h>
#include <string.h>

#include "devices/base/file.h"
#include "engine/show/number.h"
#include "formats/import/readers.h"
#include "formats/utf8.h"

void read_timing_track(struct draft_show *draft, const xmlNode *track, double unit_us)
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
                draft_count(draft, FATE_LEFT_OUT, "words and mouth shapes of lyrics", 1);
            } else {
                number++;
                draft_add_mark(
                    draft,
                    is_word ? label
                            : phrase_of("%.100s %zu", name[0] ? name : "timing", number).text,
                    time_in(start, unit_us));
            }
        }
    }
    draft_count(draft, FATE_LEFT_OUT, "fixed timing grids",
                number == 0 && attribute_of(track, "fixed")[0]);
}

bool read_xtiming(struct draft_show *draft, struct error *error)
{
    xmlDoc *document = foreign_read(draft->path, "timing", "an xLights timing file", error);
    const xmlNode *root = xmlDocGetRootElement(document);
    for (const xmlNode *track = root && element_is(root, "timing") ? root
                                                                   : child_of(root, "timing");
         track; track = first_named(track->next, "timing")) {
        read_timing_track(draft, track, 1000);
    }
    xmlFreeDoc(document);
    return root != NULL;
}

static bool read_seconds(char *text, double *seconds)
{
    char *comma = text ? strchr(text, ',') : NULL;
    if (comma) {
        *comma = '.';
    }
    return text && number_parse(text, seconds) && *seconds >= 0 &&
           *seconds * 1e6 <= (double)LONGEST_TIME_US;
}

static bool read_label(struct draft_show *draft, char *line)
{
    double start_s;
    double end_s;
    line[strcspn(line, "\r")] = '\0';
    if (!line[0] || line[0] == '\\') {
        draft_count(draft, FATE_LEFT_OUT, "frequency ranges", line[0] != '\0');
        return true;
    }
    if (!read_seconds(strsep(&line, "\t"), &start_s) ||
        !read_seconds(strsep(&line, "\t"), &end_s)) {
        return false;
    }
    const char *name = line && line[0] ? line : "label";
    draft_add_mark(draft, name, llround(start_s * 1e6));
    if (end_s > start_s) {
        draft_add_mark(
            draft, phrase_of("%.*s end", (int)(strlen(name) < 150 ? strlen(name) : 0), name).text,
            llround(end_s * 1e6));
    }
    return true;
}

bool read_labels(struct draft_show *draft, struct error *error)
{
    struct bytes text = {0};
    bool read = file_read(draft->path, 64 << 20, &text, error);
    if (read && utf8_valid_length((const char *)text.data, text.size) < text.size) {
        read = FAIL(error, "%s: this is not text in UTF-8; export the labels from Audacity again",
                    draft->path);
    }
    char *rest = read ? (char *)text.data + utf8_mark_length((const char *)text.data) : NULL;
    for (unsigned line = 1; read && rest; line++) {
        read = read_label(draft, strsep(&rest, "\n")) ||
               FAIL(error,
                    "%s:%u: this is not an Audacity label; write its start, a tab, its end, a tab "
                    "and its name",
                    draft->path, line);
    }
    bytes_free(&text);
    return read;
}
