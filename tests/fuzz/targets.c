#include "tests/fuzz/targets.h"

#include <string.h>

#include "base/array.h"

fuzz_function *fuzz_target_named(const char *name)
{
    static const struct {
        const char *name;
        fuzz_function *run;
    } targets[] = {
        {"show", fuzz_show},           {"stream", fuzz_stream},
        {"fseq", fuzz_fseq},           {"light-o-rama", fuzz_light_o_rama},
        {"xlights", fuzz_xlights},     {"xlights-layout", fuzz_xlights_layout},
        {"xtiming", fuzz_xtiming},     {"labels", fuzz_labels},
        {"value", fuzz_value},         {"e131", fuzz_e131},
        {"multisync", fuzz_multisync}, {"osc", fuzz_osc},
        {"triggers", fuzz_triggers},   {"opc", fuzz_opc},
        {"mame", fuzz_mame},           {"playlist", fuzz_playlist},
        {"picture", fuzz_picture},     {"font", fuzz_font},
        {"midi", fuzz_midi},
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        if (strcmp(targets[i].name, name) == 0) {
            return targets[i].run;
        }
    }
    return NULL;
}
