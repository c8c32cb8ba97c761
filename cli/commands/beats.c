#include <stdio.h>

#include "base/path.h"
#include "cli/input.h"
#include "cli/output.h"
#include "engine/beats/tempo_node.h"
#include "engine/show/show_nodes.h"
#include "engine/structure/structure.h"
#include "formats/show_file.h"

static bool set_tempo(const struct arguments *arguments, struct node *show,
                      const struct beats *beats, struct arena *arena)
{
    struct node_builder builder = {.arena = arena, .file = show->file};
    struct node *tempo = beats->times_us.count > 0
                             ? build_tempo(&builder, beats, option_value(arguments, "steady"))
                             : NULL;
    builder.file = "."; /* the path is relative to the working folder; saving rebases it */
    struct node *audio = build_object(&builder, NULL, "audio");
    build_text(&builder, audio, "file", arguments->operands[0]);
    if (builder.failed) {
        return false;
    }
    if (!node_find(show, "audio")) {
        show_set_field(show, audio);
    }
    show_set_field(show, tempo);
    return true;
}

static void set_marks(struct node *show, const struct music_analysis *analysis, struct arena *arena,
                      struct problems *problems)
{
    struct node_builder builder = {.arena = arena, .file = show->file};
    struct structure structure = {0};
    struct error error;
    if (structure_mark_show(&builder, show, analysis, &structure, &error)) {
        fprintf(stderr, "%s: %s\n", show->file, structure_describe(&structure).text);
    } else {
        problems_add(problems, &error);
    }
    structure_free(&structure);
}

/* Validates the show only after adding the tempo, since it may already use beat times. */
static enum exit_status write_into(const struct arguments *arguments,
                                   const struct music_analysis *analysis, const char *path)
{
    struct arena arena = {0};
    struct problems problems = {0};
    struct show *show = NULL;
    struct node *root = document_read(path, &show_schema, &arena, &problems);
    if (root && (root->kind != NODE_OBJECT || show_schema_of(root) != &show_schema)) {
        problems_error(&problems, root, "this is not a show; give --into a show file");
    } else if (root && !set_tempo(arguments, root, &analysis->beats, &arena)) {
        problems_no_memory(&problems);
    } else if (root && option_value(arguments, "marks")) {
        set_marks(root, analysis, &arena, &problems);
    }
    if (root && problems.errors == 0) {
        show = show_build(&arena, root, &show_file_readers, &problems);
    }
    print_problems(&problems);
    struct error error = {"The show was not changed."};
    bool saved = show && problems.errors == 0 && back_up_if_commented(path, &error) &&
                 show_file_save(show, path, &error);
    problems_free(&problems);
    show_free(show);
    arena_free(&arena);
    return saved ? EXIT_DONE : failure(&error);
}

static void print_beats(const char *audio, const struct beats *beats, bool has_bars)
{
    size_t count = beats->times_us.count;
    for (size_t i = 0; i < count; i++) {
        printf("%.3f", (double)beats->times_us.items[i] / 1e6);
        if (has_bars) {
            printf(" %d", beats->places[i]);
        }
        putchar('\n');
    }
    fprintf(stderr, "%s: %s\n", audio,
            count > 0 ? format_text("%zu beats, at about %.1f bpm", count, beats->bpm).text
                      : "no beats");
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *into = option_value(arguments, "into");
    if (!into && option_value(arguments, "steady")) {
        return usage_error(arguments->command, "--steady requires --into");
    }
    const bool has_marks = option_value(arguments, "marks");
    if (!into && has_marks) {
        return usage_error(arguments->command, "--marks requires --into");
    }
    struct music_analysis analysis = {0};
    struct error error;
    const char *audio = arguments->operands[0];
    bool found = (!has_marks || structure_check_audio(audio, &(int64_t){0}, &error)) &&
                 music_analysis_update(&analysis, audio, NULL, &error);
    enum exit_status status = found ? EXIT_DONE : failure(&error);
    size_t count = analysis.beats.times_us.count;
    if (status == EXIT_DONE) {
        print_beats(audio, &analysis.beats, option_value(arguments, "bars"));
    }
    if (status == EXIT_DONE && into) {
        error_set(&error, "%s was not changed; set its \"tempo\" by hand", into);
        status = count > 0 || has_marks ? write_into(arguments, &analysis, into) : failure(&error);
    }
    music_analysis_free(&analysis);
    return status;
}

const struct command command_beats = {
    .name = "beats",
    .operands = "AUDIO",
    .summary = "detect the beats and bars in an audio file",
    .details = "Prints the time of each beat in seconds, one per line. Tempo changes are tracked.",
    .example = "cuelight beats shows/arcade.ogg",
    .options =
        (const struct command_option[]){
            {"bars", 0, NULL, "also print each beat's place in its bar, from 1"},
            {"into", 0, "SHOW",
             "also set that show's tempo and bars, and its audio if it has none"},
            {"steady", 0, NULL, "write a constant bpm instead of the list of beats"},
            {"marks", 0, NULL, "also write the music's sections and accents, as sets of marks"},
            {0},
        },
    .run = run,
};
