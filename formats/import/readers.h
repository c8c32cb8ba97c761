/* Each fills a draft from the file that the draft names. */
#ifndef CUELIGHT_FORMATS_IMPORT_READERS_H
#define CUELIGHT_FORMATS_IMPORT_READERS_H

#include "formats/import/draft_show.h"

typedef bool draft_reader(struct draft_show *draft, struct error *error);

draft_reader read_light_o_rama, read_xlights, read_xlights_rendered, read_fseq, read_xtiming,
    read_labels;

/* A track for each of the draft's props that has a channel, playing its part of an FSEQ file. */
bool draft_play_fseq(struct draft_show *draft, const char *path, bool makes_props,
                     struct error *error);

#endif
