#include "tests/support/edit_bench.h"

#include "formats/document/json.h"
#include "tests/support/test.h"

void edit_bench_open(struct edit_bench *bench, const char *path)
{
    struct error error;
    *bench = (struct edit_bench){0};
    require_that(storage_open(&bench->document, &bench->origin, path, &error), "%s", error.message);
    edit_bench_step(bench);
}

void edit_bench_close(struct edit_bench *bench)
{
    outline_free(&bench->outline);
    selection_free(&bench->selection);
    document_free(&bench->document);
    bytes_free(&bench->text);
}

void edit_bench_step(struct edit_bench *bench)
{
    require(document_commit(&bench->document, "Test") &&
            outline_update(&bench->outline, &bench->document));
    selection_prune(&bench->selection, &bench->document);
    bench->editing = (struct editing){&bench->document, bench->outline.show, &bench->selection};
}

const char *edit_bench_text(struct edit_bench *bench)
{
    bench->text.size = 0;
    json_write(bench->document.root, &bench->text);
    require(!bench->text.failed);
    char *text = (char *)bench->text.data;
    size_t kept = 0;
    for (size_t i = 0; i < bench->text.size; i++) {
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
