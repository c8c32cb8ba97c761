/* A pass over an I2C or UFm bus: plans each window, and packs its frames. */
#ifndef CUELIGHT_ENGINE_ENCODE_REGISTER_PASS_H
#define CUELIGHT_ENGINE_ENCODE_REGISTER_PASS_H

#include "engine/encode/pass.h"

bool register_pass_run(struct pass *pass, struct error *error);

#endif
