/* Shows for the emulated board. With a gamma of 1, a colour's levels are the duties. */
#ifndef CUELIGHT_TESTS_EMULATOR_RIGS_H
#define CUELIGHT_TESTS_EMULATOR_RIGS_H

#define ON_PIN(line) "{'path': 'gpiochip', 'line': " #line "}"

/* Devices 0 to 2. The third runs a hardware blinker, which continues after the program exits. */
#define I2C_DEVICES                                                                                \
    "{'name': 'left', 'chip': 'pca9955', 'bus': 'main', 'address': '0x60', 'current_ma': 20},"     \
    "{'name': 'right', 'chip': 'pca9952', 'bus': 'main', 'address': '0x61'},"                      \
    "{'name': 'coins', 'chip': 'pca9551', 'bus': 'main', 'address': '0x62'}"
#define I2C_FIXTURES                                                                               \
    "{'name': 'a', 'device': 'left', 'colors': 'rgb', 'count': 5},"                                \
    "{'name': 'b', 'device': 'right', 'colors': 'rgb', 'count': 5},"                               \
    "{'name': 'coin', 'device': 'coins', 'channel': 1}"
#define I2C_BUS(more) "{'name': 'main', 'type': 'i2c', 'clock': 400000, 'path': 'i2c-1'" more "}"

/* Two chips of one type, with identical fixtures. */
#define PAIR_OF(chip, first, second)                                                               \
    "{'name': 'left', 'chip': '" chip "', 'bus': 'main'" first "},"                                \
    "{'name': 'right', 'chip': '" chip "', 'bus': 'main'" second "}"
#define PAIR_FIXTURES                                                                              \
    "{'name': 'a', 'device': 'left', 'colors': 'rgb', 'count': 5},"                                \
    "{'name': 'b', 'device': 'right', 'colors': 'rgb', 'count': 5}"
#define UFM_BUS "{'name': 'main', 'type': 'ufm', 'clock': 1000000, 'path': 'i2c-3'}"
#define UFM_DEVICES PAIR_OF("pcu9955", ", 'address': '0x60'", ", 'address': '0x61'")
#define SPI_BUS(more) "{'name': 'main', 'type': 'spi', 'clock': 8000000, 'path': 'spidev'" more "}"
#define SPI_DEVICES PAIR_OF("tlc5955", ", 'current_ma': 2", "")

#define SHOW_OF(buses, devices, fixtures, tracks)                                                  \
    "{'cuelight': 1, 'rig': {'gamma': 1, 'buses': [" buses "], 'devices': [" devices               \
    "], 'fixtures': [" fixtures "]}, 'tracks': [" tracks "]}"

#define HOLD(target, color, seconds)                                                               \
    "{'target': '" target "', 'cues': [{'type': 'set', 'at': 0, 'for': " seconds                   \
    ", 'color': '" color "'}]}"
#define ALTERNATE(target, first, second)                                                           \
    "{'target': '" target "', 'cues': [{'type': 'set', 'at': 0, 'for': 0.1, 'color': '" first      \
    "'},"                                                                                          \
    "{'type': 'set', 'at': 0.1, 'for': 0.1, 'color': '" second "'}]}"
#define BLINK(target, seconds)                                                                     \
    "{'target': '" target "', 'cues': [{'type': 'blink', 'at': 0, 'for': " seconds                 \
    ", 'color': 1, 'period': 1}]}"

/* These send no traffic after the first frame, so nothing hides a fault. */
#define STILL_TRACKS HOLD("a", "#336699", "180") "," HOLD("b", "#cc9966", "180")
#define STILL_I2C_SHOW(more)                                                                       \
    SHOW_OF(I2C_BUS(more), I2C_DEVICES, I2C_FIXTURES, STILL_TRACKS "," BLINK("coin", "180"))

/* Checks the last pixel. */
#define SHOWS_COLOR(device, r, g, b)                                                               \
    (board_shows(device, 12, r) && board_shows(device, 13, g) && board_shows(device, 14, b))
#define SHOWS_STILL_PAIR() (SHOWS_COLOR(0, 0.2, 0.4, 0.6) && SHOWS_COLOR(1, 0.8, 0.6, 0.4))
#define COIN_BLINKS() (model_light(board_model(2), 1).blink_period_s > 0)

#endif
