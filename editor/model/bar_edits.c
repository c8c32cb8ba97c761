#include "editor/model/bar_edits.h"

#include <math.h>

#include "editor/model/tempo_edits.h"
#include "engine/beats/tempo_node.h"

/* Change 0 is the first downbeat, and the tempo's own changes follow it. */
static struct bar_change change_at(const struct tempo *tempo, size_t index)
{
    return index > 0
               ? tempo->bar_changes[index - 1]
               : (struct bar_change){.beat = tempo->pickup, .beats_per_bar = tempo->beats_per_bar};
}

static struct bar_writer start_writing(struct document *document, int beats_per_bar)
{
    return (struct bar_writer){&document->builder, build_object(&document->builder, NULL, "tempo"),
                               .beats_per_bar = beats_per_bar};
}

static void finish_writing(struct document *document, const struct bar_writer *writer)
{
    edit_tempo_field(document, writer->tempo, "beats_per_bar");
    edit_tempo_field(document, writer->tempo, "pickup");
    edit_tempo_field(document, writer->tempo, "bar_changes");
}

void edit_start_bar(const struct edit_context *context, int beat, int beats_per_bar)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    const int reach = tempo_beats_per_bar(tempo, beat);
    const bool is_first = beat < tempo->pickup + reach;
    struct bar_writer writer =
        start_writing(context->document, is_first ? beats_per_bar : tempo->beats_per_bar);
    size_t i = 0;
    for (; i <= tempo->bar_change_count && change_at(tempo, i).beat <= beat - reach; i++) {
        bar_writer_add(&writer, change_at(tempo, i).beat, change_at(tempo, i).beats_per_bar);
    }
    bar_writer_add(&writer, beat, beats_per_bar);
    for (i = MAX(i, 1); i <= tempo->bar_change_count; i++) {
        if (change_at(tempo, i).beat >= beat + MIN(reach, beats_per_bar)) {
            bar_writer_add(&writer, change_at(tempo, i).beat, change_at(tempo, i).beats_per_bar);
        }
    }
    finish_writing(context->document, &writer);
}

void edit_regular_bars(struct document *document, int beat, int beats_per_bar)
{
    struct bar_writer writer = start_writing(document, beats_per_bar);
    bar_writer_add(&writer, beat, beats_per_bar);
    finish_writing(document, &writer);
}

void edit_renumber_bars(const struct edit_context *context, double offset, double step)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    struct bar_writer writer = start_writing(context->document, tempo->beats_per_bar);
    for (size_t i = 0; i <= tempo->bar_change_count; i++) {
        const int beat = (int)ceil((change_at(tempo, i).beat - offset) / step);
        if (i == tempo->bar_change_count ||
            beat < (int)ceil((change_at(tempo, i + 1).beat - offset) / step)) {
            bar_writer_add(&writer, beat, change_at(tempo, i).beats_per_bar);
        }
    }
    finish_writing(context->document, &writer);
}
