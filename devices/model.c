#include "devices/model.h"

#include <math.h>
#include <stdlib.h>

struct model *model_new(const struct chip_setup *setup)
{
    struct model *model = calloc(1, setup->chip->model->size);
    if (model) {
        model->chip = setup->chip;
        model->address = setup->address;
        model->rext_ohms = setup->rext_ohms;
        model->resistor_current_ma = setup->current_ma;
        model->lit_when_low = setup->options.invert;
        model->chip->model->reset(model);
    }
    return model;
}

struct light model_light(const struct model *model, unsigned channel)
{
    if (model->environment.unpowered) {
        return (struct light){0};
    }
    struct light light = model->chip->model->light(model, channel);
    return light.duty > 0 && light.current_ma > 0 ? light : (struct light){0};
}

void model_record_violation(struct model *model, const char *what)
{
    if (!model->violation) {
        model->violation = what;
    }
}

double light_duty_at(const struct light *light, const struct oscillator *oscillator,
                     int64_t time_us)
{
    if (light->blink_period_s == 0) {
        return light->duty;
    }
    double own_time_s = (double)time_us / 1e6 * (1 + oscillator->error) + oscillator->ahead_s;
    double cycles = own_time_s / light->blink_period_s;
    double phase = cycles - floor(cycles);
    bool lit = light->blink_dark_first ? phase >= 1 - light->blink_duty : phase < light->blink_duty;
    return lit ? light->duty : 0;
}
