/*
 * Runs the unmodified program against an emulated board. Its device files are ordinary files in the
 * scratch folder, so opening, locking and unplugging use real system calls. The GPIO chip is
 * "gpiochip".
 */
#ifndef CUELIGHT_TESTS_EMULATOR_EMULATOR_H
#define CUELIGHT_TESTS_EMULATOR_EMULATOR_H

#include "tests/emulator/board.h"
#include "tests/support/process.h"

/*
 * Writes a show as "show.json", and builds the board that it describes, with Raspberry Pi 4
 * adapters. The board handles ioctls only while the test waits, so at other times the test can
 * safely inspect and change it.
 */
struct board *emulator_start(const char *show);

/* Fails the test if a chip was ever misused, or given more current than the rig's. */
void emulator_stop(void);

#define EMULATED(...) emulated_start((const char *const[]){PROGRAM, __VA_ARGS__, NULL})
struct process emulated_start(const char *const *words);

/* Sends `signal` unless it is 0, and waits for the program to exit, which a signal must cause. */
void emulated_finish(struct process *process, int signal);

/* Runs the board until `condition` is true. Fails the test after about a minute. */
#define AWAIT(condition)                                                                           \
    for (int polls = 0; !(condition); polls++) {                                                   \
        emulator_run_briefly(polls, #condition);                                                   \
    }
void emulator_run_briefly(int polls, const char *awaited);

/* Returns true if the process has written `part` to standard error. */
bool has_said(const struct process *process, const char *part);

/* Adds an adapter, such as "i2c-1", to sysfs. A `clock_hz` of 0 leaves its clock out. */
void board_describe_adapter(const char *adapter, const char *name, uint32_t clock_hz);

/* `device` is an index into the rig's devices. */
struct model *board_model(size_t device);
bool board_shows(size_t device, unsigned channel, double duty);
bool board_is_dark(void);

void port_unplug(struct port *port);
void port_plug_in(struct port *port);

#endif
