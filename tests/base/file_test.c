#include "base/file.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/path.h"
#include "base/spool.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void assert_file_contains(const char *path, const char *text)
{
    struct bytes contents = scratch_read(path);
    assert_string_equal((char *)contents.data, text);
    bytes_free(&contents);
}

static bool write_text(FILE *file, const void *text, struct error *error)
{
    (void)error;
    fputs(text, file);
    return true;
}

TEST(a_failed_write_keeps_the_old_file_and_leaves_no_temporary)
{
    struct short_string path = scratch_write("kept", "old");
    struct rlimit original;
    require(getrlimit(RLIMIT_FSIZE, &original) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, original.rlim_max}) == 0);
    struct error error;
    bool replaced = file_replace(path.text, write_text, "too long for the limit", &error);
    require(setrlimit(RLIMIT_FSIZE, &original) == 0);

    assert_false(replaced);
    assert_contains(error.message, "kept: cannot write");
    assert_file_contains(path.text, "old");
    glob_t found;
    assert_int_equal(glob(scratch_path("kept?*").text, 0, NULL, &found), GLOB_NOMATCH);
}

static bool write_and_list(FILE *file, const void *pattern, struct error *error)
{
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), GLOB_NOMATCH);
    return write_text(file, "new", error);
}

TEST(an_unfinished_file_has_no_name_that_a_signal_could_leave_behind)
{
    int unnamed = open(scratch_path(".").text, O_TMPFILE | O_WRONLY, 0600);
    if (unnamed < 0) {
        skip();
    }
    close(unnamed);
    struct error error;
    assert_true(file_replace(scratch_path("long").text, write_and_list, scratch_path("long*").text,
                             &error));
    assert_file_contains(scratch_path("long").text, "new");
}

TEST(replacing_preserves_symbolic_links_and_permissions)
{
    struct short_string target = scratch_write("target", "old");
    struct short_string link = scratch_path("link");
    require(chmod(target.text, 0640) == 0 && symlink("target", link.text) == 0);
    struct error error;
    assert_true(file_replace(link.text, write_text, "new", &error));

    struct stat status;
    assert_true(lstat(link.text, &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat(target.text, &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_file_contains(target.text, "new");
}

TEST(reading_stops_at_the_limit)
{
    struct bytes contents = {0};
    struct error error;
    assert_false(file_read("/dev/zero", 1 << 20, &contents, &error));
    assert_contains(error.message, "limit of 1 MB");
    bytes_free(&contents);
}

static void assert_rebased(const char *base_file, const char *path, const char *new_base_file,
                           const char *expected)
{
    char *rebased =
        path_rebase(scratch_path(base_file).text, path, scratch_path(new_base_file).text);
    require(rebased);
    assert_string_equal(rebased, expected);
    free(rebased);
}

TEST(a_relative_path_is_rebased_to_another_folder)
{
    require(mkdir(scratch_path("a").text, 0700) == 0 && mkdir(scratch_path("ab").text, 0700) == 0);
    assert_rebased("a/show", "./rig.json", "a/copy", "./rig.json");
    assert_rebased("a/show", "rig.json", "ab/copy", "../a/rig.json");
    assert_rebased("a/show", "../ab/rig.json", "ab/copy", "rig.json");
    assert_rebased("a/show", "missing/song.ogg", "copy", "a/missing/song.ogg");
    assert_rebased("a/show", "/srv/rig.json", "copy", "/srv/rig.json");
}

TEST(a_spool_keeps_its_data_after_spilling_to_a_file)
{
    enum { COUNT = 100000 };
    struct spool spool = {0};
    struct error error;
    for (uint32_t i = 0; i < COUNT; i += 4) {
        require(spool_append(&spool, (uint32_t[]){i, i + 1, i + 2, i + 3}, 16, &error));
    }
    assert_non_null(spool.file);
    uint32_t value;
    for (uint32_t i = 0; i < COUNT; i += 997) {
        require(spool_read(&spool, 4 * i, &value, 4, &error));
        assert_int_equal(value, i);
    }
    assert_false(spool_read(&spool, 4 * COUNT - 3, &value, 4, &error));
    spool_free(&spool);
}

RUN_TESTS(CASE(a_failed_write_keeps_the_old_file_and_leaves_no_temporary),
          CASE(an_unfinished_file_has_no_name_that_a_signal_could_leave_behind),
          CASE(replacing_preserves_symbolic_links_and_permissions),
          CASE(reading_stops_at_the_limit), CASE(a_relative_path_is_rebased_to_another_folder),
          CASE(a_spool_keeps_its_data_after_spilling_to_a_file))
