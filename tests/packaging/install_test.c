/* Checks each file that `cmake --install` installs, with the tool that will use it. */
#include <stdio.h>
#include <unistd.h>

#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SHOWS "to/share/cuelight/shows/"
#define FIXTURES SOURCE_FOLDER "/tests/fixtures/version1/"
#define JSON_CHECK "/usr/bin/python3 -m jsonschema to/share/cuelight/schemas/"
#define XML_CHECK "xmllint --noout --schema to/share/cuelight/schemas/cuelight.xsd "

/* Runs a script in the scratch folder, after installing into its subfolder "to". */
static void expect_shell(const char *script, bool succeeds, const char *printed)
{
    if (access(scratch_path("to").text, F_OK) != 0) {
        struct process install = process_run((const char *const[]){
            "cmake", "--install", BUILD_FOLDER, "--prefix", scratch_path("to").text, NULL});
        require_that(install.status == 0, "%s", install.err);
        process_free(&install);
    }
    struct process shell = process_run((const char *const[]){"bash", "-ec", script, NULL});
    require_that((shell.status == 0) == succeeds &&
                     (strstr(shell.out, printed) || strstr(shell.err, printed)),
                 "%s\n%s%s", script, shell.out, shell.err);
    process_free(&shell);
}

TEST(the_program_plays_the_examples)
{
    expect_shell("to/bin/cuelight check " SHOWS "playlist.json", true, "ok");
    expect_shell("to/bin/cuelight play " SHOWS "sign.json --simulate --from 17.9", true, "Played");
    expect_shell("to/bin/cuelight check " SHOWS "arcade.json 2>&1 | grep -c warning", false, "0");
}

TEST(the_example_builds_against_the_library_which_exports_only_its_header)
{
    expect_shell("pc=$(find to -name cuelight.pc); export PKG_CONFIG_PATH=${pc%/*}\n" C_COMPILER
                 " to/share/doc/cuelight/example.c $(pkg-config --cflags --libs cuelight)\n"
                 "printf 'play coins\\nstop\\n' | LD_LIBRARY_PATH=${pc%/*}/.. ./a.out " SHOWS
                 "playlist.json simulate",
                 true, "did you mean \"coin\"");
    expect_shell("diff <(nm -Dj --defined-only $(find to -name libcuelight.so) | sort) "
                 "<(grep -Po 'cuelight_(?!reporter)\\w+(?=\\()' to/include/cuelight.h | sort)",
                 true, "");
}

TEST(the_man_page_the_completion_and_the_desktop_entry_work)
{
    expect_shell("zcat to/share/man/man1/cuelight.1.gz | groff -man -ww -Tascii -P-cbou 2>faults;"
                 "! grep . faults",
                 true, "--audio-delay MS");
    expect_shell(
        ". to/share/bash-completion/completions/cuelight\n"
        "try() { COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1));"
        " _cuelight \"$1\" \"${@: -1}\" \"${@: -2:1}\"; printf '%s;' \"${COMPREPLY[*]}\"; }\n"
        "try cuelight co; try cuelight play --lo; try cuelight dump --without bli;"
        "try cuelight play sh",
        true, "compile convert;--loop;blinkers;;");
    expect_shell("desktop-file-validate to/share/applications/cuelight.desktop;"
                 "xmllint --noout to/share/icons/hicolor/scalable/apps/cuelight.svg;"
                 "cat to/lib/systemd/system/cuelight.service",
                 true, "/bin/cuelight run");
}

/* Runs the unit's own command line. `./run prove` tries the unit under systemd. */
static void expect_restart(const char *playlist, const char *options, const char *printed)
{
    char script[1024];
    snprintf(script, sizeof script,
             "unit=to/lib/systemd/system/cuelight.service PLAYLIST=%s OPTIONS='%s' status=0\n"
             "eval \"$(sed -n 's|^ExecStart=.*/bin/|to/bin/|p' $unit)\" </dev/null || status=$?\n"
             "grep ^RestartPreventExitStatus= $unit | grep -qw $status && echo $status: stays down "
             "|| echo $status: restarts",
             playlist, options);
    expect_shell(script, true, printed);
}

TEST(the_service_restarts_only_if_that_can_help)
{
    expect_shell("echo '{\"cuelight\": 1, \"shows\": [' >invalid.json\n"
                 "mkdir empty\n"
                 "echo '{\"cuelight\": 1, \"shows\": [\"missing.json\"]}' >empty/list.json\n"
                 "cp " SHOWS "sign.json .\n"
                 "sed 's|/dev/i2c-1|late-adapter|' sign.json >late-adapter.json\n"
                 "sed 's|, \"path\": \"/dev/i2c-1\"||' sign.json >no-path.json",
                 true, "");
    expect_restart("missing.json", "", "78: stays down");
    expect_restart("invalid.json", "", "78: stays down");
    expect_restart("empty/list.json", "", "78: stays down");
    expect_restart(SHOWS "arcade-rig.json", "--simulate", "78: stays down");
    expect_restart("no-path.json", "", "78: stays down");
    expect_restart("late-adapter.json", "--folow", "2: stays down");
    expect_restart("late-adapter.json", "", "1: restarts");
    expect_shell("to/bin/cuelight run missing.json || echo status $?", true, "status 1");
}

TEST(the_schemas_accept_every_field)
{
    expect_shell(JSON_CHECK
                 "show.schema.json -i " FIXTURES "show.json -i " SHOWS "arcade.json -i " SHOWS
                 "holiday.json -i " SHOWS "gallery.json;" JSON_CHECK "rig.schema.json -i " FIXTURES
                 "rig.json;" JSON_CHECK "playlist.schema.json -i " FIXTURES "playlist.json",
                 true, "");
    expect_shell("for file in " FIXTURES "{show,rig}.json " SHOWS
                 "{arcade,holiday,gallery}.json; do "
                 "to/bin/cuelight convert $file a.xml; " XML_CHECK "a.xml; done;"
                 "echo '<playlist cuelight=\"1\"><shows><show file=\"a.xml\"/></shows></playlist>' "
                 "|" XML_CHECK FIXTURES "idle.xml -",
                 true, "validates");
}

TEST(the_schemas_reject_mistakes)
{
    static const char *const mistakes[][3] = {{"period", "peroid", "peroid"},
                                              {"pca9551", "pca9515", "pca9515"},
                                              {"0x60", "0xC0", "0xC0"},
                                              {"[14]00000", "-1", "-1"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        char script[1024];
        snprintf(script, sizeof script,
                 "sed s/%s/%s/ " SHOWS "sign.json >b.json;" JSON_CHECK "show.schema.json -i b.json",
                 mistakes[i][0], mistakes[i][1]);
        expect_shell(script, false, mistakes[i][2]);
        snprintf(script, sizeof script,
                 "to/bin/cuelight convert " SHOWS "sign.json b.xml; sed s/%s/%s/ b.xml |" XML_CHECK
                 "-",
                 mistakes[i][0], mistakes[i][1]);
        expect_shell(script, false, mistakes[i][2]);
    }
}

RUN_TESTS(CASE(the_program_plays_the_examples),
          CASE(the_example_builds_against_the_library_which_exports_only_its_header),
          CASE(the_man_page_the_completion_and_the_desktop_entry_work),
          CASE(the_service_restarts_only_if_that_can_help), CASE(the_schemas_accept_every_field),
          CASE(the_schemas_reject_mistakes))
