/* One reader for each import format. Each fills the model from the file at `model->path`. */
#ifndef CUELIGHT_FORMATS_IMPORT_READERS_H
#define CUELIGHT_FORMATS_IMPORT_READERS_H

#include "formats/import/import_model.h"

typedef bool import_reader(struct import_model *model, struct error *error);

import_reader read_light_o_rama, read_xlights, read_xlights_rendered, read_fseq, read_xtiming,
    read_labels, read_midi;

/* For each prop that has a start channel, adds a track that plays its channels of an FSEQ file. */
bool import_add_fseq_tracks(struct import_model *model, const char *path, bool create_props,
                            struct error *error);

#endif
