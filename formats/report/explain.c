#include "formats/report/explain.h"

#include "engine/encode/plan/tactic.h"

enum { MAX_NAMED = 4 };

/* Appends the names of the addressed chips. Returns one of them, or NULL. */
static const struct model *append_receivers(const struct model_bus *models, const struct bus *bus,
                                            struct bytes *comments)
{
    const struct model *receiver = NULL;
    size_t count = 0;
    for (size_t i = 0; i < models->count; i++) {
        if (models->models[i]->addressed) {
            receiver = models->models[i];
            if (++count <= MAX_NAMED) {
                bytes_append_text(
                    comments,
                    format_text("%s %s", count > 1 ? "," : "", bus->devices.items[i]->name).text);
            }
        }
    }
    if (count > MAX_NAMED) {
        bytes_append_text(comments, format_text(" and %zu more", count - MAX_NAMED).text);
    }
    bytes_append_text(comments, count > 0 ? ":" : " no chip:");
    return receiver;
}

static void append_reasons(uint8_t notes, const char *purpose, struct bytes *comments)
{
    struct short_string reasons = format_text("%s", purpose ? purpose : "");
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        if (notes & tactic_note(tactic)) {
            format_append(&reasons, "%s%s", reasons.text[0] ? ", " : "", tactic_name(tactic));
        }
    }
    bytes_append_text(comments,
                      format_text(" (%s)\n", reasons.text[0] ? reasons.text : "new levels").text);
}

static void explain_addressed(struct model_bus *models, const struct bus *bus,
                              const struct message *message, struct bytes *comments)
{
    model_bus_start(models, message->address, false);
    bytes_append_text(comments, format_text("#   %02x", message->address).text);
    const struct model *receiver = append_receivers(models, bus, comments);
    for (size_t i = 0; i < message->size; i++) {
        if (receiver && i > 0 && receiver->chip->model->name_next_register) {
            struct short_string name = receiver->chip->model->name_next_register(receiver);
            bytes_append_text(comments, format_text(" %s=%02x", name.text, message->data[i]).text);
        }
        model_bus_write(models, message->data[i]);
    }
    bytes_append_text(comments, message->address == GENERAL_CALL ? " SWRST" : "");
}

static void explain_chain(struct model_bus *models, const struct bus *bus,
                          const struct message *message, struct bytes *comments)
{
    model_bus_deliver(models, message);
    for (size_t i = 0; i < models->count; i++) {
        const struct model *model = models->models[i];
        bytes_append_text(comments, format_text("%s#   %s: %s", i > 0 ? "\n" : "",
                                                bus->devices.items[i]->name,
                                                model->chip->model->name_next_latch(model).text)
                                        .text);
    }
}

void explain_message(struct model_bus *models, const struct bus *bus, const struct message *message,
                     const char *purpose, struct bytes *comments)
{
    (models->type == BUS_SPI ? explain_chain : explain_addressed)(models, bus, message, comments);
    append_reasons(message->notes, purpose, comments);
}
