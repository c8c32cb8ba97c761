#include "engine/show/parameters.h"

#include "engine/document/node_build.h"

#include <string.h>
#include <strings.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static bool is_option_of_start(const char *name)
{
    static const char *const options[] = {"priority", "loops", "speed", "fade",
                                          "as",       "sync",  "repeat"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (strcasecmp(name, options[i]) == 0) {
            return true;
        }
    }
    return false;
}

static void declare(void *object, const struct node *node, struct binder *binder)
{
    const struct parameter *parameter = object;
    const struct node *at = node_place(node, "name");
    const char *name = parameter->name;
    struct names *declared = &binder->time_base->parameters;
    if (!name || !parameter->value) {
        return;
    }
    if (name[strspn(name, NAME_LETTERS)]) {
        problems_error(binder->problems, at,
                       "\"%s\" is not a valid name; use letters, digits and _", name);
    } else if (is_option_of_start(name) || names_find(declared, name)) {
        problems_error(binder->problems, at, "the name \"%s\" is taken%s; choose another", name,
                       is_option_of_start(name) ? " by an option of \"start\"" : "");
    } else if (declared->count == MAX_PARAMETERS) {
        problems_error(binder->problems, at, "a show can have %d parameters; remove some",
                       MAX_PARAMETERS);
    } else if (!names_add(declared, name, (void *)parameter->value)) {
        problems_no_memory(binder->problems);
    }
}

static const struct field parameter_fields[] = {
    NAME_FIELD(struct parameter),
    {FIELD("default", FIELD_TEXT, struct parameter, value), .required = true, .sample = "white",
     .help = "its value unless a trigger gives another: a target, a colour, a number or a text"},
    {0},
};

const struct schema parameter_schema = {.name = "parameter",
                                        .size = sizeof(struct parameter),
                                        .fields = parameter_fields,
                                        .finish = declare};

static bool set_argument(struct node_builder *builder, const struct node *root, const char *line,
                         struct error *error)
{
    int length = (int)strcspn(line, "=");
    if (!line[length]) {
        return FAIL(error, "the parameters are too long; give shorter values");
    }
    struct short_string name = format_text("%.*s", length, line);
    struct short_string value =
        format_text("%.*s", (int)strcspn(line + length + 1, "\n"), line + length + 1);
    struct spelling spelling = {.word = name.text};
    const struct node *list = node_find(root, "parameters");
    for (struct node *item = list ? list->first_child : NULL; item; item = item->next) {
        const char *declared = node_find(item, "name")->text;
        if (strcmp(declared, name.text) == 0) {
            node_detach(node_find(item, "default"));
            build_text(builder, item, "default", value.text);
            return true;
        }
        spelling_consider(&spelling, declared);
    }
    return FAIL(error, "there is no option or parameter \"%s\"%s", name.text,
                spelling_hint(&spelling, "use priority, loops, speed, fade, as, sync or repeat, or "
                                         "declare it under \"parameters\"")
                    .text);
}

/* The copy has the rig within it, so that the rig's file is not read again. */
static struct node *copy_document(struct node_builder *builder, const struct show *show)
{
    struct node *root = build_object(builder, NULL, NULL);
    for (const struct node *child = show->node->first_child; child; child = child->next) {
        build_copy(builder, root, child->key,
                   strcmp(child->key, "rig") == 0 ? show->rig.node : child);
    }
    return root;
}

struct show *show_with_arguments(struct show *show, const char *arguments,
                                 struct show_readers readers, struct error *error)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = show->node->file};
    const struct node *root = copy_document(&builder, show);
    bool is_set = !builder.failed;
    error_set(error, "out of memory");
    for (const char *line = arguments; is_set && line && *line; line = text_next_line(line)) {
        is_set = set_argument(&builder, root, line, error) && !builder.failed;
    }
    struct problems problems = {0};
    readers.previous = show;
    struct show *built = is_set ? show_build(&arena, root, &readers, &problems) : NULL;
    if (is_set && !built) {
        error_set(error, "%s", problems_first_error(&problems, "out of memory"));
    }
    problems_free(&problems);
    arena_free(&arena);
    if (built) {
        built->original = show_retain(show);
    }
    return built;
}
