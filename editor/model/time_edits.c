#include "editor/model/time_edits.h"

#include <math.h>
#include <string.h>

static const char *spelling_behind_marks(const struct show *show, const char *text)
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
    return length_parse(spelling_behind_marks(show, text), &show->time_base.tempo, &length,
                        &error) &&
           length.in_beats;
}

static struct short_string spell_seconds(const char *like, int64_t time_us)
{
    size_t length = like[0] == '@' ? 0 : strlen(like);
    if (length > 2 && strcasecmp(like + length - 2, "ms") == 0) {
        return format_text("%sms", format_decimal((double)time_us / 1e3).text);
    }
    if (length > 0 && strchr(like, ':')) {
        int64_t seconds_us = time_us % (60 * MICROSECONDS);
        return format_text("%d:%s%s", (int)(time_us / (60 * MICROSECONDS)),
                           seconds_us < 10 * MICROSECONDS ? "0" : "",
                           format_decimal((double)seconds_us / 1e6).text);
    }
    return format_text("%s%s", format_decimal((double)time_us / 1e6).text,
                       length > 0 && like[length - 1] == 's' ? "s" : "");
}

/* A time off the grid would get six decimals that nobody chose. Three are finer than any frame. */
static struct short_string spell_beats(double beats)
{
    bool is_plain_fraction = fabs(remainder(beats * 192, 1)) < 1e-6;
    return format_text("%sb",
                       format_decimal(is_plain_fraction ? beats : round(beats * 1000) / 1000).text);
}

static bool reads_as(const struct show *show, const char *text, int64_t time_us)
{
    int64_t read_us;
    struct error error;
    return time_base_position(&show->time_base, text, &read_us, &error) && read_us == time_us;
}

struct short_string spell_position(const struct show *show, const char *like, int64_t time_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    if (reads_as(show, like, time_us)) {
        return format_text("%s", like);
    }
    bool in_beats = is_in_beats(show, like) && time_us >= tempo->first_beat_us;
    return in_beats ? spell_beats(tempo_beat_at(tempo, time_us))
                    : spell_seconds(spelling_behind_marks(show, like), time_us);
}

struct short_string spell_length(const struct show *show, const char *like, int64_t start_us,
                                 int64_t end_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    return is_in_beats(show, like)
               ? spell_beats(tempo_beat_at(tempo, end_us) - tempo_beat_at(tempo, start_us))
               : spell_seconds(like, end_us - start_us);
}

/* A plain 0 is how a start is written in either unit, so it goes by the length beside it. */
static const char *model_for(const struct show *show, const struct node *object, const char *name)
{
    const char *text = field_text(object, name);
    const struct node *cue = node_within(object, "cue");
    return strcmp(text, "0") == 0 && cue && is_in_beats(show, field_text(cue, "for")) ? "0b" : text;
}

void edit_position(struct document *document, const struct show *show, struct node *object,
                   const char *name, int64_t time_us)
{
    if (!reads_as(show, field_text(object, name), time_us)) {
        edit_field(document, object, name,
                   spell_position(show, model_for(show, object, name), time_us).text);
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
        edit_field(document, object, name,
                   spell_length(show, model_for(show, object, name), start_us, end_us).text);
    }
}

int64_t time_shifted(const struct show *show, const char *spelling, int64_t time_us,
                     int64_t from_us, int64_t to_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    int64_t shifted_us = time_us + to_us - from_us;
    if (from_us != to_us && is_in_beats(show, spelling)) {
        shifted_us =
            tempo_time_us(tempo, tempo_beat_at(tempo, time_us) + tempo_beat_at(tempo, to_us) -
                                     tempo_beat_at(tempo, from_us));
    }
    return MAX(0, MIN(shifted_us, MAX_TIME_US));
}
