#include <stdio.h>
#include <unistd.h>

#include "base/path.h"
#include "cli/input.h"
#include "cli/output.h"
#include "engine/document/node_build.h"
#include "engine/show/show_nodes.h"
#include "formats/export/export.h"
#include "formats/import/import.h"
#include "formats/show_file.h"
#include "formats/stream/stream_file.h"

static enum exit_status reformat(const struct arguments *arguments, const char *input,
                                 const char *output)
{
    if (stream_file_is(input)) {
        fprintf(stderr,
                "%s: a stream has no cues to convert; give the show that it was compiled from\n",
                input);
        return EXIT_FAILED;
    }
    struct show *show = load_show(input);
    struct error error;
    enum exit_status status = show ? check_output(arguments, show, output) : EXIT_FAILED;
    if (status == EXIT_DONE && document_has_comments(input)) {
        fprintf(stderr, "%s: warning: its comments are not copied to %s\n", input, output);
    }
    if (status == EXIT_DONE &&
        !(back_up_if_commented(output, &error) && show_file_save(show, output, &error))) {
        status = failure(&error);
    }
    show_free(show);
    return status;
}

static void replace_tempo(const char *input, struct node *show, struct node *tempo)
{
    if (node_find(show, "tempo")) {
        fprintf(stderr, "%s: its tempo replaces the show's, and times in beats follow it\n", input);
    }
    node_detach(tempo);
    show_set_field(show, tempo);
}

/* Adds the imported marks and any tempo to an existing show, and leaves the rest unchanged. */
static bool add_marks(const char *input, struct node *show, struct import_options options,
                      struct arena *arena, struct error *error)
{
    struct node *marks = node_find(show, "marks");
    options.marks = marks;
    struct node *imported = import_file(input, &options, arena, error);
    struct node *added = node_find(imported, "marks");
    if (node_find(imported, "tempo")) {
        replace_tempo(input, show, node_find(imported, "tempo"));
    }
    if (added && !marks) {
        node_detach(added);
        node_attach(show, node_before(node_find(show, "rig")), added);
    }
    for (struct node *mark = added && marks ? added->first_child : NULL; mark;
         mark = added->first_child) {
        node_detach(mark);
        node_attach(marks, marks->last_child, mark);
    }
    return imported != NULL;
}

static enum exit_status import(const struct arguments *arguments, const char *input,
                               const char *output)
{
    bool adds_marks = path_has_extension_of(input, MARKS_EXTENSIONS) && access(output, F_OK) == 0;
    const char *base_path = adds_marks ? output : option_value(arguments, "rig");
    struct show *show = base_path ? load_show(base_path) : NULL;
    struct import_options options = {adds_marks ? NULL : show, option_value(arguments, "rendered"),
                                     NULL, &stderr_log};
    struct arena arena = {0};
    struct error error = {"The output is a rig file; marks can only be added to a show."};
    enum exit_status status = base_path && !show    ? EXIT_FAILED
                              : show && !adds_marks ? check_output(arguments, show, output)
                                                    : EXIT_DONE;
    if (!options.rendered && import_has_rendering(input)) {
        fputs("Found a matching .fseq. Use --rendered to play its exact frames instead.\n", stderr);
    }
    if (status == EXIT_DONE) {
        struct node *root = !adds_marks          ? import_file(input, &options, &arena, &error)
                            : show && show->node ? node_add_copy(&arena, NULL, show->node)
                                                 : NULL;
        bool is_saved = root &&
                        (!adds_marks || (add_marks(input, root, options, &arena, &error) &&
                                         back_up_if_commented(output, &error))) &&
                        document_save_in_place(root, &show_schema, output, &arena, &error);
        status = is_saved ? EXIT_DONE : failure(&error);
    }
    arena_free(&arena);
    show_free(show);
    return status;
}

static enum exit_status export(const struct arguments *arguments, const char *output) {
    struct playable playable; struct error error;
    bool needs_no_stream = path_has_extension_of(output, LEVEL_EXTENSIONS);
    enum exit_status status = needs_no_stream
                                  ? open_rig(arguments, &playable)
                                  : open_input(arguments, false, COMPILE_ALL, &playable);
    status = status == EXIT_DONE ? check_output(arguments, playable.show, output) : status;
    if (status == EXIT_DONE && !export_file(&playable, output, &error)){status = failure(&error);}
playable_free(&playable);
return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *input = arguments->operands[0];
    const char *output = arguments->operands[1];
    bool imports = import_recognises(input);
    if (!imports && (option_value(arguments, "rig") || option_value(arguments, "rendered"))) {
        return usage_error(arguments->command, "--rig and --rendered only apply when importing");
    }
    if (document_can_save(output)) {
        return imports ? import(arguments, input, output) : reformat(arguments, input, output);
    }
    if (imports || !path_has_extension_of(output, EXPORT_EXTENSIONS)) {
        return usage_error(arguments->command,
                           "unknown output format for \"%s\"; use the extension .json or .xml%s",
                           output,
                           imports ? ", then export that show" : ", or one of " EXPORT_EXTENSIONS);
    }
    return export(arguments, output);
}

const struct command command_convert = {
    .name = "convert",
    .operands = "IN OUT",
    .summary = "import, export, or convert between JSON and XML",
    .details =
        "Converts a file. The file extensions select the formats.\n\n"
        "To a show (.json, .xml), from a show or a rig; Light-O-Rama (.lms, .las); xLights\n"
        "(.xsq, .fseq); marks (.xtiming, Audacity's .txt); or MIDI (.mid, .midi, .kar, .rmi), for\n"
        "its tempo and marks. Those last two kinds are added to the show if it exists.\n\n"
        "From a show, to .fseq, .csv, .vcd, .cuestream, or C for a microcontroller (.c, .h, .ino).",
    .example = "cuelight convert shows/arcade.json arcade.fseq",
    .options =
        (const struct command_option[]){
            {"rig", 0, "RIG", "import onto this rig, instead of generating one"},
            {"rendered", 0, NULL, "for an .xsq, play the .fseq beside it"},
            {0},
        },
    .compiles = true,
    .run = run,
};
