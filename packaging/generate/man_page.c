#include "cli/command_table.h"
#include "packaging/generate/generators.h"

static void write_line(FILE *file, const char *text)
{
    for (bool starts_line = true; *text; starts_line = *text++ == '\n') {
        if (starts_line && (*text == '.' || *text == '\'')) {
            fputs("\\&", file);
        }
        if (*text == '-' || *text == '\\') {
            fputs(*text == '-' ? "\\-" : "\\e", file);
        } else if (*text == '\n' && starts_line) {
            fputs(".PP\n", file);
        } else {
            fputc(*text, file);
        }
    }
    fputc('\n', file);
}

static void write_option(FILE *file, const struct command_option *option)
{
    struct short_string synopsis =
        option->letter ? format_text("-%c, ", option->letter) : (struct short_string){0};
    format_append(&synopsis, "--%s", option->name);
    fputs(option->value ? ".TP\n.BI \"" : ".TP\n.B ", file);
    if (option->value) {
        format_append(&synopsis, " \" %s", option->value);
    }
    write_line(file, synopsis.text);
    write_line(file, option->help);
}

static void write_command(FILE *file, const struct command *command)
{
    fputs(".SS ", file);
    write_line(file, format_text("cuelight %s %s", command->name, command->operands).text);
    write_line(file, command->details);
    for (size_t i = 0; command_option_at(command, i); i++) {
        write_option(file, command_option_at(command, i));
    }
    fputs(".PP\n.EX\n$ ", file);
    write_line(file, command->example);
    fputs(".EE\n", file);
}

void write_man_page(FILE *file)
{
    fputs(".TH CUELIGHT 1 \"\" \"Cuelight " CUELIGHT_VERSION "\" \"User Commands\"\n"
          ".nh\n.ad l\n"
          ".SH NAME\ncuelight \\- a lighting show sequencer for LED driver chips\n"
          ".SH SYNOPSIS\n.B cuelight\n.I COMMAND\n.RI [ ARGUMENT ...]\n"
          ".SH DESCRIPTION\n"
          "Compiles a show to planned bus traffic, previews those bytes through models of the\n"
          "chips, and plays them. No real chip has been tried.\n"
          "Data goes to standard output, and messages to standard error.\n"
          "Every command takes\n.BR \\-\\-help .\n"
          ".SH COMMANDS\n",
          file);
    for (size_t i = 0; command_at(i); i++) {
        write_command(file, command_at(i));
    }
    fputs(".SH EXIT STATUS\n0 on success, 1 for bad input or a device error, 2 for a usage error.\n"
          ".B run \\-\\-service\nexits with 78 if the playlist or its shows are at fault.\n"
          ".SH FILES\n"
          ".TP\n.I " DOC_FOLDER "/README.md\nThe manual starts here.\n"
          ".TP\n.I " DATA_FOLDER
          "\nRun the examples above in this folder. The example shows are in\n"
          ".IR shows ,\nand the JSON Schemas and the XSD in\n.IR schemas .\n",
          file);
}
