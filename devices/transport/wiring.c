#include "devices/transport/wiring.h"

#include <string.h>

#include "base/path.h"

struct short_string spi_controller_of(const char *path)
{
    static const char prefix[] = "spidev";
    const char *name = path_name(path);
    if (strncmp(name, prefix, strlen(prefix)) != 0) {
        return (struct short_string){0};
    }
    const char *number = name + strlen(prefix);
    int digits = (int)strspn(number, "0123456789");
    return digits > 0 && number[digits] == '.' ? format_text("spi%.*s", digits, number)
                                               : (struct short_string){0};
}
