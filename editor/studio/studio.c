#include "editor/studio/studio.h"

enum { NOTICE_US = 8000000, BACKUP_DELAY_US = 1000000 };

static void keep_notice(void *context, const char *message)
{
    struct studio *studio = context;
    error_set(&studio->notice, "%s", message);
    studio->notice_until_us = studio->now_us + NOTICE_US;
}

bool studio_open(struct studio *studio, connector *connect, struct sound_choice sound,
                 struct error *error)
{
    *studio = (struct studio){.recovery = NO_RECOVERY,
                              .backup_due_us = NEVER,
                              .sound_choice = sound,
                              .mirror.connect = connect,
                              .log_sink = {keep_notice, studio},
                              .workshop = workshop_open(error)};
    return studio->workshop != NULL;
}

static void back_up(struct studio *studio)
{
    struct error error;
    studio->backup_due_us = NEVER;
    studio->backed_up_state = document_state(&studio->document);
    if (!storage_has_changes(&studio->document, &studio->origin)) {
        recovery_discard(&studio->recovery);
    } else if (!recovery_write(&studio->recovery, &studio->document, &studio->origin, &error)) {
        log_message(&studio->log_sink, "Autosave failed, so save soon: %s", error.message);
    }
}

void studio_drop_show(struct studio *studio)
{
    mirror_stop(&studio->mirror, &studio->log_sink);
    recovery_discard(&studio->recovery);
    show_sound_close(&studio->sound);
    simulation_free(&studio->simulation);
    product_free(&studio->product);
    problems_free(&studio->problems);
    outline_free(&studio->outline);
    selection_free(&studio->selection);
    document_free(&studio->document);
    studio->has_show = studio->is_compiling = false;
    studio->backup_due_us = NEVER;
}

void studio_close(struct studio *studio)
{
    if (studio->has_show) {
        document_abandon(&studio->document);
        back_up(studio);
    }
    recovery_leave(&studio->recovery);
    studio_drop_show(studio);
    workshop_close(studio->workshop);
}

bool studio_adopt(struct studio *studio, struct document *document, const struct origin *origin)
{
    studio_drop_show(studio);
    studio->document = *document;
    studio->document.builder.arena = &studio->document.arena;
    *document = (struct document){0};
    studio->origin = *origin;
    studio->backed_up_state = 0;
    studio->ordered_revision = UINT64_MAX;
    studio->first_order = studio->orders + 1;
    studio->region = (struct span){0, 0};
    studio->playhead =
        (struct playhead){.duration_us = MAX_TIME_US, .jumps = studio->playhead.jumps + 1};
    studio->has_show = outline_update(&studio->outline, &studio->document);
    if (studio->has_show) {
        studio->playhead.rate = studio->outline.show->rate;
    }
    return studio->has_show;
}

bool studio_save(struct studio *studio, const char *path, struct error *error)
{
    bool saved = storage_save(&studio->document, &studio->origin, path, error);
    back_up(studio);
    return saved;
}

struct editing studio_editing(struct studio *studio)
{
    return (struct editing){&studio->document, studio->outline.show, &studio->selection};
}

void studio_commit(struct studio *studio, const char *name)
{
    if (!document_commit(&studio->document, name)) {
        log_message(&studio->log_sink, "There was not enough memory for that edit");
    }
}

void studio_refresh(struct studio *studio)
{
    const struct show *compiled = studio->product.playable.show;
    if (studio->outline.revision != studio->document.revision &&
        outline_update(&studio->outline, &studio->document)) {
        selection_prune(&studio->selection, &studio->document);
        studio->playhead.rate = studio->outline.show->rate;
    }
    studio->outline.show->audio.loudness =
        compiled ? compiled->audio.loudness : NULL; /* for the cues' looks */
}

static bool follow_edits(struct studio *studio)
{
    struct document *document = &studio->document;
    if (document_state(document) != studio->backed_up_state) {
        studio->backup_due_us = MIN(studio->backup_due_us, studio->now_us + BACKUP_DELAY_US);
    }
    if (studio->now_us >= studio->backup_due_us && document->pending.count == 0) {
        back_up(studio);
    }
    if (document->revision == studio->ordered_revision) {
        return false;
    }
    if (workshop_order(studio->workshop, document, studio->orders + 1)) {
        studio->orders++;
        studio->ordered_revision = document->revision;
        studio->is_compiling = true;
    }
    return true;
}

static void adopt_stream(struct studio *studio, struct product *product)
{
    struct simulation simulation;
    struct error error;
    if (!simulation_init(&simulation, product->playable.stream, &error)) {
        simulation_free(&simulation);
        log_message(&studio->log_sink, "%s", error.message);
        return;
    }
    mirror_switch(&studio->mirror, product->playable.stream, &studio->playhead, &studio->log_sink);
    show_sound_adopt(&studio->sound, product->playable.show, &studio->sound_choice,
                     &studio->log_sink);
    simulation_free(&studio->simulation);
    product_free(&studio->product);
    studio->simulation = simulation;
    studio->product = *product;
    *product = (struct product){0};
}

static bool follow_compiler(struct studio *studio)
{
    struct product product;
    bool is_ours =
        workshop_collect(studio->workshop, &product) && product.revision >= studio->first_order;
    if (is_ours) {
        studio->is_compiling = product.revision != studio->orders;
        problems_free(&studio->problems);
        studio->problems = product.problems;
        product.problems = (struct problems){0};
    }
    if (is_ours && product.playable.stream) {
        adopt_stream(studio, &product);
    }
    product_free(&product);
    return is_ours;
}

int64_t studio_duration_us(const struct studio *studio)
{
    const struct show *show = studio->outline.show;
    const struct show *compiled = studio->product.playable.show;
    bool goes_by_audio = compiled && show->audio.path && !node_find(show->node, "duration");
    return MAX(show->duration_us, goes_by_audio ? compiled->audio.length_us : 0);
}

/* An empty show plays on, so that marks can be tapped into it. */
static struct span span_to_play(const struct studio *studio)
{
    bool has_region = studio->loops && studio->region.end_us > studio->region.start_us;
    int64_t duration_us = studio_duration_us(studio);
    return has_region ? studio->region
                      : (struct span){0, duration_us > 0 ? duration_us : MAX_TIME_US};
}

void studio_toggle_play(struct studio *studio)
{
    struct span span = span_to_play(studio);
    struct playhead *playhead = &studio->playhead;
    if (!playhead->playing &&
        (playhead->time_us >= span.end_us || playhead->time_us < span.start_us)) {
        playhead_seek(playhead, span.start_us);
    }
    playhead_toggle(playhead);
}

static void play_on(struct studio *studio)
{
    struct playhead *playhead = &studio->playhead;
    struct span span = span_to_play(studio);
    struct error error;
    playhead_advance(playhead, studio->now_us);
    if (playhead->playing && playhead->time_us >= span.end_us) {
        playhead->playing = studio->loops;
        playhead_seek(playhead, studio->loops ? span.start_us + (playhead->time_us - span.end_us) %
                                                                    (span.end_us - span.start_us)
                                              : span.end_us);
    }
    soundtrack_sync(studio->sound.soundtrack, playhead, &studio->log_sink);
    mirror_follow(&studio->mirror, playhead, &studio->log_sink);
    if (studio->simulation.stream &&
        !simulation_seek(&studio->simulation, playhead->time_us, &error)) {
        log_message(&studio->log_sink, "%s", error.message);
    }
}

bool studio_turn(struct studio *studio, int64_t now_us)
{
    int64_t notice_until_us = studio->notice_until_us;
    bool changed = studio->playhead.playing || show_sound_is_drawing(&studio->sound) ||
                   (studio->now_us < notice_until_us && now_us >= notice_until_us);
    studio->now_us = now_us;
    if (studio->has_show) {
        changed |= follow_edits(studio);
        changed |= follow_compiler(studio);
        studio_refresh(studio);
        play_on(studio);
    }
    return changed || studio->notice_until_us != notice_until_us;
}

bool studio_is_busy(const struct studio *studio)
{
    return studio->playhead.playing || studio->is_compiling ||
           show_sound_is_drawing(&studio->sound);
}
