#include "devices/transport/i2c_sysfs.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { MAX_MULTIPLEXER_DEPTH = 8 };

/* Reads up to `size` bytes. Returns their number, or -1 on failure. */
static ssize_t read_attribute(const char *adapter, const char *name, void *data, size_t size)
{
    int descriptor =
        open(format_text("/sys/bus/i2c/devices/%s/%s", adapter, name).text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return -1;
    }
    ssize_t count = TEMP_FAILURE_RETRY(read(descriptor, data, size));
    close(descriptor);
    return count;
}

static struct short_string read_name(const char *adapter)
{
    struct short_string name = {0};
    return read_attribute(adapter, "name", name.text, sizeof name.text - 1) > 0
               ? name
               : (struct short_string){0};
}

static uint32_t read_clock_hz(const char *adapter)
{
    uint32_t big_endian = 0;
    ssize_t size =
        read_attribute(adapter, "of_node/clock-frequency", &big_endian, sizeof big_endian);
    return size == sizeof big_endian ? be32toh(big_endian) : 0;
}

/* Linux names a branch after its parent: "i2c-1-mux (chan_id 0)". */
struct i2c_sysfs i2c_sysfs_read(const char *adapter)
{
    struct i2c_sysfs sysfs = {.root = format_text("%s", adapter)};
    for (int depth = 0; depth <= MAX_MULTIPLEXER_DEPTH; depth++) {
        struct short_string name = read_name(sysfs.root.text);
        const char *parent_end = strstr(name.text, "-mux (chan_id ");
        sysfs.clock_hz = sysfs.clock_hz > 0 ? sysfs.clock_hz : read_clock_hz(sysfs.root.text);
        if (!parent_end) {
            sysfs.times_out_on_nack = strncmp(name.text, "CP2112", strlen("CP2112")) == 0;
            break;
        }
        sysfs.root = format_text("%.*s", (int)(parent_end - name.text), name.text);
        sysfs.is_branch = true;
    }
    return sysfs;
}
