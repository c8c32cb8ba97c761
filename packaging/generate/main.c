/* Writes the files of generators.h into the present folder. */
#include "base/file.h"
#include "engine/show/playlist.h"
#include "engine/show/show.h"
#include "packaging/generate/generators.h"

static const struct product {
    const char *name;
    void (*write)(FILE *file);
    const struct schema *json_root; /* where there is no `write` */
} products[] = {
    {"cuelight.1", write_man_page, NULL},   {"cuelight.bash", write_completion, NULL},
    {"cuelight.xsd", write_xsd, NULL},      {"show.schema.json", NULL, &show_schema},
    {"rig.schema.json", NULL, &rig_schema}, {"playlist.schema.json", NULL, &playlist_schema},
};

static bool write_product(FILE *file, const void *context, struct error *error)
{
    const struct product *product = context;
    if (!product->write) {
        return write_json_schema(file, product->json_root) || FAIL_NO_MEMORY(error);
    }
    product->write(file);
    return true;
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(products); i++) {
        struct error error;
        if (!file_replace(products[i].name, write_product, &products[i], &error)) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    }
    return 0;
}
