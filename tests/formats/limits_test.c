#include "tests/support/imports.h"
#include "tests/support/oversize.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#ifdef __SANITIZE_ADDRESS__
#define MEMORY_CAP "true" /* the sanitizer reserves terabytes */
#else
#define MEMORY_CAP "ulimit -v 262144"
#endif

TEST(each_exceeded_limit_is_reported_within_256_mb)
{
    for (size_t i = 0; oversize_at(i); i++) {
        struct process process = oversize_refuse(oversize_at(i), MEMORY_CAP);
        assert_contains(process.err, oversize_at(i)->name);
        process_free(&process);
    }
}

TEST(a_recording_that_would_expand_to_a_terabyte_is_rejected)
{
    /* A million channels and frames, in one zstd block of a million bytes. */
    static const char head[] = "PSEQ\x28\0\0\2\x28\0\x40\x42\x0f\0\x40\x42\x0f\0\x19\0\1\1\0\0"
                               "\0\0\0\0\0\0\0\0\0\0\0\0\x40\x42\x0f\0";
    static char file[sizeof head - 1 + 1000000];
    memcpy(file, head, sizeof head - 1);
    scratch_write_bytes("bomb.fseq", file, sizeof file);
    expect_refusal("bomb.fseq", "limit of 16 GB");
}

RUN_TESTS(CASE(each_exceeded_limit_is_reported_within_256_mb),
          CASE(a_recording_that_would_expand_to_a_terabyte_is_rejected))
