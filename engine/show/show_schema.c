/* The field tables of a show. Those of the rig and of each effect are in their own files. */
#include "engine/effects/effect.h"
#include "engine/rig/target.h"
#include "engine/show/parameters.h"
#include "engine/show/show.h"

static const struct field audio_fields[] = {
    {FIELD("file", FIELD_PATH, struct audio, file), .required = true, .help = "an audio file"},
    {0},
};

static const struct schema audio_schema = {
    .name = "audio", .size = sizeof(struct audio), .fields = audio_fields};

static const struct field mark_fields[] = {
    {FIELD("name", FIELD_TEXT, struct mark, name), .required = true,
     .help = "a name of your choice"},
    {FIELD("at", FIELD_POSITION, struct mark, time_us), .required = true, .help = "its time"},
    {FIELD("set", FIELD_TEXT, struct mark, set),
     .help = "a name for marks that the editor hides together"},
    {0},
};

static const struct schema mark_schema = {
    .name = "mark", .size = sizeof(struct mark), .fields = mark_fields};

#define CUE_FIELDS(...)                                                                            \
    {FIELD("type", FIELD_VARIANT, struct cue, type), .required = true,                             \
     .variant_at = effect_schema_at, .help = "the kind of cue, such as \"set\" or \"fade\""},      \
        {__VA_ARGS__, .required = true},                                                           \
        {FIELD("for", FIELD_LENGTH, struct cue, length), .required = true,                         \
         .help = "how long it lasts"},                                                             \
        {FIELD("fade_in", FIELD_LENGTH, struct cue, fade_in), .help = "the fade-in time"},         \
        {FIELD("fade_out", FIELD_LENGTH, struct cue, fade_out), .help = "the fade-out time"},      \
        {FIELD("opacity", FIELD_NUMBER, struct cue, opacity), .fallback = "1", .max = 1,           \
         .help = "from 0, which hides it, to 1"},                                                  \
        {FIELD("skip", FIELD_LENGTH, struct cue, skip),                                            \
         .help = "how much of the effect's start to leave out"},                                   \
        {FIELD("whole", FIELD_LENGTH, struct cue, whole), .min = 1,                                \
         .help = "the effect's full length, if the cue shows only a part"},                        \
    {                                                                                              \
        FIELD("curves", FIELD_LIST, struct cue, curves), .schema = &curve_schema,                  \
                                                         .help = "numbers that change over time"   \
    }

static const struct field cue_fields[] = {
    CUE_FIELDS(FIELD("at", FIELD_POSITION, struct cue, start_us),
               .help = "the time when it starts"),
    {0},
};

static const struct schema cue_schema;

static void finish_pattern_cue(void *object, const struct node *node, struct binder *binder)
{
    struct cue *cue = object;
    if (cue->curves.count > 0) {
        cue_link_curves(cue, schema_field(&cue_schema, NULL, "opacity"), binder);
    }
    cue->is_faulty = problems_end_within(binder->problems, node);
}

static void finish_cue(void *object, const struct node *node, struct binder *binder)
{
    struct cue *cue = object;
    finish_pattern_cue(cue, node, binder);
    cue->length.us = length_from(&binder->time_base->tempo, &cue->length, cue->start_us);
    cue_place(cue, &binder->time_base->tempo, cue->start_us);
}

static const struct schema cue_schema = {
    .name = "cue", .size = sizeof(struct cue), .fields = cue_fields, .finish = finish_cue};

static const struct field pattern_cue_fields[] = {
    CUE_FIELDS(FIELD("at", FIELD_LENGTH, struct cue, offset),
               .help = "its time from the pattern's start"),
    {FIELD("part", FIELD_TEXT, struct cue, part),
     .help = "a name for the cues that one track plays"},
    {0},
};

static const struct schema pattern_cue_schema = {.name = "cue",
                                                 .size = sizeof(struct cue),
                                                 .fields = pattern_cue_fields,
                                                 .finish = finish_pattern_cue};

static const struct field pattern_fields[] = {
    {FIELD("name", FIELD_TEXT, struct pattern, name), .required = true,
     .help = "a name of your choice"},
    {FIELD("for", FIELD_LENGTH, struct pattern, length), .required = true, .min = 1,
     .help = "the time after which it repeats"},
    {FIELD("cues", FIELD_LIST, struct pattern, cues), .schema = &pattern_cue_schema,
     .help = "its cues"},
    {0},
};

static const struct schema pattern_schema = {
    .name = "pattern", .size = sizeof(struct pattern), .fields = pattern_fields};

static const struct field track_fields[] = {
    {FIELD("target", FIELD_TEXT, struct track, target_name), .refers = REFERS_TARGET,
     .required = true, .help = "a fixture's or a group's name"},
    PIXELS_FIELD(struct track),
    {FIELD("blend", FIELD_CHOICE, struct track, blend), .fallback = "over",
     .words = (const char *const[]){"over", "add", "max", "multiply", NULL},
     .help = "over, add, max or multiply"},
    {FIELD("mute", FIELD_FLAG, struct track, mute), .help = "true to disable this track"},
    {FIELD("solo", FIELD_FLAG, struct track, solo),
     .help = "true to disable all tracks that are not soloed"},
    {FIELD("folder", FIELD_TEXT, struct track, folder),
     .help = "a name for tracks that the editor folds together"},
    {FIELD("cues", FIELD_LIST, struct track, written), .schema = &cue_schema, .help = "its cues"},
    {0},
};

static const struct schema track_schema = {
    .name = "track", .size = sizeof(struct track), .fields = track_fields};

static const struct field show_fields[] = {
    {FIELD("cuelight", FIELD_INTEGER, struct show, version), .required = true, .min = 1,
     .max = FORMAT_VERSION, .help = "the format's version, 1"},
    {FIELD("title", FIELD_TEXT, struct show, title), .help = "a title"},
    {FIELD("fps", FIELD_NUMBER, struct show, fps), .fallback = "50", .min = 1, .max = 1000,
     .help = "the frame rate, in frames per second"},
    {FIELD("tempo", FIELD_OBJECT, struct show, tempo), .schema = &tempo_schema,
     .help = "the tempo, for times in beats"},
    {FIELD("marks", FIELD_LIST, struct show, marks), .schema = &mark_schema, .help = "named times"},
    {FIELD("duration", FIELD_POSITION, struct show, duration_us), .help = "the time when it ends"},
    {FIELD("audio", FIELD_OBJECT, struct show, audio), .schema = &audio_schema,
     .help = "its music"},
    {FIELD("rig", FIELD_OBJECT, struct show, rig), .required = true, .schema = &rig_schema,
     .may_be_file = true, .help = "the rig, or the path of a file that holds one"},
    /* After the rig and the audio, so that a trigger cannot change those. */
    {FIELD("parameters", FIELD_LIST, struct show, parameters), .schema = &parameter_schema,
     .help = "values that a trigger may choose; a track or a cue writes one as \"$name\""},
    {FIELD("patterns", FIELD_LIST, struct show, patterns), .schema = &pattern_schema,
     .help = "named sequences of cues, which a cue can repeat"},
    {FIELD("tracks", FIELD_LIST, struct show, tracks), .schema = &track_schema,
     .help = "the tracks, each with a target and its cues"},
    {0},
};

const struct schema show_schema = {
    .name = "show", .size = sizeof(struct show), .fields = show_fields};

const struct schema *show_schema_of(const struct node *document)
{
    bool is_rig = (node_find(document, "buses") || node_find(document, "devices")) &&
                  !node_find(document, "rig") && !node_find(document, "tracks");
    return is_rig ? &rig_schema : &show_schema;
}
