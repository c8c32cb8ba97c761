#include "devices/transport/pin_pool.h"

#include <string.h>

#include "base/path.h"

struct pooled_pin *pin_pool_get(struct pin_pool *pool, enum pin_role role, const char *path,
                                int number, struct error *error)
{
    for (struct pooled_pin *pin = pool->first; pin; pin = pin->next) {
        if (pin->role == role && pin->number == number && path_same_or_equal(pin->path, path)) {
            return pin;
        }
    }
    struct pooled_pin *pin = arena_new(&pool->arena, 1, sizeof *pin);
    const char *kept_path = arena_strndup(&pool->arena, path, strlen(path));
    if (!pin || !kept_path) {
        error_set(error, "out of memory");
        return NULL;
    }
    *pin = (struct pooled_pin){.role = role,
                               .path = kept_path,
                               .number = number,
                               .gpio = {{NULL, -1}},
                               .next = pool->first};
    if (role != PIN_GSCLK && !gpio_open_output(&pin->gpio, (struct gpio_config){kept_path, number},
                                               role == PIN_RESET ? "RESET" : "OE", true, error)) {
        return NULL;
    }
    pool->first = pin;
    return pin;
}

void pin_pool_free(struct pin_pool *pool)
{
    for (struct pooled_pin *pin = pool->first; pin; pin = pin->next) {
        gpio_close(&pin->gpio);
    }
    arena_free(&pool->arena);
    pool->first = NULL;
}
