/*
 * Analyses the show's audio on a thread of its own, and applies the result as one undo step. A
 * zeroed job is idle.
 */
#ifndef CUELIGHT_EDITOR_SESSION_MUSIC_JOB_H
#define CUELIGHT_EDITOR_SESSION_MUSIC_JOB_H

#include "base/log.h"
#include "base/task.h"
#include "editor/model/document.h"
#include "engine/draft/draft.h"

enum music_goal { GOAL_BEATS, GOAL_MARKS, GOAL_DRAFT };

struct music_job {
    struct task task;
    enum music_goal goal;
    atomic_bool is_cancelled;
    char *path;

    /* Marks and drafts are written into a copy of the document. */
    struct arena arena;
    struct node *copy;
    uint64_t revision; /* of the document, when it was copied */

    bool has_succeeded;
    bool has_new_tempo; /* in the copy */
    struct draft_result result;
    struct error error;

    /* These outlast one job. */
    struct music_analysis analysis;
    long seed;              /* of the latest draft */
    uint64_t drafted_state; /* of the document, just after that draft; 0 for none */
};

/* Cancels a job that is running, and starts another. Each draft has a new seed. */
bool music_job_start(struct music_job *job, enum music_goal goal, const struct document *document,
                     const char *audio_path, struct error *error);

/*
 * If the job has finished, applies its result and tells `log_sink`; with `wait`, blocks until it
 * has. If the document changed meanwhile, the job may start again instead. `show` is the
 * present outline of the document.
 */
void music_job_collect(struct music_job *job, struct document *document, const struct show *show,
                       const struct log_sink *log_sink, bool wait);

/* Returns true if a new draft would replace tracks that the user may have edited. */
bool music_job_would_lose_edits(const struct music_job *job, const struct document *document);

/* Stops a job that is running, and discards its result. */
void music_job_cancel(struct music_job *job);
void music_job_free(struct music_job *job);

#endif
