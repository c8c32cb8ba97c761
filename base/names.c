#include "base/names.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"

struct name_slot {
    const char *name;
    void *value;
};

/* Returns the slot that holds the name, or the free slot where it belongs (linear probing). */
static struct name_slot *slot_for(const struct names *names, const char *name)
{
    uint64_t hash = 0;
    for (const char *letter = name; *letter; letter++) {
        hash = hash * 131 + (unsigned char)*letter;
    }
    size_t at = (size_t)(random_mix(hash) % names->capacity);
    while (names->slots[at].name && strcmp(names->slots[at].name, name) != 0) {
        at = (at + 1) % names->capacity;
    }
    return &names->slots[at];
}

static bool grow(struct names *names)
{
    struct names grown = {.count = names->count, .capacity = 2 * names->capacity + 16};
    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots) {
        return false;
    }
    for (size_t i = 0; i < names->capacity; i++) {
        if (names->slots[i].name) {
            *slot_for(&grown, names->slots[i].name) = names->slots[i];
        }
    }
    free(names->slots);
    *names = grown;
    return true;
}

bool names_add(struct names *names, const char *name, void *value)
{
    if (2 * names->count >= names->capacity && !grow(names)) {
        return false;
    }
    *slot_for(names, name) = (struct name_slot){name, value};
    names->count++;
    return true;
}

void *names_find(const struct names *names, const char *name)
{
    return names->count > 0 ? slot_for(names, name)->value : NULL;
}

struct spelling names_nearest(const struct names *names, const char *word)
{
    struct spelling spelling = {.word = word};
    for (size_t i = 0; i < names->capacity; i++) {
        if (names->slots[i].name) {
            spelling_consider(&spelling, names->slots[i].name);
        }
    }
    return spelling;
}

struct short_string names_unused(const struct names *names, const char *stem)
{
    struct short_string name = format_text("%s", stem);
    for (int number = 2; names_find(names, name.text); number++) {
        name = format_text("%s-%d", stem, number);
    }
    return name;
}

void names_free(struct names *names)
{
    free(names->slots);
    *names = (struct names){0};
}
