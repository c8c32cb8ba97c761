/* Gives each target its seeds, and each input that ever broke it. */
#include <glob.h>

#include "base/path.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

TEST(seeds_and_findings_keep_every_promise)
{
    glob_t found;
    require(glob(SOURCE_FOLDER "/tests/fuzz/{seeds,findings}/*/*", GLOB_BRACE, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        struct bytes input = scratch_read(path);
        print_message("%s\n", path);
        *strrchr(path, '/') = '\0';
        fuzz_function *run = fuzz_target_named(path_name(path));
        require(run);
        run(input.data, input.size);
        bytes_free(&input);
    }
    globfree(&found);
}

RUN_TESTS(CASE(seeds_and_findings_keep_every_promise))
