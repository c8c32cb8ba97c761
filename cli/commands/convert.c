#include <stdio.h>
#include <unistd.h>

#include "base/path.h"
#include "cli/input.h"
#include "cli/output.h"
#include "engine/document/node_build.h"
#include "formats/export/export.h"
#include "formats/import/import.h"
#include "formats/show_file.h"
#include "formats/stream/stream_file.h"

static struct show *load(const char *path)
{
    struct problems problems = {0};
    struct show *show = show_file_load(path, &problems);
    problems_sort(&problems);
    print_problems(&problems);
    problems_free(&problems);
    return show;
}

static enum exit_status reformat(const struct arguments *arguments, const char *input,
                                 const char *output)
{
    if (stream_file_is(input)) {
        fprintf(stderr, "%s: a stream has no cues to convert; name the show that it came from\n",
                input);
        return EXIT_FAILED;
    }
    struct show *show = load(input);
    struct error error;
    enum exit_status status = show ? check_output(arguments, show, output) : EXIT_FAILED;
    if (status == EXIT_DONE && document_has_comments(input)) {
        fprintf(stderr, "%s: warning: its comments do not go into %s\n", input, output);
    }
    if (status == EXIT_DONE && !show_file_save(show, output, &error)) {
        status = failure(&error);
    }
    show_free(show);
    return status;
}

/* Marks join those of a show that is there already; all else in it stays. */
static bool add_marks(const char *input, struct node *show, struct import_options options,
                      struct arena *arena, struct error *error)
{
    struct node *marks = node_find(show, "marks");
    options.marks = marks;
    struct node *imported = import_file(input, &options, arena, error);
    struct node *added = node_find(imported, "marks");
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
    bool adds = path_has_extension_of(input, MARKS_EXTENSIONS) && access(output, F_OK) == 0;
    const char *other = adds ? output : option_value(arguments, "rig");
    struct show *show = other ? load(other) : NULL;
    struct import_options options = {adds ? NULL : show, option_value(arguments, "rendered"), NULL,
                                     &stderr_log};
    struct arena arena = {0};
    struct error error = {"This is a rig on its own; marks go into a show."};
    enum exit_status status = other && !show  ? EXIT_FAILED
                              : show && !adds ? check_output(arguments, show, output)
                                              : EXIT_DONE;
    if (!options.rendered && import_has_rendering(input)) {
        fputs(
            "Its .fseq lies beside it. With --rendered, the show plays that for the exact light.\n",
            stderr);
    }
    if (status == EXIT_DONE) {
        struct node *root = !adds                ? import_file(input, &options, &arena, &error)
                            : show && show->node ? node_add_copy(&arena, NULL, show->node)
                                                 : NULL;
        bool is_saved = root &&
                        (!adds || (add_marks(input, root, options, &arena, &error) &&
                                   keep_commented_copy(output, &error))) &&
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
        return usage_error(arguments->command, "--rig and --rendered go with a file to import");
    }
    if (document_can_save(output)) {
        return imports ? import(arguments, input, output) : reformat(arguments, input, output);
    }
    if (imports || !path_has_extension_of(output, EXPORT_EXTENSIONS)) {
        return usage_error(
            arguments->command, "cannot tell what to write from \"%s\"; end it in .json or .xml%s",
            output, imports ? ", and convert that further" : ", or one of " EXPORT_EXTENSIONS);
    }
    return export(arguments, output);
}

const struct command command_convert = {
    .name = "convert",
    .operands = "IN OUT",
    .summary = "import, export, or convert between JSON and XML",
    .details =
        "Converts as the extensions tell.\n\n"
        "To a show (.json, .xml), from a show or a rig; Light-O-Rama (.lms, .las); xLights\n"
        "(.xsq, .fseq); or marks (.xtiming, Audacity's .txt), which join a show that exists.\n\n"
        "From a show, to .fseq, .csv, .vcd, .cuestream, or C for a microcontroller (.c, .h, .ino).",
    .example = "cuelight convert shows/arcade.json arcade.fseq",
    .options =
        (const struct command_option[]){
            {"rig", 0, "RIG", "import onto this rig, in place of a generated one"},
            {"rendered", 0, NULL, "for an .xsq, play the .fseq beside it"},
            {0},
        },
    .compiles = true,
    .run = run,
};
