#include "tests/support/staged_layers.h"

#include "tests/support/test.h"

void staged_layers_open(struct staged_layers *staged, const char *fields)
{
    open_playlist(&staged->library, fields);
    staged->sequencer = sequencer_of(&staged->library, 1, &ignored_log);
    staged->output = (struct layer_output){0};
    require(playable_choose_sub_calls(&staged->library.entries.items[0]->playable,
                                      &(struct error){""}));
    staged->playable = staged->library.entries.items[0]->playable;
    staged_bus_open(&staged->bus, &staged->playable, 0, 0);
    staged_layers_trigger(staged, "play");
}

void staged_layers_close(struct staged_layers *staged)
{
    staged_bus_close(&staged->bus);
    layer_output_reset(&staged->output);
    sequencer_free(&staged->sequencer);
    show_library_free(&staged->library);
}

void staged_layers_trigger(struct staged_layers *staged, const char *text)
{
    const char *error = error_of_trigger(&staged->sequencer, text, staged->bus.now_us);
    require_that(!*error, "%s: %s", text, error);
}

int64_t staged_layers_step(struct staged_layers *staged)
{
    struct sequencer *sequencer = &staged->sequencer;
    struct bus_player *player = &staged->bus.player;
    struct error error;
    sequencer_tick(sequencer, staged->bus.now_us);
    if (sequencer->entry && sequencer->entry->playable.show != staged->playable.show) {
        layer_output_reset(&staged->output);
        staged->playable = sequencer->entry->playable;
        require(bus_player_switch(player, &staged->playable, &error));
    }
    struct playhead playhead = sequencer_playhead(sequencer, staged->playable.show);
    require(layer_output_update(&staged->output, &sequencer->layers, &staged->playable, &playhead,
                                staged->bus.now_us, &error));
    if (player->controls.layers != staged->output.set ||
        player->controls.brightness != sequencer->brightness) {
        bus_player_set_controls(
            player, &(struct live_controls){sequencer->brightness, staged->output.set, 0});
    }
    staged->bus.playhead = staged->output.playhead;
    int64_t wake_us = staged_bus_step_once(&staged->bus);
    return MIN(MIN(wake_us, sequencer_next_deadline_us(sequencer)), staged->bus.now_us + 50000);
}

void staged_layers_run(struct staged_layers *staged, int64_t length_us)
{
    for (int64_t end_us = staged->bus.now_us + length_us; staged->bus.now_us < end_us;) {
        int64_t wake_us = staged_layers_step(staged);
        staged->bus.now_us = MAX(staged->bus.now_us, MIN(wake_us, end_us));
    }
}

struct light staged_layers_light(const struct staged_layers *staged, size_t chip, unsigned channel)
{
    return model_light(staged->bus.models->models[chip], channel);
}
