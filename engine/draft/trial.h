/* Compiles a draft, and simplifies its plan until it suits the rig. */
#ifndef CUELIGHT_ENGINE_DRAFT_TRIAL_H
#define CUELIGHT_ENGINE_DRAFT_TRIAL_H

#include "engine/compile/compile.h"
#include "engine/draft/draft_plan.h"

/*
 * Changes the plan until the draft on its own fits every bus and passes the flash check. It also
 * lowers the current to each supply's limit, and sets `*exceeds_limit` if that was not enough. Of
 * `options`, it uses only the cancellation and the progress.
 */
bool trial_fit_plan(struct draft_plan *plan, const struct compile_options *options,
                    bool *exceeds_limit, struct error *error);

#endif
