#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "base/file.h"
#include "editor/model/recovery.h"
#include "editor/model/references.h"
#include "tests/support/edit_harness.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define RIG                                                                                        \
    "{'buses':[{'name':'main','type':'spi','clock':1e6}],'devices':[{'name':'chip','chip':'"       \
    "tlc5955','bus':'main'}],'fixtures':[{'name':'a','device':'chip'}]}"
#define SHOW                                                                                       \
    "{'tracks': [{'target': 'a'}], 'rig': './rig.json', 'duration': '1500ms', 'cuelight': 1}"

static struct edit_harness harness;

static void open_pair(void)
{
    require(setenv("XDG_STATE_HOME", scratch_path("state").text, 1) == 0);
    scratch_write("rig.json", RIG);
    edit_harness_open(&harness, scratch_write("show.json", SHOW).text);
}

static void rename_fixture(void)
{
    edit_rename(&harness.document, find_named(&harness.document, REFERS_TARGET, "a"), "arch");
    edit_harness_step(&harness);
}

static void expect_file(const char *name, const char *part)
{
    struct bytes text = scratch_read(scratch_path(name).text);
    assert_contains((const char *)text.data, part);
    bytes_free(&text);
}

static bool save_as(const char *name, struct error *error)
{
    return storage_save(&harness.document, &harness.origin, scratch_path(name).text, error);
}

TEST(a_separate_rig_stays_separate_and_is_written_only_when_it_changes)
{
    struct error error;
    open_pair();
    edit_field(&harness.document, harness.document.root, "title", "12");
    edit_harness_step(&harness);
    require(save_as("show.json", &error) &&
            !storage_has_changes(&harness.document, &harness.origin));
    expect_file("show.json", "\"rig\": \"./rig.json\",\n  \"duration\": \"1500ms\",\n  "
                             "\"cuelight\": 1,\n  \"title\": \"12\"");
    expect_file("rig.json", "\"clock\":1e6");
    rename_fixture();
    harness.origin.may_change_rig = true;
    require(mkdir(scratch_path("deep").text, 0700) == 0 && save_as("deep/other.xml", &error));
    expect_file("deep/other.xml", "rig=\"../rig.json\"");
    expect_file("rig.json", "\"name\": \"arch\"");
    assert_string_equal(problems_of_file(scratch_path("deep/other.xml").text), "");
    edit_harness_close(&harness);
}

TEST(a_shared_rig_is_not_changed_without_consent)
{
    struct error error;
    open_pair();
    require(!storage_needs_rig_consent(&harness.document, &harness.origin, harness.origin.path));
    rename_fixture();
    require(storage_needs_rig_consent(&harness.document, &harness.origin, harness.origin.path));
    harness.origin.may_change_rig = true;
    require(!storage_needs_rig_consent(&harness.document, &harness.origin, harness.origin.path) &&
            storage_needs_rig_consent(&harness.document, &harness.origin,
                                      scratch_path("copy.json").text));
    harness.origin.may_change_rig = false;
    require(save_as("copy.json", &error) && !harness.origin.rig_path);
    expect_file("copy.json", "\"name\": \"arch\"");
    expect_file("rig.json", "\"name\":\"a\"");
    assert_string_equal(problems_of_file(scratch_path("show.json").text), "");
    assert_string_equal(problems_of_file(scratch_path("copy.json").text), "");
    edit_harness_close(&harness);
}

TEST(a_failed_save_keeps_both_files_and_the_edits)
{
    struct error error;
    struct rlimit before;
    open_pair();
    rename_fixture();
    harness.origin.may_change_rig = true;
    require(!save_as("no-such-folder/show.json", &error) && !save_as("rig.json", &error));
    require(getrlimit(RLIMIT_FSIZE, &before) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    for (rlim_t room = 10; room <= 150;
         room += 140) { /* too small for the show, then for the rig */
        require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, before.rlim_max}) == 0);
        bool saved = save_as("show.json", &error);
        require(setrlimit(RLIMIT_FSIZE, &before) == 0 && !saved);
        assert_contains(error.message,
                        room == 10 ? "show.json: cannot write" : "rig.json: cannot write");
        expect_file("show.json", "\"target\": \"a\"");
        expect_file("rig.json", "\"name\":\"a\"");
    }
    require(storage_has_changes(&harness.document, &harness.origin) &&
            save_as("show.json", &error));
    expect_file("show.json", "\"target\": \"arch\"");
    edit_harness_close(&harness);
}

TEST(a_file_that_changed_on_disk_is_noticed_before_it_is_overwritten)
{
    open_pair();
    const char *path = harness.origin.path;
    scratch_write("rig.json", RIG " ");
    require(!storage_conflict(&harness.document, &harness.origin, path));
    rename_fixture();
    harness.origin.may_change_rig = true;
    assert_ptr_equal(storage_conflict(&harness.document, &harness.origin, path),
                     harness.origin.rig_path);
    scratch_write("show.json", SHOW " ");
    assert_ptr_equal(storage_conflict(&harness.document, &harness.origin, path), path);
    edit_harness_close(&harness);
}

TEST(edits_are_recovered_only_after_their_editor_has_exited)
{
    struct recovery running = NO_RECOVERY;
    struct recovery later = NO_RECOVERY;
    struct edit_harness found = {0};
    struct error error;
    open_pair();
    rename_fixture();
    require(recovery_write(&running, &harness.document, &harness.origin, &error));
    require(!recovery_find(&later, NULL, &found.document, &found.origin));
    recovery_release(&running);
    require(!recovery_find(&later, "/another/show.json", &found.document, &found.origin));
    require(recovery_find(&later, harness.origin.path, &found.document, &found.origin));
    assert_string_equal(edit_harness_text(&found), edit_harness_text(&harness));
    found.origin.may_change_rig = true;
    require(storage_has_changes(&found.document, &found.origin) &&
            !storage_conflict(&found.document, &found.origin, found.origin.path));
    require(storage_save(&found.document, &found.origin, found.origin.path, &error));
    expect_file("rig.json", "arch");
    recovery_discard(&later);
    edit_harness_close(&found);
    require(!recovery_find(&later, NULL, &found.document, &found.origin));
    edit_harness_close(&harness);
}

RUN_TESTS(CASE(a_separate_rig_stays_separate_and_is_written_only_when_it_changes),
          CASE(a_shared_rig_is_not_changed_without_consent),
          CASE(a_failed_save_keeps_both_files_and_the_edits),
          CASE(a_file_that_changed_on_disk_is_noticed_before_it_is_overwritten),
          CASE(edits_are_recovered_only_after_their_editor_has_exited))
