/* Repeats a named pattern for the cue's length. The pattern's own cues are what is painted. */
#include "engine/effects/effect.h"

struct pattern_ref {
    const char *name;
};

static const struct field fields[] = {
    {FIELD("name", FIELD_TEXT, struct pattern_ref, name), .refers = REFERS_PATTERN,
     .required = true, .help = "a pattern's name"},
    {0},
};

static const char *name_of(const struct cue *cue)
{
    return ((const struct pattern_ref *)cue->type.fields)->name;
}

const struct effect effect_pattern = {
    .schema = {.name = "pattern", .size = sizeof(struct pattern_ref), .fields = fields},
    .pattern = name_of,
};
