/*
 * Runs the unmodified program against an emulated board. Its device files are ordinary files in
 * the scratch folder, so opening, locking and unplugging them are real. The GPIO chip is
 * "gpiochip".
 */
#ifndef CUELIGHT_TESTS_EMULATOR_EMULATOR_H
#define CUELIGHT_TESTS_EMULATOR_EMULATOR_H

#include "tests/emulator/board.h"
#include "tests/support/process.h"

/*
 * Writes a show as "show.json", and builds the board that it describes, with Raspberry Pi 4
 * adapters. The board stands still, so that the test may look at it and change it, except while it
 * waits.
 */
struct board *emulator_start(const char *show);

/* Fails the test if a chip was ever misused, or given more current than the rig's. */
void emulator_stop(void);

#define EMULATED(...) emulated_start((const char *const[]){PROGRAM, __VA_ARGS__, NULL})
struct process emulated_start(const char *const *words);

/* Sends a signal, unless that is 0, and waits for the program's end. A signal must bring it. */
void emulated_finish(struct process *process, int signal);

#define AWAIT(condition)                                                                           \
    for (int turns = 0; !(condition); turns++) {                                                   \
        emulator_run_briefly(turns, #condition);                                                   \
    }
void emulator_run_briefly(int turns, const char *awaited);

bool has_said(const struct process *process, const char *part);

/* Of the device with that place in the rig. */
struct model *board_model(size_t device);
bool board_shows(size_t device, unsigned channel, double duty);
bool board_is_dark(void);

void port_unplug(struct port *port);
void port_plug_in(struct port *port);

#endif
