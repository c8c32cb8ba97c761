#include "tests/support/edit_harness.h"

#include "formats/document/json.h"
#include "tests/support/test.h"

void edit_harness_open(struct edit_harness *harness, const char *path)
{
    struct error error;
    *harness = (struct edit_harness){0};
    require_that(storage_open(&harness->document, &harness->origin, path, &error), "%s",
                 error.message);
    edit_harness_step(harness);
}

void edit_harness_close(struct edit_harness *harness)
{
    outline_free(&harness->outline);
    selection_free(&harness->selection);
    document_free(&harness->document);
    bytes_free(&harness->text);
}

void edit_harness_step(struct edit_harness *harness)
{
    require(document_commit(&harness->document, "Test") &&
            outline_update(&harness->outline, &harness->document));
    selection_prune(&harness->selection, &harness->document);
    harness->context = (struct edit_context){&harness->document, harness->outline.show,
                                             &harness->selection, &harness->outline};
}

const char *edit_harness_text(struct edit_harness *harness)
{
    harness->text.size = 0;
    json_write(harness->document.root, &harness->text);
    require(!harness->text.failed);
    char *text = (char *)harness->text.data;
    size_t kept = 0;
    for (size_t i = 0; i < harness->text.size; i++) {
        if (text[i] == '\n' ||
            (text[i] == ' ' && (text[kept - 1] == ' ' || strchr("[{", text[kept - 1])))) {
            text[kept] = ' ';
            kept += text[kept - 1] == ',';
        } else if (text[i] != ' ' || strchr(",:", text[kept - 1])) {
            text[kept++] = (char)(text[i] == '"' ? '\'' : text[i]);
        }
    }
    text[kept] = '\0';
    return text;
}
