/*
 * The timeline's state. The timeline panel draws it, and both the panel and the actions change it.
 */
#ifndef CUELIGHT_EDITOR_ACTIONS_TIMELINE_STATE_H
#define CUELIGHT_EDITOR_ACTIONS_TIMELINE_STATE_H

#include "editor/model/beat_edits.h"
#include "editor/model/shift_edits.h"
#include "editor/model/tap_tempo.h"
#include "editor/session/time_view.h"
#include "editor/ui/draw/row_buffer.h"
#include "editor/ui/widgets/controls.h"

struct value_range {
    double low, high;
};

struct lane_drag {
    enum { DRAG_NONE, DRAG_CUES, DRAG_KEY, DRAG_FADE_IN, DRAG_FADE_OUT, DRAG_BOX } kind;
    bool is_moving;
    bool deselects; /* the cue, if the press turns out to be a click */
    struct shift shift;
    struct span grabbed;
    struct node *cue, *key;
    struct value_range range; /* of the dragged key's curve; it stays fixed until the drop */
    SDL_Point applied_at;     /* the pointer, when the document was last edited */
    size_t track;
    int64_t pressed_us;
    int pressed_y; /* relative to the top of the first lane */
};

struct timeline_state {
    struct ui *ui;
    struct session *session;
    struct time_view view;
    struct {
        int64_t from_us;
        double us_per_pixel;
    } show_view;       /* the zoom and the position to return to from an open pattern */
    bool wants_fit;    /* zoom to the whole show in the next frame */
    bool wants_reveal; /* scroll to the selection in the next frame */
    struct scroll lane_scroll;
    struct lane_drag drag;
    int64_t ruler_pressed_us;
    struct beat_drag beat_drag;
    bool is_dragging_beat;
    struct taps taps;
    uint64_t tapped_state;    /* of the document after the latest tap; 0 if that changed nothing */
    const struct node *track; /* the current track, which receives added and pasted cues */
    struct row_buffer row_buffer;

    bool has_compact_lanes;
    struct short_string filter; /* if not empty, only the tracks that match it are shown */
    struct name_set folded;     /* the folders whose tracks are hidden */
    int lanes_height;
};

/* Forgets what belongs to the previous show, and frees what was allocated. */
void timeline_state_reset(struct timeline_state *timeline);

/* Hides the sets of these marks that hold MIDI notes, which are too many to snap to. */
void timeline_hide_notes(struct timeline_state *timeline, const struct node *marks);

#endif
