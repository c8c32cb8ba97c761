#include "engine/structure/structure.h"

#include <string.h>

#include "engine/audio/decoder.h"
#include "engine/beats/tempo_node.h"
#include "engine/show/show.h"
#include "engine/show/show_nodes.h"

enum { SAME_EVENT_US = 70000 };

const struct accent_names accent_names[ACCENT_BAND_COUNT] = {{"low accents", "low-"},
                                                             {"high accents", "high-"}};

struct mark_writer {
    struct node_builder *builder;
    struct node *list;
    struct names kept_names;
    ARRAY_OF(const struct mark *) kept; /* those of the three sets, in order of time */
};

/* Any text that starts with @ counts, since a parameter's default can name a mark too. */
static bool collect_references(struct node *node, struct names *references)
{
    bool is_new = node->text && node->text[0] == '@' && !names_find(references, node->text + 1);
    bool collected = !is_new || names_add(references, node->text + 1, node);
    for (struct node *child = node->first_child; collected && child; child = child->next) {
        collected = collect_references(child, references);
    }
    return collected;
}

bool is_accent_set(const char *set)
{
    return set && (strcmp(set, accent_names[ACCENT_LOW].set) == 0 ||
                   strcmp(set, accent_names[ACCENT_HIGH].set) == 0);
}

static bool is_own_set(const char *set)
{
    return is_accent_set(set) || strcmp(text_or_empty(set), SECTION_SET) == 0;
}

static const char *text_of(const struct node *mark, const char *key)
{
    const struct node *field = node_find(mark, key);
    return field ? field->text : NULL;
}

/* Copies the user's marks, and those that the show refers to, into the new list. */
static bool keep_marks(struct mark_writer *writer, struct node *root, const struct show *show)
{
    struct names references = {0};
    bool is_ok = collect_references(root, &references);
    const struct node *old = node_find(root, "marks");
    for (struct node *mark = old ? old->first_child : NULL; is_ok && mark; mark = mark->next) {
        const char *name = text_or_empty(text_of(mark, "name"));
        if (!is_own_set(text_of(mark, "set")) || names_find(&references, name)) {
            build_copy(writer->builder, writer->list, NULL, mark);
            is_ok =
                names_find(&writer->kept_names, name) || names_add(&writer->kept_names, name, mark);
        }
    }
    for (size_t i = 0; is_ok && i < show->marks.count; i++) {
        const struct mark *mark = &show->marks.items[i];
        if (is_own_set(mark->set) && names_find(&references, text_or_empty(mark->name))) {
            is_ok = ARRAY_PUSH(&writer->kept, mark);
        }
    }
    names_free(&references);
    return is_ok;
}

static bool has_kept_mark(const struct mark_writer *writer, const char *set, int64_t time_us)
{
    const struct mark *const *kept = writer->kept.items;
    size_t first = 0;
    for (size_t end = writer->kept.count; first < end;) {
        size_t middle = (first + end) / 2;
        if (kept[middle]->time_us < time_us - SAME_EVENT_US) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (size_t i = first; i < writer->kept.count && kept[i]->time_us <= time_us + SAME_EVENT_US;
         i++) {
        if (strcmp(kept[i]->set, set) == 0) {
            return true;
        }
    }
    return false;
}

/* The time is in seconds, so that the mark stays on its sound if the tempo is corrected. */
static void add_mark(const struct mark_writer *writer, const char *set, const char *stem,
                     int64_t time_us)
{
    if (has_kept_mark(writer, set, time_us)) {
        return;
    }
    struct node *mark = build_object(writer->builder, writer->list, NULL);
    build_text(writer->builder, mark, "name", names_unused(&writer->kept_names, stem).text);
    build_seconds(writer->builder, mark, "at", time_us);
    build_text(writer->builder, mark, "set", set);
}

static void add_marks(const struct mark_writer *writer, const struct structure *structure)
{
    int repeats[MAX_LABELS] = {0};
    int silences = 0;
    for (size_t i = 0; i < structure->sections.list.count; i++) {
        const struct section *section = &structure->sections.list.items[i];
        struct short_string name =
            section->label == LABEL_SILENCE
                ? format_text("silence-%d", ++silences)
                : format_text("%c%d", 'A' + section->label, ++repeats[section->label]);
        add_mark(writer, SECTION_SET, name.text, section->start_us);
    }
    for (int band = 0; band < ACCENT_BAND_COUNT; band++) {
        const struct accents *accents = &structure->accents[band];
        for (size_t i = 0; i < accents->times_us.count; i++) {
            add_mark(writer, accent_names[band].set,
                     format_text("%s%zu", accent_names[band].prefix, i + 1).text,
                     accents->times_us.items[i]);
        }
    }
}

static bool replace_marks(struct node_builder *builder, struct node *root, const struct show *show,
                          const struct structure *structure)
{
    struct mark_writer writer = {builder, .list = build_list(builder, NULL, "marks")};
    builder->failed |= !keep_marks(&writer, root, show);
    add_marks(&writer, structure);
    if (!builder->failed && (writer.list->first_child || node_find(root, "marks"))) {
        show_set_field(root, writer.list);
    }
    names_free(&writer.kept_names);
    free(writer.kept.items);
    return !builder->failed;
}

static bool find_structure(const struct audio_features *features, const struct tempo *tempo,
                           struct structure *structure)
{
    return sections_find(features, tempo, &structure->sections) &&
           accents_find(features, tempo, ACCENT_LOW, &structure->accents[ACCENT_LOW]) &&
           accents_find(features, tempo, ACCENT_HIGH, &structure->accents[ACCENT_HIGH]);
}

/* Builds only the tempo and the marks, so that errors elsewhere in the show do not matter. */
static struct show *build_timing(const struct node *root, struct problems *problems)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = root->file};
    struct node *timing = build_object(&builder, NULL, NULL);
    build_decimal(&builder, timing, "cuelight", FORMAT_VERSION);
    build_object(&builder, timing, "rig");
    const char *const keys[] = {"tempo", "marks"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (node_find(root, keys[i])) {
            build_copy(&builder, timing, keys[i], node_find(root, keys[i]));
        }
    }
    struct show *show =
        builder.failed ? NULL : show_build(&arena, timing, &(struct show_readers){0}, problems);
    arena_free(&arena);
    return show;
}

bool structure_check_audio(const char *path, int64_t *length_us, struct error *error)
{
    return audio_file_length(path, length_us, error) &&
           (*length_us <= US_PER_SECOND * 3600 * MAX_MARKED_HOURS ||
            FAIL(error, "%s: sections can be found in at most %d hours of audio; split the file",
                 path, MAX_MARKED_HOURS));
}

bool structure_mark_show(struct node_builder *builder, struct node *show,
                         const struct music_analysis *analysis, struct structure *structure,
                         struct error *error)
{
    if (!node_find(show, "tempo") && analysis->beats.times_us.count >= 2) {
        show_set_field(show, build_tempo(builder, &analysis->beats, false));
    }
    struct problems problems = {0};
    struct show *timing = builder->failed ? NULL : build_timing(show, &problems);
    bool is_marked = timing &&
                     find_structure(&analysis->features, &timing->time_base.tempo, structure) &&
                     replace_marks(builder, show, timing, structure);
    if (!is_marked) {
        error_set(error, "%s", problems_first_error(&problems, "out of memory"));
    }
    show_free(timing);
    problems_free(&problems);
    return is_marked;
}

void structure_free(struct structure *structure)
{
    free(structure->sections.list.items);
    for (int band = 0; band < ACCENT_BAND_COUNT; band++) {
        free(structure->accents[band].times_us.items);
    }
    *structure = (struct structure){0};
}

struct short_string structure_describe(const struct structure *structure)
{
    const size_t sections = structure->sections.list.count;
    return format_text("%zu section%s, %zu low and %zu high accents", sections, plural(sections),
                       structure->accents[ACCENT_LOW].times_us.count,
                       structure->accents[ACCENT_HIGH].times_us.count);
}
