/* FSEQ, as xLights and Falcon Player write it: versions 1 and 2; raw, zstd, zlib and sparse. */
#ifndef CUELIGHT_FORMATS_FSEQ_FSEQ_H
#define CUELIGHT_FORMATS_FSEQ_FSEQ_H

#include "engine/effects/recording.h"
#include "formats/fseq/fseq_header.h"

/* Decodes as it reads, and keeps only `part`. Channels that a sparse file leaves out are dark. */
recording_reader fseq_read;

/* Decodes every frame and keeps none. It fills a zeroed header; free that either way. */
bool fseq_verify(const char *path, struct fseq_header *header, struct error *error);

#endif
