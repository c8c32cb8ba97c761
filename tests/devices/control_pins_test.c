#include "devices/transport/control_pins.h"

#include <sys/stat.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

static bool gsclk_runs(void)
{
    struct bytes text = scratch_read(scratch_path("pwmchip/pwm0/enable").text);
    bool runs = text.data[0] == '1';
    bytes_free(&text);
    return runs;
}

/* Without GSCLK a chain keeps its outputs as they are, lit or not. */
TEST(a_shared_gsclk_runs_from_the_last_setup_to_the_last_blackout)
{
    struct short_string chip = scratch_path("pwmchip");
    require(mkdir(chip.text, 0700) == 0 && mkdir(scratch_path("pwmchip/pwm0").text, 0700) == 0);
    scratch_write("pwmchip/pwm0/period", "0");
    scratch_write("pwmchip/pwm0/duty_cycle", "0");
    scratch_write("pwmchip/pwm0/enable", "0");
    struct wiring wiring = {.gsclk = {chip.text, 0, 25000000}};
    struct pin_pool pool = PIN_POOL_EMPTY;
    struct error error;
    struct control_pins *first = control_pins_open(&pool, &wiring, &monotonic_clock, &error);
    struct control_pins *second = control_pins_open(&pool, &wiring, &monotonic_clock, &error);
    require(first && second);
    require(control_pins_start(first, &error) && !gsclk_runs());
    require(control_pins_start(second, &error) && gsclk_runs());
    require(control_pins_finish(first, &error) && gsclk_runs());
    require(control_pins_finish(second, &error) && !gsclk_runs());
    free(first);
    free(second);
    pin_pool_free(&pool);
}

RUN_TESTS(CASE(a_shared_gsclk_runs_from_the_last_setup_to_the_last_blackout))
