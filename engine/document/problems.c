#include "engine/document/problems.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool is_full(const struct problems *problems, bool is_error)
{
    /* Separate limits, so that many warnings cannot hide the errors. */
    return (is_error ? problems->errors : problems->warnings) >= PROBLEMS_KEPT;
}

static void store(struct problems *problems, const struct node *at, bool is_error,
                  const char *message, size_t description_offset)
{
    if (!is_full(problems, is_error)) {
        struct problem problem = {.is_error = is_error,
                                  .node = at,
                                  .node_id = at ? at->id : 0,
                                  .line = at ? at->line : 0,
                                  .order = problems->list.count,
                                  .message = strdup(message),
                                  .description_offset = description_offset};
        if (!problem.message || !ARRAY_PUSH(&problems->list, problem)) {
            free(problem.message);
        }
    }
    ++*(is_error ? &problems->errors : &problems->warnings);
}

__attribute__((format(printf, 4, 0))) static void report(struct problems *problems,
                                                         const struct node *at, bool is_error,
                                                         const char *format, va_list arguments)
{
    char message[MAX_MESSAGE_SIZE] = "";
    size_t description_offset = 0;
    if (!is_full(problems, is_error)) {
        struct short_string path = node_path(at);
        snprintf(message, sizeof message, "%s:%u: %s%s%s", at->file, at->line,
                 is_error ? "" : "warning: ", path.text, path.text[0] ? ": " : "");
        text_escape_controls(message, sizeof message);
        description_offset = strlen(message);
        vsnprintf(message + description_offset, sizeof message - description_offset, format,
                  arguments);
        text_escape_controls(message, sizeof message);
    }
    store(problems, at, is_error, message, description_offset);
}

void problems_error(struct problems *problems, const struct node *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(problems, at, true, format, arguments);
    va_end(arguments);
}

void problems_warning(struct problems *problems, const struct node *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(problems, at, false, format, arguments);
    va_end(arguments);
}

void problems_add(struct problems *problems, const struct error *error)
{
    store(problems, NULL, true, error->message, 0);
}

void problems_no_memory(struct problems *problems)
{
    store(problems, NULL, true, "out of memory", 0);
}

void problems_append(struct problems *problems, const struct problems *more)
{
    size_t errors = problems->errors + more->errors;
    size_t warnings = problems->warnings + more->warnings;
    for (size_t i = 0; i < more->list.count; i++) {
        const struct problem *problem = &more->list.items[i];
        size_t index = problems->list.count;
        store(problems, NULL, problem->is_error, problem->message, problem->description_offset);
        if (index < problems->list.count) {
            problems->list.items[index].node_id = problem->node_id;
            problems->list.items[index].line = problem->line;
        }
    }
    problems->errors = errors;
    problems->warnings = warnings;
}

bool problems_with(const struct problems *problems, const struct node *object, const char *key)
{
    const struct node *field = node_find(object, key);
    for (size_t i = 0; field && i < problems->list.count; i++) {
        if (problems->list.items[i].node == field && problems->list.items[i].is_error) {
            return true;
        }
    }
    return false;
}

const char *problems_first_error(const struct problems *problems, const char *fallback)
{
    for (size_t i = 0; i < problems->list.count; i++) {
        if (problems->list.items[i].is_error) {
            return problems->list.items[i].message;
        }
    }
    return fallback;
}

bool problems_end_within(const struct problems *problems, const struct node *object)
{
    size_t index = problems->errors > 0 ? problems->list.count : 0;
    while (index > 0 && !problems->list.items[index - 1].is_error) {
        index--;
    }
    const struct node *node = index > 0 ? problems->list.items[index - 1].node : NULL;
    bool location_unknown = problems->errors > 0 && (!node || is_full(problems, true));
    while (node && node != object) {
        node = node->parent;
    }
    return location_unknown || node;
}

static int compare_locations(const void *left, const void *right)
{
    const struct problem *a = left;
    const struct problem *b = right;
    int by_file = strncmp(a->message, b->message, strcspn(a->message, ":") + 1);
    if (by_file != 0) {
        return by_file;
    }
    return a->line != b->line ? COMPARE(a->line, b->line) : COMPARE(a->order, b->order);
}

void problems_sort(struct problems *problems)
{
    array_sort(problems->list.items, problems->list.count, sizeof(struct problem),
               compare_locations);
}

void problems_free(struct problems *problems)
{
    for (size_t i = 0; i < problems->list.count; i++) {
        free(problems->list.items[i].message);
    }
    free(problems->list.items);
    *problems = (struct problems){0};
}
