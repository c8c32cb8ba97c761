#include "formats/import/import_model.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "engine/show/show_nodes.h"

void import_model_free(struct import_model *model)
{
    free(model->props.items);
    free(model->outcomes.items);
    names_free(&model->prop_names);
    names_free(&model->mark_names);
}

bool import_charge(struct import_model *model, uint64_t cost)
{
    model->budget -= MIN(cost, model->budget);
    model->builder.failed |= model->budget == 0;
    return !model->builder.failed;
}

void *import_alloc(struct import_model *model, size_t count, size_t size)
{
    void *memory = model->builder.failed ? NULL : arena_new(model->builder.arena, count, size);
    model->builder.failed = !memory;
    return memory;
}

static const char *copy_string(struct import_model *model, const char *text)
{
    char *copy = import_alloc(model, strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

/* Shortens a name at a character boundary, and puts spaces for characters that XML forbids. */
static struct short_string sanitize_name(const char *name, const char *fallback)
{
    size_t length = strnlen(name, 160);
    while (length > 0 && (name[length] & 0xc0) == 0x80) {
        length--;
    }
    struct short_string clean =
        length > 0 ? format_text("%.*s", (int)length, name) : format_text("%s", fallback);
    for (char *letter = clean.text; *letter; letter++) {
        *letter = (char)((unsigned char)*letter < ' ' ? ' ' : *letter);
        if (strncmp(letter, "\xef\xbf", 2) == 0 && (unsigned char)letter[2] >= 0xbe) {
            memset(letter, ' ', 3); /* U+FFFE and U+FFFF */
        }
    }
    return clean;
}

static const char *add_unique_name(struct import_model *model, struct names *names,
                                   struct short_string stem, void *value)
{
    struct short_string name = stem;
    for (size_t number = 2; names_find(names, name.text);
         number = MAX(number + 1, number > 9 ? names->count : 0)) {
        name = format_text("%s %zu", stem.text, number);
    }
    const char *copy = copy_string(model, name.text);
    model->builder.failed = !copy || !names_add(names, copy, value);
    return copy;
}

const char *import_unique_name(struct import_model *model, struct names *names, const char *name)
{
    return add_unique_name(model, names, sanitize_name(name, "unnamed"), model);
}

struct prop *import_add_prop(struct import_model *model, const char *name, const char *colors,
                             size_t count, size_t first_channel)
{
    struct prop *prop = import_alloc(model, 1, sizeof *prop);
    if (prop) {
        *prop = (struct prop){.colors = copy_string(model, colors),
                              .count = count,
                              .first_channel = first_channel,
                              .order = model->props.count};
        prop->name =
            add_unique_name(model, &model->prop_names, sanitize_name(name, "unnamed"), prop);
    }
    model->builder.failed = model->builder.failed || !ARRAY_PUSH(&model->props, prop);
    return model->builder.failed ? NULL : prop;
}

struct prop *import_add_group(struct import_model *model, const char *name)
{
    struct prop *group = import_add_prop(model, name, "", 0, NO_CHANNEL);
    return group && (group->members = build_list(&model->builder, NULL, "members")) ? group : NULL;
}

void import_add_member(struct import_model *model, struct prop *group, const struct prop *member)
{
    if (group && member) {
        build_text(&model->builder, group->members, NULL, member->name);
    }
}

size_t prop_channels(const struct prop *prop)
{
    return prop->count * (strcmp(prop->colors, "mono") == 0 ? 1 : strlen(prop->colors));
}

struct node *import_add_track(struct import_model *model, const struct prop *prop,
                              const char *blend)
{
    struct node *track = build_object(&model->builder, model->tracks, NULL);
    build_text(&model->builder, track, "target", prop ? prop->name : "");
    if (blend) {
        build_text(&model->builder, track, "blend", blend);
    }
    return build_list(&model->builder, track, "cues");
}

struct node *import_add_cue(struct import_model *model, struct node *cues, const char *type,
                            int64_t start_us, int64_t end_us)
{
    struct node *cue =
        import_charge(model, NODE_COST) ? build_object(&model->builder, cues, NULL) : NULL;
    build_text(&model->builder, cue, "type", type);
    build_seconds(&model->builder, cue, "at", start_us);
    build_seconds(&model->builder, cue, "for", end_us - start_us);
    return cue;
}

void import_add_color(struct import_model *model, struct node *parent, const char *key,
                      struct color color)
{
    char text[] = "#000000";
    for (int part = 0; part < COLOR_LEVELS; part++) {
        long level = lround(255 * fmax(0, fmin(color.level[part], 1)));
        text[1 + 2 * part] = "0123456789abcdef"[level / 16];
        text[2 + 2 * part] = "0123456789abcdef"[level % 16];
    }
    build_text(&model->builder, parent, key, text);
}

void import_add_mark(struct import_model *model, const char *name, const char *set, int64_t time_us)
{
    const char *unique =
        add_unique_name(model, &model->mark_names, sanitize_name(name, "mark"), model);
    struct node *mark = build_object(&model->builder, model->marks, NULL);
    build_text(&model->builder, mark, "name", unique);
    build_seconds(&model->builder, mark, "at", time_us);
    if (set[0]) {
        build_text(&model->builder, mark, "set", sanitize_name(set, "marks").text);
    }
    import_count(model, OUTCOME_EXACT, "marks", 1);
}

/* Rounded down, so that no frame falls before its step. */
void import_set_frame_rate(struct import_model *model, unsigned step_ms)
{
    build_decimal(&model->builder, model->root, "fps", floor(1e6 / step_ms) / 1000);
}

void import_set_audio(struct import_model *model, const char *original_path)
{
    static const char *const folders[] = {"",          "Audio/",    "Music/", "../Audio/",
                                          "../Music/", "../music/", "../"};
    const char *name = path_name(original_path);
    name = strrchr(name, '\\') ? strrchr(name, '\\') + 1 : name;
    if (!name[0]) {
        return;
    }
    struct short_string clean = sanitize_name(name, "");
    const char *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(folders); i++) {
        char *path = path_beside(model->path, format_text("%s%s", folders[i], clean.text).text);
        model->builder.failed |= !path;
        found = path && access(path, R_OK) == 0 ? folders[i] : NULL;
        free(path);
    }
    if (!found) {
        log_message(model->log_sink,
                    "%s: warning: its music, %s, is missing; put it beside this file", model->path,
                    clean.text);
    }
    build_text(&model->builder, build_object(&model->builder, model->root, "audio"), "file",
               format_text("%s%s", found ? found : "", clean.text).text);
}

void import_count(struct import_model *model, enum outcome outcome, const char *what, size_t count)
{
    for (size_t i = 0; i < model->outcomes.count; i++) {
        if (model->outcomes.items[i].outcome == outcome &&
            strcmp(model->outcomes.items[i].what, what) == 0) {
            model->outcomes.items[i].count += count;
            return;
        }
    }
    struct outcome_count first = {outcome, copy_string(model, what), count};
    model->builder.failed = !first.what || (count > 0 && !ARRAY_PUSH(&model->outcomes, first));
}

void import_log_summary(const struct import_model *model)
{
    static const char *const labels[OUTCOME_COUNT] = {"exact", "approximated", "left out"};
    size_t totals[OUTCOME_COUNT] = {0};
    for (enum outcome outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        for (const struct outcome_count *entry = model->outcomes.items;
             entry && entry < model->outcomes.items + model->outcomes.count; entry++) {
            if (entry->outcome == outcome) {
                log_message(model->log_sink, "  %s, %s: %s", labels[outcome], entry->what,
                            format_count(entry->count).text);
                totals[outcome] += entry->count;
            }
        }
    }
    log_message(model->log_sink, "%s: %s exact, %s approximated, %s left out",
                path_name(model->path), format_count(totals[0]).text, format_count(totals[1]).text,
                format_count(totals[2]).text);
}

/* Removes members that would make a group contain itself. */
static void remove_group_cycles(struct import_model *model, struct prop *group, int depth)
{
    group->is_visiting = true;
    for (struct node *member = group->members ? group->members->first_child : NULL, *next; member;
         member = next) {
        struct prop *inner = names_find(&model->prop_names, member->text);
        next = member->next;
        if (inner->is_visiting || depth == MAX_GROUP_DEPTH) {
            node_detach(member);
            import_count(model, OUTCOME_LEFT_OUT, "groups that contain themselves", 1);
        } else if (!inner->is_visited) {
            remove_group_cycles(model, inner, depth + 1);
        }
    }
    group->is_visiting = false;
    group->is_visited = true;
}

struct node *import_detach_tracks(struct import_model *model)
{
    struct node *tracks = model->tracks->first_child;
    model->tracks->first_child = model->tracks->last_child = NULL;
    for (size_t i = 0; i < model->props.count; i++) {
        remove_group_cycles(model, model->props.items[i], 0);
    }
    return tracks;
}
