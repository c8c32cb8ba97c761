/* The libFuzzer entry points. The FUZZ_TARGET environment variable selects the target. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/random.h"
#include "base/text.h"
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

static struct short_string edge_case_number(uint64_t random)
{
    static const char *const edges[] = {"0",          "-1",
                                        "0.000001",   "1e-300",
                                        "1e300",      "255",
                                        "256",        "65536",
                                        "86400",      "86400000",
                                        "2147483647", "2147483648",
                                        "4294967296", "9223372036854775807"};
    uint64_t rest = random >> 8;
    return random % 4 == 0   ? format_text("%s", edges[rest % COUNT_OF(edges)])
           : random % 4 == 1 ? format_text("%g", (double)(rest % 3000) / 1000)
                             : format_text("%u", (unsigned)(rest % (random % 4 == 2 ? 17 : 1000)));
}

/* Most byte mutations fail in the JSON or XML parser, so half of ours replace a whole number. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    uint64_t random = random_mix(seed);
    size_t start = (size_t)(random % (2 * size + 1));
    while (start < size && (data[start] < '0' || data[start] > '9')) {
        start++;
    }
    size_t end = start;
    while (end < size && data[end] && strchr("0123456789.", data[end])) {
        end++;
    }
    struct short_string number = edge_case_number(random_mix(random));
    size_t length = strlen(number.text);
    if (start >= size || size - (end - start) + length > max_size) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    memmove(data + start + length, data + end, size - end);
    memcpy(data + start, number.text, length);
    return size - (end - start) + length;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_TARGET");
    fuzz_function *run = name ? fuzz_target_named(name) : NULL;
    if (!run) {
        fputs("Set FUZZ_TARGET to the name of a folder in tests/fuzz/seeds\n", stderr);
        exit(2);
    }
    run(data, size);
    return 0;
}
