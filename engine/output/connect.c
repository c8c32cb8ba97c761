#include "engine/output/connect.h"

#include "devices/transport/control_pins.h"
#include "devices/transport/e131_out.h"
#include "devices/transport/i2c_dev.h"
#include "devices/transport/simulated.h"
#include "devices/transport/spi_dev.h"

static struct transport *connect_network(const struct bus *bus, struct transport base,
                                         struct error *error)
{
    base.name = bus->wiring.network.host;
    if (!base.name) {
        error_set(error,
                  "%s:%u: bus \"%s\" has no \"host\"; add the receiver's address or \"multicast\", "
                  "or try it with --simulate",
                  bus->node->file, bus->node->line, bus->name);
        return NULL;
    }
    return e131_out_open(base, bus->wiring.network, error);
}

struct transport *connect_hardware(const struct bus *bus, struct transport base,
                                   struct error *error)
{
    struct wiring wiring = bus->wiring;
    bool is_spi = bus->type == BUS_SPI;
    if (bus->type == BUS_E131) {
        return connect_network(bus, base, error);
    }
    if (!wiring.path) {
        error_set(error,
                  "%s:%u: bus \"%s\" has no \"path\"; add its device file, such as \"%s\", or try "
                  "it without hardware with --simulate",
                  bus->node->file, bus->node->line, bus->name,
                  is_spi ? "/dev/spidev0.0" : "/dev/i2c-1");
        return NULL;
    }
    base.name = wiring.path;
    /* Open the bus first, so that a second player is refused before it touches a pin. */
    struct transport *transport =
        is_spi ? spi_dev_open(base, wiring.latch, error) : i2c_dev_open(base, error);
    if (!transport) {
        return NULL;
    }
    transport->pins = control_pins_open(base.pin_pool, &wiring, base.clock, error);
    if (!transport->pins) {
        transport_close(transport);
        return NULL;
    }
    return transport;
}

struct transport *connect_simulation(const struct bus *bus, struct transport base,
                                     struct error *error)
{
    base.name = bus->name;
    return simulated_open(base, error);
}
