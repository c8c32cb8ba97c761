#include "tests/support/model_card.h"

#include "tests/support/test.h"

struct model_card model_card_new(int rate)
{
    struct model_card card = {sound_mixer_new(rate), .chunk_us = CHUNK_SAMPLES * 1e6 / rate};
    require(card.mixer);
    sound_mixer_set_card(card.mixer, CARD_OPENING, 0);
    model_card_plug(&card, true, 0);
    return card;
}

void model_card_free(struct model_card *card)
{
    sound_mixer_free(card->mixer);
    free(card->played.items);
}

void model_card_plug(struct model_card *card, bool is_plugged, int64_t now_us)
{
    card->is_plugged = is_plugged;
    sound_mixer_set_card(card->mixer, is_plugged ? CARD_OPEN : CARD_MISSING, now_us);
}

static int64_t next_callback_us(const struct model_card *card)
{
    return llround((double)card->played.count / CHUNK_SAMPLES * card->chunk_us);
}

void model_card_run(struct model_card *card, int64_t now_us)
{
    for (; next_callback_us(card) <= now_us; card->played.count += CHUNK_SAMPLES) {
        while (sound_mixer_feed(card->mixer)) {
        }
        require(ARRAY_RESERVE(&card->played, card->played.count + CHUNK_SAMPLES));
        struct stereo *samples = card->played.items + card->played.count;
        memset(samples, 0, CHUNK_SAMPLES * sizeof *samples);
        if (card->is_plugged) {
            sound_mixer_pull(card->mixer, samples, next_callback_us(card));
        }
    }
}

size_t model_card_find_sound(const struct model_card *card, size_t from)
{
    while (from < card->played.count && card->played.items[from].left == 0) {
        from++;
    }
    require(from < card->played.count);
    return from;
}
