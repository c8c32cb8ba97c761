#include "engine/draft/cue_writer.h"

#include <math.h>
#include <string.h>

#include "engine/show/show_nodes.h"

enum { DEFAULT_BPM = 120, MAX_LENGTH_BARS = 16 };

struct tempo draft_tempo(const struct draft_plan *plan)
{
    const struct tempo *tempo = &plan->show->time_base.tempo;
    return tempo->bpm > 0 ? *tempo : (struct tempo){DEFAULT_BPM, .beats_per_bar = 4};
}

double musical_length(const struct draft_plan *plan, double seconds)
{
    const struct tempo tempo = draft_tempo(plan);
    const double wanted = seconds * tempo.bpm / 60;
    const int bar = tempo.beats_per_bar;
    int best = 1;
    for (int beats = bar % 2 == 0 ? bar / 2 : bar; beats <= MAX_LENGTH_BARS * bar; beats *= 2) {
        best = fabs(log(beats / wanted)) < fabs(log(best / wanted)) ? beats : best;
    }
    return best;
}

struct node *write_cue(const struct cue_writer *writer, const char *type)
{
    struct node *cue = build_object(writer->builder, writer->cues, NULL);
    build_text(writer->builder, cue, "type", type);
    return cue;
}

void write_length(const struct cue_writer *writer, struct node *cue, const char *key, double beats)
{
    if (writer->plan->show->time_base.tempo.bpm > 0) {
        build_beats(writer->builder, cue, key, beats);
    } else {
        build_decimal(writer->builder, cue, key, beats * 60 / DEFAULT_BPM);
    }
}

static struct short_string format_color(const struct part *part, const struct look *look, char role)
{
    static const char letters[ROLE_COUNT + 1] = "bmsh";
    const uint32_t color = look->palette[strchr(letters, role) - letters];
    const uint32_t pure = (color >> 7 & 0x010101) * 0xff;
    return part->kind == LIGHT_COLOR            ? format_text("#%06x", (unsigned)color)
           : part->kind == LIGHT_SWITCHED_COLOR ? format_text("#%06x", (unsigned)pure)
                                                : format_text("white");
}

void write_color(const struct cue_writer *writer, struct node *cue, const struct look *look,
                 char role)
{
    build_text(writer->builder, cue, "color", format_color(writer->part, look, role).text);
}

void write_palette(const struct cue_writer *writer, struct node *cue, const struct look *look,
                   const char *roles)
{
    const enum light_kind kind = writer->part->kind;
    const size_t count = kind == LIGHT_COLOR || kind == LIGHT_SWITCHED_COLOR ? strlen(roles) : 1;
    struct node *palette = build_list(writer->builder, cue, "palette");
    for (size_t i = 0; i < count; i++) {
        build_text(writer->builder, palette, NULL, format_color(writer->part, look, roles[i]).text);
    }
}
