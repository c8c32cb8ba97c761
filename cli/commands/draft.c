#include <stdio.h>
#include <string.h>

#include "base/path.h"
#include "cli/console.h"
#include "cli/input.h"
#include "cli/options.h"
#include "cli/output.h"
#include "engine/draft/draft.h"
#include "engine/show/show_nodes.h"
#include "formats/show_file.h"

/* Paths are relative to the working folder; saving rebases them. */
static struct node *start_show(struct node_builder *builder, const char *audio,
                               const struct rig *rig)
{
    const char *name = path_name(audio);
    struct node *show = build_object(builder, NULL, NULL);
    build_decimal(builder, show, "cuelight", FORMAT_VERSION);
    build_text(builder, show, "title",
               format_text("%.*s", (int)(strlen(name) - strlen(path_extension(name))), name).text);
    build_text(builder, build_object(builder, show, "audio"), "file", audio);
    build_copy(builder, show, "rig", rig->node);
    return builder->failed ? NULL : show;
}

static bool write_draft(const struct arguments *arguments, const struct rig *rig, long seed,
                        struct error *error)
{
    const char *output = option_value(arguments, "output");
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = "."};
    struct music_analysis analysis = {0};
    struct draft_options options = {.seed = seed};
    struct draft_result result;
    struct progress progress;
    show_progress_of(&options.compile, &progress);
    struct node *show = start_show(&builder, arguments->operands[0], rig);
    bool is_done = show ? draft_write(&builder, show, &analysis, &options, &result, error)
                        : FAIL_NO_MEMORY(error);
    console_show_status(NULL);
    if (is_done && !rig->node->parent && !result.has_new_groups) {
        show_set_field(show, build_text(&builder, NULL, "rig", rig->node->file));
    }
    is_done = is_done && (!builder.failed || FAIL_NO_MEMORY(error)) &&
              back_up_if_present(output, error) &&
              document_save_in_place(show, &show_schema, output, &arena, error);
    if (is_done) {
        fprintf(stderr, "%s: %s\n", output, result.summary);
    }
    music_analysis_free(&analysis);
    arena_free(&arena);
    return is_done;
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *output = option_value(arguments, "output");
    if (!option_value(arguments, "rig") || !output) {
        return usage_error(arguments->command, "give both --rig RIG and -o SHOW");
    }
    if (!document_can_save(output)) {
        return usage_error(arguments->command,
                           "-o takes a show file; use the extension .json or .xml");
    }
    long seed = 1;
    enum exit_status status = read_count_option(arguments, "seed", MAX_DRAFT_SEED, &seed);
    status = status == EXIT_DONE ? check_output_is_not(arguments, arguments->operands[0], output)
                                 : status;
    struct show *base = status == EXIT_DONE ? load_show(option_value(arguments, "rig")) : NULL;
    if (status == EXIT_DONE) {
        status = base ? check_output(arguments, base, output) : EXIT_FAILED;
    }
    struct error error;
    if (status == EXIT_DONE && !write_draft(arguments, &base->rig, seed, &error)) {
        status = failure(&error);
    }
    show_free(base);
    return status;
}

const struct command command_draft = {
    .name = "draft",
    .operands = "AUDIO",
    .summary = "write a first draft of a show from its music",
    .details =
        "Writes a show to edit, with a palette and effects for each section of the music and\n"
        "hits on its accents. It fits the rig's buses and passes the flash check.",
    .example = "cuelight draft shows/arcade.ogg --rig shows/arcade-rig.json -o draft.json",
    .options =
        (const struct command_option[]){
            {"rig", 0, "RIG", "a rig file, or a show that has the rig"},
            {"output", 'o', "SHOW", "the show to write; an earlier one is kept as SHOW.bak"},
            {"seed", 0, "N", "another number gives another take; the default is 1"},
            {0},
        },
    .run = run,
};
