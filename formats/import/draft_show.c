#include "formats/import/draft_show.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"

void draft_free(struct draft_show *draft)
{
    free(draft->props.items);
    free(draft->fates.items);
    names_free(&draft->prop_names);
    names_free(&draft->mark_names);
}

bool draft_spend(struct draft_show *draft, uint64_t cost)
{
    draft->budget -= MIN(cost, draft->budget);
    draft->builder.failed |= draft->budget == 0;
    return !draft->builder.failed;
}

void *draft_new(struct draft_show *draft, size_t count, size_t size)
{
    void *memory = draft->builder.failed ? NULL : arena_new(draft->builder.arena, count, size);
    draft->builder.failed = !memory;
    return memory;
}

static const char *keep(struct draft_show *draft, const char *text)
{
    char *kept = draft_new(draft, strlen(text) + 1, 1);
    return kept ? memcpy(kept, text, strlen(text) + 1) : NULL;
}

/* Whole characters, and none that a show's names may not hold. */
static struct short_string tidy_name(const char *name, const char *otherwise)
{
    size_t length = strnlen(name, 160);
    while (length > 0 && (name[length] & 0xc0) == 0x80) {
        length--;
    }
    struct short_string tidy =
        length > 0 ? format_text("%.*s", (int)length, name) : format_text("%s", otherwise);
    for (char *letter = tidy.text; *letter; letter++) {
        *letter = (char)((unsigned char)*letter < ' ' ? ' ' : *letter);
    }
    return tidy;
}

static const char *claim_name(struct draft_show *draft, struct names *names,
                              struct short_string stem, void *thing)
{
    struct short_string name = stem;
    for (size_t number = 2; names_find(names, name.text);
         number = MAX(number + 1, number > 9 ? names->count : 0)) {
        name = format_text("%s %zu", stem.text, number);
    }
    const char *kept = keep(draft, name.text);
    draft->builder.failed = !kept || !names_add(names, kept, thing);
    return kept;
}

struct prop *draft_add_prop(struct draft_show *draft, const char *name, const char *colors,
                            size_t count, size_t first_channel)
{
    struct prop *prop = draft_new(draft, 1, sizeof *prop);
    if (prop) {
        *prop = (struct prop){.colors = keep(draft, colors),
                              .count = count,
                              .first_channel = first_channel,
                              .order = draft->props.count};
        prop->name = claim_name(draft, &draft->prop_names, tidy_name(name, "unnamed"), prop);
    }
    draft->builder.failed = draft->builder.failed || !ARRAY_PUSH(&draft->props, prop);
    return draft->builder.failed ? NULL : prop;
}

struct prop *draft_add_group(struct draft_show *draft, const char *name)
{
    struct prop *group = draft_add_prop(draft, name, "", 0, NO_CHANNEL);
    return group && (group->members = build_list(&draft->builder, NULL, "members")) ? group : NULL;
}

void draft_add_member(struct draft_show *draft, struct prop *group, const struct prop *member)
{
    if (group && member) {
        build_text(&draft->builder, group->members, NULL, member->name);
    }
}

size_t prop_channels(const struct prop *prop)
{
    return prop->count * (strcmp(prop->colors, "mono") == 0 ? 1 : strlen(prop->colors));
}

struct node *draft_add_track(struct draft_show *draft, const struct prop *prop, const char *blend)
{
    struct node *track = build_object(&draft->builder, draft->tracks, NULL);
    build_text(&draft->builder, track, "target", prop ? prop->name : "");
    if (blend) {
        build_text(&draft->builder, track, "blend", blend);
    }
    return build_list(&draft->builder, track, "cues");
}

struct node *draft_add_cue(struct draft_show *draft, struct node *cues, const char *type,
                           int64_t start_us, int64_t end_us)
{
    struct node *cue =
        draft_spend(draft, PART_COST) ? build_object(&draft->builder, cues, NULL) : NULL;
    build_text(&draft->builder, cue, "type", type);
    build_decimal(&draft->builder, cue, "at", (double)start_us / 1e6);
    build_decimal(&draft->builder, cue, "for", (double)(end_us - start_us) / 1e6);
    return cue;
}

void draft_add_color(struct draft_show *draft, struct node *parent, const char *key,
                     struct color color)
{
    char text[] = "#000000";
    for (int part = 0; part < COLOR_LEVELS; part++) {
        long level = lround(255 * fmax(0, fmin(color.level[part], 1)));
        text[1 + 2 * part] = "0123456789abcdef"[level / 16];
        text[2 + 2 * part] = "0123456789abcdef"[level % 16];
    }
    build_text(&draft->builder, parent, key, text);
}

void draft_add_mark(struct draft_show *draft, const char *name, int64_t time_us)
{
    const char *own = claim_name(draft, &draft->mark_names, tidy_name(name, "mark"), draft);
    struct node *mark = build_object(&draft->builder, draft->marks, NULL);
    build_text(&draft->builder, mark, "name", own);
    build_decimal(&draft->builder, mark, "at", (double)time_us / 1e6);
    draft_count(draft, FATE_EXACT, "marks", 1);
}

/* Rounded down, so that no frame falls before its step. */
void draft_add_frame_rate(struct draft_show *draft, unsigned step_ms)
{
    build_decimal(&draft->builder, draft->root, "fps", floor(1e6 / step_ms) / 1000);
}

void draft_add_audio(struct draft_show *draft, const char *foreign_path)
{
    static const char *const folders[] = {"",          "Audio/",    "Music/", "../Audio/",
                                          "../Music/", "../music/", "../"};
    const char *name = path_name(foreign_path);
    name = strrchr(name, '\\') ? strrchr(name, '\\') + 1 : name;
    if (!name[0]) {
        return;
    }
    struct short_string tidy = tidy_name(name, "");
    const char *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(folders); i++) {
        char *path = path_beside(draft->path, format_text("%s%s", folders[i], tidy.text).text);
        draft->builder.failed |= !path;
        found = path && access(path, R_OK) == 0 ? folders[i] : NULL;
        free(path);
    }
    if (!found) {
        log_message(draft->log_sink,
                    "%s: warning: its music, %s, is missing; put it beside this file", draft->path,
                    tidy.text);
    }
    build_text(&draft->builder, build_object(&draft->builder, draft->root, "audio"), "file",
               format_text("%s%s", found ? found : "", tidy.text).text);
}

void draft_count(struct draft_show *draft, enum fate fate, const char *what, size_t count)
{
    for (size_t i = 0; i < draft->fates.count; i++) {
        if (draft->fates.items[i].fate == fate && strcmp(draft->fates.items[i].what, what) == 0) {
            draft->fates.items[i].count += count;
            return;
        }
    }
    struct fate_count first = {fate, keep(draft, what), count};
    draft->builder.failed = !first.what || (count > 0 && !ARRAY_PUSH(&draft->fates, first));
}

void draft_tell_fates(const struct draft_show *draft)
{
    static const char *const words[FATE_COUNT] = {"exact", "approximated", "left out"};
    size_t totals[FATE_COUNT] = {0};
    for (enum fate fate = 0; fate < FATE_COUNT; fate++) {
        for (const struct fate_count *own = draft->fates.items;
             own && own < draft->fates.items + draft->fates.count; own++) {
            if (own->fate == fate) {
                log_message(draft->log_sink, "  %s, %s: %s", words[fate], own->what,
                            format_count(own->count).text);
                totals[fate] += own->count;
            }
        }
    }
    log_message(draft->log_sink, "%s: %s exact, %s approximated, %s left out",
                path_name(draft->path), format_count(totals[0]).text, format_count(totals[1]).text,
                format_count(totals[2]).text);
}

/* Takes out members that would make a group contain itself. */
static void untangle(struct draft_show *draft, struct prop *group, int depth)
{
    group->is_open = true;
    for (struct node *member = group->members ? group->members->first_child : NULL, *next; member;
         member = next) {
        struct prop *inner = names_find(&draft->prop_names, member->text);
        next = member->next;
        if (inner->is_open || depth == DEEPEST_PROP_GROUP) {
            node_detach(member);
            draft_count(draft, FATE_LEFT_OUT, "groups within themselves", 1);
        } else if (!inner->is_untangled) {
            untangle(draft, inner, depth + 1);
        }
    }
    group->is_open = false;
    group->is_untangled = true;
}

struct node *draft_take_tracks(struct draft_show *draft)
{
    struct node *tracks = draft->tracks->first_child;
    draft->tracks->first_child = draft->tracks->last_child = NULL;
    for (size_t i = 0; i < draft->props.count; i++) {
        untangle(draft, draft->props.items[i], 0);
    }
    return tracks;
}
