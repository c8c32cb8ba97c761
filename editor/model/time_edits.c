#include "editor/model/time_edits.h"

#include <math.h>
#include <string.h>

static const char *resolve_marks(const struct show *show, const char *text)
{
    const struct node *time;
    for (int hops = 0;
         hops < 32 && text[0] == '@' && (time = names_find(&show->time_base.marks, text + 1));
         hops++) {
        text = time->text;
    }
    return text;
}

static bool is_in_beats(const struct show *show, const char *text)
{
    struct length length;
    struct error error;
    return length_parse(resolve_marks(show, text), &show->time_base.tempo, &length, &error) &&
           length.in_beats;
}

static struct short_string format_seconds_like(const char *like, int64_t time_us)
{
    size_t length = like[0] == '@' ? 0 : strlen(like);
    if (length > 2 && strcasecmp(like + length - 2, "ms") == 0) {
        return format_text("%sms", format_decimal((double)time_us / 1e3).text);
    }
    if (length > 0 && strchr(like, ':')) {
        int64_t seconds_us = time_us % (60 * US_PER_SECOND);
        return format_text("%d:%s%s", (int)(time_us / (60 * US_PER_SECOND)),
                           seconds_us < 10 * US_PER_SECOND ? "0" : "",
                           format_decimal((double)seconds_us / 1e6).text);
    }
    return format_text("%s%s", format_decimal((double)time_us / 1e6).text,
                       length > 0 && like[length - 1] == 's' ? "s" : "");
}

/*
 * Off-grid times are rounded to three decimals rather than six. That is still finer than a frame.
 */
static struct short_string format_beat_count(double beats)
{
    bool is_plain_fraction = fabs(remainder(beats * 192, 1)) < 1e-6;
    return format_text("%sb",
                       format_decimal(is_plain_fraction ? beats : round(beats * 1000) / 1000).text);
}

static bool parses_to(const struct show *show, const char *text, int64_t time_us)
{
    int64_t read_us;
    struct error error;
    return time_base_position(&show->time_base, text, &read_us, &error) && read_us == time_us;
}

struct short_string format_position_like(const struct show *show, const char *like, int64_t time_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    if (parses_to(show, like, time_us)) {
        return format_text("%s", like);
    }
    bool in_beats = is_in_beats(show, like) && time_us >= tempo->first_beat_us;
    return in_beats ? format_beat_count(tempo_beat_at(tempo, time_us))
                    : format_seconds_like(resolve_marks(show, like), time_us);
}

struct short_string format_length_like(const struct show *show, const char *like, int64_t start_us,
                                       int64_t end_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    return is_in_beats(show, like)
               ? format_beat_count(tempo_beat_at(tempo, end_us) - tempo_beat_at(tempo, start_us))
               : format_seconds_like(like, end_us - start_us);
}

/* Returns the text whose notation to follow. If it has no unit to go by, the cue's length decides.
 */
static const char *notation_for(const struct show *show, const struct node *object,
                                const char *name)
{
    const char *text = field_text(object, name);
    const struct node *cue = node_enclosing(object, "cue");
    return (!text[0] || strcmp(text, "0") == 0) && cue && is_in_beats(show, field_text(cue, "for"))
               ? "0b"
               : text;
}

void edit_position(struct document *document, const struct show *show, struct node *object,
                   const char *name, int64_t time_us)
{
    if (!parses_to(show, field_text(object, name), time_us)) {
        edit_field(document, object, name,
                   format_position_like(show, notation_for(show, object, name), time_us).text);
    }
}

void edit_length(struct document *document, const struct show *show, struct node *object,
                 const char *name, int64_t start_us, int64_t end_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    struct length old;
    struct error error;
    if (!length_parse(field_text(object, name), tempo, &old, &error) ||
        length_from(tempo, &old, start_us) != end_us - start_us) {
        edit_field(
            document, object, name,
            format_length_like(show, notation_for(show, object, name), start_us, end_us).text);
    }
}

int64_t time_shifted(const struct show *show, const char *notation, int64_t time_us,
                     int64_t from_us, int64_t to_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    int64_t shifted_us = time_us + to_us - from_us;
    if (from_us != to_us && is_in_beats(show, notation)) {
        shifted_us =
            tempo_time_us(tempo, tempo_beat_at(tempo, time_us) + tempo_beat_at(tempo, to_us) -
                                     tempo_beat_at(tempo, from_us));
    }
    return MAX(0, MIN(shifted_us, MAX_TIME_US));
}

void edit_exact_length(struct document *document, const struct show *show, struct node *object,
                       const char *name, struct span span)
{
    const struct tempo *tempo = &show->time_base.tempo;
    struct length written;
    struct error error;
    edit_length(document, show, object, name, span.start_us, span.end_us);
    if (!length_parse(field_text(object, name), tempo, &written, &error) ||
        llabs(tempo_after(tempo, span.start_us, written, 1) - span.end_us) > 1) {
        edit_number(document, object, name, (double)(span.end_us - span.start_us) / 1e6);
    }
}

double beat_after_bars(const struct tempo *tempo, double beat, double bars)
{
    const double bar = floor(tempo_bar_of_beat(tempo, beat));
    const double place = beat - tempo_beat_of_bar(tempo, bar);
    const double downbeat = tempo_beat_of_bar(tempo, bar + bars);
    const double length = tempo_beat_of_bar(tempo, bar + bars + 1) - downbeat;
    return downbeat + (place < length ? place : length - 1 + fmod(place, 1));
}

int64_t span_musical_end(const struct show *show, struct span span)
{
    const struct tempo *tempo = &show->time_base.tempo;
    const double first = tempo_beat_at(tempo, span.start_us);
    const double last = tempo_beat_at(tempo, span.end_us) - 0.002; /* less any rounding */
    if (last <= beat_after_bars(tempo, first, 1)) {
        return tempo_time_us(tempo, first + fmax(1, ceil(last - first)));
    }
    const double bars =
        floor(tempo_bar_of_beat(tempo, last)) - floor(tempo_bar_of_beat(tempo, first));
    const double end = beat_after_bars(tempo, first, bars);
    return tempo_time_us(tempo, end >= last ? end : beat_after_bars(tempo, first, bars + 1));
}
