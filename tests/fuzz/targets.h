/* Each target gives any bytes to one parser, and aborts where a promise about them is broken. */
#ifndef CUELIGHT_TESTS_FUZZ_TARGETS_H
#define CUELIGHT_TESTS_FUZZ_TARGETS_H

#include <stddef.h>
#include <stdint.h>

typedef void fuzz_function(const uint8_t *data, size_t size);

fuzz_function fuzz_show, fuzz_stream, fuzz_fseq, fuzz_light_o_rama, fuzz_xlights,
    fuzz_xlights_layout, fuzz_xtiming, fuzz_labels, fuzz_value, fuzz_e131, fuzz_multisync, fuzz_osc;

/* By the name of its folder in seeds/ and findings/. NULL where there is none. */
fuzz_function *fuzz_target_named(const char *name);

#endif
