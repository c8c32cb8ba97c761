#include "editor/session/music_job.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "editor/model/fields.h"
#include "editor/model/tempo_edits.h"
#include "engine/structure/structure.h"

/* A larger difference between the show's tempo and the music's is reported. */
#define TEMPO_TOLERANCE_OCTAVES 0.04

static const struct {
    const char *step_name, *success, *failure;
} texts[] = {
    [GOAL_BEATS] = {"Find beats", "Found", "No beats were found"},
    [GOAL_MARKS] = {"Find sections and accents", "Marked", "No sections were found"},
    [GOAL_DRAFT] = {"Draft", "Drafted:", "No draft was written"},
};

static bool find_beats(struct music_job *job)
{
    const struct beats *beats = &job->analysis.beats;
    if (!music_analysis_update(&job->analysis, job->path, &job->is_cancelled, &job->error)) {
        return false;
    }
    snprintf(job->result.summary, sizeof job->result.summary, "%zu beats, at about %.1f bpm",
             beats->times_us.count, beats->bpm);
    return beats->times_us.count >= 2 ||
           FAIL(&job->error, "the audio is silent, or has no detectable beat");
}

/* A copy that is left without a tempo gets the music's when it is marked. */
static bool analyse(struct music_job *job)
{
    if (!structure_check_audio(job->path, &(int64_t){0}, &job->error) ||
        !music_analysis_update(&job->analysis, job->path, &job->is_cancelled, &job->error)) {
        return false;
    }
    const bool has_beats = job->analysis.beats.times_us.count >= 2;
    if (has_beats && tempo_is_placeholder(job->copy)) {
        node_detach(node_find(job->copy, "tempo"));
    }
    job->has_new_tempo = has_beats && !node_find(job->copy, "tempo");
    return true;
}

static bool find_marks(struct music_job *job, struct node_builder *builder)
{
    struct structure structure = {0};
    bool is_marked =
        structure_mark_show(builder, job->copy, &job->analysis, &structure, &job->error);
    snprintf(job->result.summary, sizeof job->result.summary, "%s",
             structure_describe(&structure).text);
    structure_free(&structure);
    return is_marked;
}

static void run(void *context)
{
    struct music_job *job = context;
    if (job->goal == GOAL_BEATS) {
        job->has_succeeded = find_beats(job);
        return;
    }
    struct node_builder builder = {.arena = &job->arena, .file = job->copy->file};
    const struct draft_options options = {job->seed, {.cancel = &job->is_cancelled}};
    job->has_succeeded = analyse(job) && (job->goal == GOAL_MARKS
                                              ? find_marks(job, &builder)
                                              : draft_write(&builder, job->copy, &job->analysis,
                                                            &options, &job->result, &job->error));
}

static bool launch(struct music_job *job, const struct document *document, const char *audio_path,
                   struct error *error)
{
    struct node_builder builder = {.arena = &job->arena};
    job->path = strdup(audio_path);
    job->copy = job->goal == GOAL_BEATS ? NULL : build_copy(&builder, NULL, NULL, document->root);
    job->revision = document->revision;
    return ((job->path && !builder.failed) || FAIL_NO_MEMORY(error)) &&
           task_start(&job->task, run, job, error);
}

bool music_job_start(struct music_job *job, enum music_goal goal, const struct document *document,
                     const char *audio_path, struct error *error)
{
    music_job_cancel(job);
    job->goal = goal;
    if (goal == GOAL_DRAFT) { /* a draft from a file is most likely the first take */
        job->seed = MAX(job->seed, draft_is_in(document->root) ? 1 : 0) + 1;
    }
    return launch(job, document, audio_path, error);
}

static void apply(const struct music_job *job, struct document *document)
{
    if (job->goal == GOAL_BEATS) {
        edit_set_beats(document, &job->analysis.beats);
        return;
    }
    struct node *root = document->root;
    if (job->has_new_tempo) {
        edit_copy_field(document, root, job->copy, "tempo");
    }
    edit_copy_field(document, root, job->copy, "marks");
    if (job->goal == GOAL_DRAFT) {
        edit_copy_field(document, root, job->copy, "fps");
        edit_copy_field(document, root, job->copy, "patterns");
        edit_copy_field(document, root, job->copy, "tracks");
    }
    if (job->result.has_new_groups) {
        edit_copy_field(document, node_find(root, "rig"), node_find(job->copy, "rig"), "groups");
    }
}

/* Half or double the music's tempo is taken to be the user's choice. */
static struct short_string describe_tempo(const struct music_job *job, double show_bpm)
{
    const struct beats *beats = &job->analysis.beats;
    if (job->goal == GOAL_BEATS || beats->times_us.count < 2) {
        return (struct short_string){""};
    }
    if (job->has_new_tempo) {
        return format_text("; about %.1f bpm", beats->bpm);
    }
    return fabs(remainder(log2(show_bpm / beats->bpm), 1)) > TEMPO_TOLERANCE_OCTAVES
               ? format_text("; the music seems to be at %.1f bpm, so try Find beats", beats->bpm)
               : (struct short_string){""};
}

/* The copy lacks the edits that were made meanwhile, so applying it would lose them. */
static void start_again(struct music_job *job, const struct document *document,
                        const char *audio_path, const struct log_sink *log_sink)
{
    struct error error = {"the show changed meanwhile; ask for another take again"};
    music_job_cancel(job);
    if ((job->goal == GOAL_DRAFT && draft_is_in(document->root)) ||
        !launch(job, document, audio_path, &error)) {
        log_message(log_sink, "%s: %s", texts[job->goal].failure, error.message);
    }
}

void music_job_collect(struct music_job *job, struct document *document, const struct show *show,
                       const struct log_sink *log_sink, bool wait)
{
    const char *audio_path = show->audio.path;
    /* The result is an undo step of its own, so it waits for the end of a drag. */
    if (document->pending.count > 0 || !task_join(&job->task, wait)) {
        return;
    }
    if (!audio_path || strcmp(audio_path, job->path) != 0) {
        log_message(log_sink, "%s: the show's audio changed meanwhile", texts[job->goal].failure);
    } else if (!job->has_succeeded) {
        log_message(log_sink, "%s: %s", texts[job->goal].failure, job->error.message);
    } else if (job->copy && job->revision != document->revision) {
        start_again(job, document, audio_path, log_sink);
        return;
    } else {
        apply(job, document);
        if (document_commit(document, texts[job->goal].step_name)) {
            job->drafted_state = job->goal == GOAL_DRAFT ? document_state(document) : 0;
            log_message(log_sink, "%s %s%s", texts[job->goal].success, job->result.summary,
                        describe_tempo(job, show->time_base.tempo.bpm).text);
        } else {
            log_message(log_sink, "%s: out of memory", texts[job->goal].failure);
        }
    }
    music_job_cancel(job);
}

bool music_job_would_lose_edits(const struct music_job *job, const struct document *document)
{
    return draft_is_in(document->root) &&
           (job->drafted_state == 0 || job->drafted_state != document_state(document));
}

void music_job_cancel(struct music_job *job)
{
    job->is_cancelled = true;
    task_join(&job->task, true);
    job->is_cancelled = false;
    free(job->path);
    job->path = NULL;
    arena_free(&job->arena);
    job->copy = NULL;
    job->result = (struct draft_result){0};
}

void music_job_free(struct music_job *job)
{
    music_job_cancel(job);
    music_analysis_free(&job->analysis);
    *job = (struct music_job){0};
}
