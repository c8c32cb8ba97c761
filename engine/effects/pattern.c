/* Repeats a named pattern for the cue's length. The pattern's own cues are what is painted. */
#include "engine/effects/effect.h"

struct pattern_ref {
    const char *name, *part;
};

static const struct field fields[] = {
    {FIELD("name", FIELD_TEXT, struct pattern_ref, name), .refers = REFERS_PATTERN,
     .required = true, .help = "a pattern's name"},
    {FIELD("play", FIELD_TEXT, struct pattern_ref, part),
     .help = "the part of the pattern to play; without one, all of it"},
    {0},
};

static const char *name_of(const struct cue *cue, const char **part)
{
    const struct pattern_ref *pattern = cue->type.fields;
    *part = pattern->part;
    return pattern->name;
}

const struct effect effect_pattern = {
    .schema = {.name = "pattern", .size = sizeof(struct pattern_ref), .fields = fields},
    .pattern = name_of,
};
