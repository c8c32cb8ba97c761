/* Turns a MIDI file's tempos and time signatures into a show's beats and bars. */
#ifndef CUELIGHT_FORMATS_IMPORT_MIDI_TEMPO_H
#define CUELIGHT_FORMATS_IMPORT_MIDI_TEMPO_H

#include "formats/import/import_model.h"
#include "formats/import/midi_file.h"

/* Adds a "tempo" to the model's root: a steady one if that is exact, and otherwise a list. */
bool import_midi_tempo(struct import_model *model, const struct midi_file *file,
                       struct error *error);

#endif
