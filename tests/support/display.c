#include "tests/support/display.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <signal.h>
#include <unistd.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

struct process display_start(void)
{
    struct process server =
        process_start((const char *const[]){"Xvfb", "-displayfd", "1", "-nolisten", "tcp",
                                            "-noreset", "-screen", "0", "1600x1100x24", NULL});
    require(setenv("SDL_VIDEODRIVER", "x11", 1) == 0 &&
            setenv("SDL_RENDER_DRIVER", "software", 1) == 0 &&
            setenv("SDL_AUDIODRIVER", "dummy", 1) == 0 &&
            setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1) == 0 &&
            setenv("XDG_STATE_HOME", scratch_path("state").text, 1) == 0);
    require(setenv("ASAN_OPTIONS", "detect_leaks=0", 1) == 0); /* the display libraries leak */
    for (int tries = 0; tries < 3000; tries++) {
        struct bytes output = scratch_read(server.out_path.text);
        struct short_string display = format_text(":%ld", strtol((char *)output.data, NULL, 10));
        bool ready = strchr((char *)output.data, '\n');
        bytes_free(&output);
        if (ready) {
            require(setenv("DISPLAY", display.text, 1) == 0);
            return server;
        }
        usleep(10000);
    }
    require_that(false, "Xvfb did not start");
    return server;
}

void display_stop(struct process *server)
{
    require(kill(server->id, SIGTERM) == 0);
    process_wait(server);
    process_free(server);
}

void xdotool(const char *commands)
{
    struct process process = process_run((const char *const[]){
        "sh", "-c", format_text("timeout 60 xdotool %s", commands).text, NULL});
    require_that(process.status == 0, "xdotool %s: %s", commands, process.err);
    process_free(&process);
}

static uint32_t display_pixel(int x, int y)
{
    Display *display = XOpenDisplay(NULL);
    require(display);
    XImage *image = XGetImage(display, DefaultRootWindow(display), x, y, 1, 1, AllPlanes, ZPixmap);
    require(image);
    uint32_t color = (uint32_t)XGetPixel(image, 0, 0) & 0xffffff;
    XDestroyImage(image);
    XCloseDisplay(display);
    return color;
}

static bool is_near(uint32_t a, uint32_t b)
{
    bool near = true;
    for (int shift = 0; shift < 24; shift += 8) {
        near &= abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) < 48;
    }
    return near;
}

void display_wait_for_color(int x, int y, uint32_t color)
{
    const double deadline_s = monotonic_s() + 60;
    for (uint32_t shown; !is_near(shown = display_pixel(x, y), color); usleep(5000)) {
        require_that(monotonic_s() < deadline_s, "the pixel at %d, %d is #%06x, not #%06x", x, y,
                     shown, color);
    }
}
