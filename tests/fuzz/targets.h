/* Each target passes arbitrary bytes to one parser, and aborts if an invariant is violated. */
#ifndef CUELIGHT_TESTS_FUZZ_TARGETS_H
#define CUELIGHT_TESTS_FUZZ_TARGETS_H

#include <stddef.h>
#include <stdint.h>

typedef void fuzz_function(const uint8_t *data, size_t size);

fuzz_function fuzz_show, fuzz_stream, fuzz_fseq, fuzz_light_o_rama, fuzz_xlights,
    fuzz_xlights_layout, fuzz_xtiming, fuzz_labels, fuzz_midi, fuzz_value, fuzz_e131,
    fuzz_multisync, fuzz_osc, fuzz_triggers, fuzz_opc, fuzz_mame, fuzz_playlist, fuzz_picture,
    fuzz_font;

/* Finds a target by its folder name in seeds/ and findings/. Returns NULL if there is none. */
fuzz_function *fuzz_target_named(const char *name);

#endif
