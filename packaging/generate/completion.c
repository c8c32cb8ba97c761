#include <string.h>

#include "cli/command_table.h"
#include "engine/encode/plan/tactic.h"
#include "packaging/generate/generators.h"

static void write_options(FILE *file, const struct command *command)
{
    fprintf(file, "        %s) words='--help", command->name);
    for (size_t i = 0; command_option_at(command, i); i++) {
        fprintf(file, " --%s", command_option_at(command, i)->name);
    }
    fputs("' ;;\n", file);
}

/* When the script offers no words, bash falls back to completing file names. */
void write_completion(FILE *file)
{
    fputs("# shellcheck shell=bash\n"
          "_cuelight() {\n"
          "    local words=\n"
          "    if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then\n"
          "        words='--help --version",
          file);
    for (size_t i = 0; command_at(i); i++) {
        fprintf(file, " %s", command_at(i)->name);
    }
    fputs("'\n    elif [[ $3 == --without ]]; then\n        words='", file);
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        fprintf(file, "%s%s", tactic > 0 ? " " : "", tactic_name(tactic));
    }
    fputs("'\n    elif [[ $2 == -* ]]; then\n        case ${COMP_WORDS[1]} in\n", file);
    for (size_t i = 0; command_at(i); i++) {
        write_options(file, command_at(i));
    }
    fputs("        esac\n"
          "    fi\n"
          "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n"
          "}\n"
          "complete -o default -F _cuelight cuelight\n",
          file);
}
