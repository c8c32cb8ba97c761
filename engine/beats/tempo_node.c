#include "engine/beats/tempo_node.h"

#include <math.h>

#include "engine/beats/steady_grid.h"

/* A beat that is further than this from a steady grid, in beats, is not on it. */
#define MAX_GRID_ERROR 0.25

void bar_writer_add(struct bar_writer *writer, int beat, int beats_per_bar)
{
    struct node_builder *builder = writer->builder;
    if (!writer->has_started) {
        writer->has_started = true;
        writer->beat = beat % writer->beats_per_bar;
        build_decimal(builder, writer->tempo, "beats_per_bar", writer->beats_per_bar);
        if (writer->beat > 0) {
            build_decimal(builder, writer->tempo, "pickup", writer->beat);
        }
    }
    const bool is_same_metre = beats_per_bar == writer->beats_per_bar;
    if (is_same_metre && (beat - writer->beat) % beats_per_bar == 0) {
        return;
    }
    struct node *list = node_find(writer->tempo, "bar_changes");
    struct node *change = build_object(
        builder, list ? list : build_list(builder, writer->tempo, "bar_changes"), NULL);
    build_decimal(builder, change, "beat", beat);
    if (!is_same_metre) {
        build_decimal(builder, change, "beats_per_bar", beats_per_bar);
    }
    writer->beat = beat;
    writer->beats_per_bar = beats_per_bar;
}

/* Returns the length of the bar that starts on beat `first`, or 0 if none starts or ends. */
static int bar_length(const struct beats *beats, size_t first)
{
    for (int length = 1; beats->places[first] == 1 && length <= MAX_BEATS_PER_BAR &&
                         first + length < beats->times_us.count;
         length++) {
        if (beats->places[first + length] == 1) {
            return length;
        }
    }
    return 0;
}

/* Returns the most common length of a bar. */
static int usual_bar_length(const struct beats *beats)
{
    size_t counts[MAX_BEATS_PER_BAR + 1] = {0};
    int usual = DEFAULT_BEATS_PER_BAR;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        int length = bar_length(beats, i);
        if (length > 0 && ++counts[length] > counts[usual]) {
            usual = length;
        }
    }
    return usual;
}

/* Returns a beat's number on the grid, or -1 if it is off it. Without a grid, that is `index`. */
static int beat_number(const struct beats *beats, const struct steady_grid *grid, size_t index)
{
    if (!grid) {
        return (int)index;
    }
    double number = ((double)beats->times_us.items[index] / 1e6 - grid->first_s) / grid->period_s;
    return number > -1 && fabs(remainder(number, 1)) <= MAX_GRID_ERROR ? (int)lround(number) : -1;
}

/* Bars that do not fit the grid are left out, so the bars before them continue there. */
static void build_bars(struct node_builder *builder, struct node *tempo, const struct beats *beats,
                       const struct steady_grid *grid)
{
    struct bar_writer writer = {builder, tempo, .beats_per_bar = usual_bar_length(beats)};
    int previous_length = 0;
    int end = 0;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        int length = bar_length(beats, i);
        int first = beat_number(beats, grid, i);
        if (length == 0 || first < 0 || beat_number(beats, grid, i + length) != first + length) {
            continue;
        }
        previous_length = writer.beats_per_bar;
        end = first + length;
        /* One short bar is not a change of metre: the next bar just starts early. */
        bool is_cut_short =
            length < previous_length && bar_length(beats, i + length) == previous_length;
        bar_writer_add(&writer, first, is_cut_short ? previous_length : length);
    }
    if (end > 0) { /* an irregular last bar does not set the metre of all that follows */
        bar_writer_add(&writer, end, previous_length);
    }
}

struct node *build_tempo(struct node_builder *builder, const struct beats *beats, bool steady)
{
    struct node *tempo = build_object(builder, NULL, "tempo");
    if (steady) {
        struct steady_grid grid = steady_grid_fit(beats);
        build_decimal(builder, tempo, "bpm", round(60000 / grid.period_s) / 1000);
        build_decimal(builder, tempo, "first_beat", round(grid.first_s * 1000) / 1000);
        build_bars(builder, tempo, beats, &grid);
        return tempo;
    }
    build_decimal(builder, tempo, "bpm", round(beats->bpm * 10) / 10);
    build_bars(builder, tempo, beats, NULL);
    struct node *list = build_list(builder, tempo, "beats");
    for (size_t i = 0; i < beats->times_us.count; i++) {
        build_decimal(builder, list, NULL, (double)beats->times_us.items[i] / 1e6);
    }
    return tempo;
}
