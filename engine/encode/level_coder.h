/*
 * The messages for a bus's chips that only hold levels. A level is sent when it has strayed from
 * the show's, and chips that take the same bytes share a group address.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_LEVEL_CODER_H
#define CUELIGHT_ENGINE_ENCODE_LEVEL_CODER_H

#include "engine/encode/pass.h"

struct level_coder;

/* NULL when memory runs out. It keeps those chips' part of the pass's states. */
struct level_coder *level_coder_new(struct pass *pass);
void level_coder_free(struct level_coder *coder);

/* Takes every frame in order, and appends its messages, not yet joined. */
void level_coder_add(struct level_coder *coder, int64_t frame, struct bytes *packed);

/* The whole pass, for a bus that has no other chips. */
bool level_pass_run(struct pass *pass, struct error *error);

#endif
