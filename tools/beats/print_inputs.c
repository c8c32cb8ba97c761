/* Writes the beat network's inputs for an audio file, as rows of floats, for train.py. */
#include <stdio.h>

#include "engine/beats/network_inputs.h"

static bool print_inputs(const struct audio_features *features, struct error *error)
{
    struct network_inputs inputs;
    if (!network_inputs_init(&inputs, features)) {
        return FAIL_NO_MEMORY(error);
    }
    while (network_inputs_next(&inputs)) {
        fwrite(inputs.values, sizeof inputs.values, 1, stdout);
    }
    network_inputs_free(&inputs);
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           FAIL_ERRNO(error, "standard output", "write");
}

int main(int argc, char **argv)
{
    struct audio_features features = {0};
    struct error error = {"Usage: print_inputs AUDIO"};
    bool is_ok = argc == 2 && audio_features_measure(argv[1], NULL, &features, &error) &&
                 print_inputs(&features, &error);
    audio_features_free(&features);
    if (!is_ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    return is_ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
