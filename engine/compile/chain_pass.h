/* A pass over an SPI chain. It is sent whole or not at all, so only tolerance can save anything. */
#ifndef CUELIGHT_ENGINE_COMPILE_CHAIN_PASS_H
#define CUELIGHT_ENGINE_COMPILE_CHAIN_PASS_H

#include "engine/compile/pass.h"

bool chain_pass_run(struct pass *pass, struct error *error);

#endif
