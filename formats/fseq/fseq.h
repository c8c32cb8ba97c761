/* Reads FSEQ files from xLights and Falcon Player: versions 1 and 2; raw, zstd, zlib and sparse. */
#ifndef CUELIGHT_FORMATS_FSEQ_FSEQ_H
#define CUELIGHT_FORMATS_FSEQ_FSEQ_H

#include "engine/effects/recording.h"
#include "formats/fseq/fseq_header.h"

/* Decodes the file and keeps only `part`. Channels that a sparse file omits are 0. */
recording_reader fseq_read;

/* Checks that every frame decodes, and fills a zeroed `header`. Free it even after a failure. */
bool fseq_verify(const char *path, struct fseq_header *header, struct error *error);

#endif
