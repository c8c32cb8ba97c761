/* The bits of the TLC5955's shift register, by their datasheet names. Bit 0 is shifted in last. */
#ifndef CUELIGHT_DEVICES_CHIPS_TLC5955_REGISTERS_H
#define CUELIGHT_DEVICES_CHIPS_TLC5955_REGISTERS_H

enum {
    TLC5955_CHANNELS = 48,
    TLC5955_COLORS = 3,
    TLC5955_BITS = 769,
    TLC5955_WORD_SIZE = 97, /* bytes, with seven bits of padding in front */

    TLC5955_LATCH_SELECT = 768, /* 0 for grey-scale data, 1 for control data */
    TLC5955_COMMAND = 760,
    TLC5955_COMMAND_CONTROL = 0x96,

    TLC5955_GS_BITS = 16,
    TLC5955_DC = 0,
    TLC5955_DC_BITS = 7,
    TLC5955_MC = 336,
    TLC5955_MC_BITS = 3,
    TLC5955_BC = 345,
    TLC5955_BC_BITS = 7,
    TLC5955_DSPRPT = 366,
    TLC5955_TMGRST = 367,
    TLC5955_RFRESH = 368,
    TLC5955_ESPWM = 369,
    TLC5955_LSDVLT = 370,

    TLC5955_LSD = 672, /* the status that a grey-scale latch loads */
    TLC5955_LOD = 720,
};

#endif
