/* The field tables of a show. Those of the rig and of each cue type lie with their code. */
#include "engine/show/show.h"
#include "engine/timeline/effect.h"

static const struct field audio_fields[] = {
    {FIELD("file", FIELD_PATH, struct audio, file), .required = true, .help = "an audio file"},
    {0},
};

static const struct schema audio_schema = {
    .name = "audio", .size = sizeof(struct audio), .fields = audio_fields};

static const struct field tempo_fields[] = {
    /* Beats are still read after a wrong tempo, so that they are not all reported too. */
    {FIELD("bpm", FIELD_NUMBER, struct written_tempo, tempo.bpm), .required = true,
     .fallback = "120", .least = 1, .most = 1000, .help = "the beats in a minute"},
    {FIELD("first_beat", FIELD_POSITION, struct written_tempo, tempo.first_beat_us),
     .help = "the time of the first beat"},
    {0},
};

static void finish_tempo(void *object, const struct node *node, struct binder *binder)
{
    (void)node;
    binder->time_base->tempo = ((struct written_tempo *)object)->tempo;
}

static const struct schema tempo_schema = {.name = "tempo",
                                           .size = sizeof(struct written_tempo),
                                           .fields = tempo_fields,
                                           .finish = finish_tempo};

static const struct field mark_fields[] = {
    {FIELD("name", FIELD_TEXT, struct mark, name), .required = true,
     .help = "a name of your choice"},
    {FIELD("at", FIELD_POSITION, struct mark, time_us), .required = true, .help = "its time"},
    {0},
};

static const struct schema mark_schema = {
    .name = "mark", .size = sizeof(struct mark), .fields = mark_fields};

static const struct field cue_fields[] = {
    {FIELD("type", FIELD_VARIANT, struct cue, type), .required = true,
     .variant_at = effect_schema_at, .help = "the kind of cue, such as \"set\" or \"fade\""},
    {FIELD("at", FIELD_POSITION, struct cue, start_us), .required = true,
     .help = "the time when it starts"},
    {FIELD("for", FIELD_LENGTH, struct cue, length), .required = true, .help = "how long it lasts"},
    {0},
};

static const struct schema cue_schema = {
    .name = "cue", .size = sizeof(struct cue), .fields = cue_fields};

static const struct field track_fields[] = {
    {FIELD("target", FIELD_TEXT, struct track, target_name), .required = true,
     .help = "a fixture's or a group's name"},
    {FIELD("blend", FIELD_CHOICE, struct track, blend), .fallback = "over",
     .words = (const char *const[]){"over", "add", "max", "multiply", NULL},
     .help = "over, add, max or multiply"},
    {FIELD("cues", FIELD_LIST, struct track, cues), .schema = &cue_schema, .help = "its cues"},
    {0},
};

static const struct schema track_schema = {
    .name = "track", .size = sizeof(struct track), .fields = track_fields};

static const struct field show_fields[] = {
    {FIELD("cuelight", FIELD_INTEGER, struct show, version), .required = true, .least = 1,
     .most = FORMAT_VERSION, .help = "the format's version, 1"},
    {FIELD("title", FIELD_TEXT, struct show, title), .help = "a title"},
    {FIELD("fps", FIELD_NUMBER, struct show, fps), .fallback = "50", .least = 1, .most = 1000,
     .help = "the frames in a second"},
    {FIELD("tempo", FIELD_OBJECT, struct show, tempo), .schema = &tempo_schema,
     .help = "what beats are measured by"},
    {FIELD("marks", FIELD_LIST, struct show, marks), .schema = &mark_schema,
     .help = "named moments"},
    {FIELD("duration", FIELD_POSITION, struct show, duration_us), .help = "the time when it ends"},
    {FIELD("audio", FIELD_OBJECT, struct show, audio), .schema = &audio_schema,
     .help = "its music"},
    {FIELD("rig", FIELD_OBJECT, struct show, rig), .required = true, .schema = &rig_schema,
     .may_be_file = true, .help = "the rig, or the path of a file that holds one"},
    {FIELD("tracks", FIELD_LIST, struct show, tracks), .schema = &track_schema,
     .help = "what lights up when"},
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
