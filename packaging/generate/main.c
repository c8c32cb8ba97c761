/* Writes the generated files into the current directory. */
#include "base/file.h"
#include "engine/show/playlist.h"
#include "engine/show/show.h"
#include "packaging/generate/generators.h"

static const struct output {
    const char *name;
    void (*write)(FILE *file);
    const struct schema *json_root; /* used if `write` is NULL */
} outputs[] = {
    {"cuelight.1", write_man_page, NULL},   {"cuelight.bash", write_completion, NULL},
    {"cuelight.xsd", write_xsd, NULL},      {"show.schema.json", NULL, &show_schema},
    {"rig.schema.json", NULL, &rig_schema}, {"playlist.schema.json", NULL, &playlist_schema},
};

static bool write_output(FILE *file, const void *context, struct error *error)
{
    const struct output *output = context;
    if (!output->write) {
        return write_json_schema(file, output->json_root) || FAIL_NO_MEMORY(error);
    }
    output->write(file);
    return true;
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        struct error error;
        if (!file_replace(outputs[i].name, write_output, &outputs[i], &error)) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    }
    return 0;
}
