/*
 * Plays the show over and over on a 32-bit Arduino. I2C goes to Wire, and a chain to SPI with LAT on
 * LATCH_PIN; its GSCLK must come from elsewhere. UFm needs a writer for your own controller.
 */
#include <SPI.h>
#include <Wire.h>

static const int LATCH_PIN = 10;
static struct cue_player player;

static void write_bus(void *, uint8_t bus, uint8_t address, const uint8_t *data, uint16_t size, bool is_last)
{
    if (CUE_BUS_IS_SPI[bus]) {
        SPI.beginTransaction(SPISettings(CUE_BUS_CLOCK_HZ[bus], MSBFIRST, SPI_MODE0));
        for (uint16_t i = 0; i < size; i++) {
            SPI.transfer(data[i]);
        }
        SPI.endTransaction();
        digitalWrite(LATCH_PIN, HIGH);
        digitalWrite(LATCH_PIN, LOW);
    } else {
        Wire.beginTransmission(address);
        Wire.write(data, size);
        Wire.endTransmission(is_last);
    }
}

void setup()
{
    pinMode(LATCH_PIN, OUTPUT);
    SPI.begin();
    Wire.begin();
    for (unsigned bus = 0; bus < sizeof CUE_BUS_IS_SPI; bus++) {
        if (!CUE_BUS_IS_SPI[bus]) {
            Wire.setClock(CUE_BUS_CLOCK_HZ[bus]);
        }
    }
    cue_start(&player, CUE_SHOW, micros());
}

void loop()
{
    if (!cue_poll(&player, micros(), write_bus, nullptr)) {
        cue_start(&player, CUE_SHOW, micros());
    }
}
