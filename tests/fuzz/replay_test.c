/* Runs each fuzz target on its seeds, and on every input that has made it fail. */
#include <glob.h>

#include "base/path.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

TEST(every_seed_and_finding_passes)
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

RUN_TESTS(CASE(every_seed_and_finding_passes))
