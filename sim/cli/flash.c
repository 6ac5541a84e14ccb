/* tinyake flash: writes an image to a TelosB. */
#include "sim/cli/commands.h"
#include "sim/cli/progress.h"
#include "sim/deploy/discovery.h"
#include "sim/deploy/flashing.h"
#include "sim/deploy/fleet.h"
#include "sim/deploy/hex.h"
#include "sim/deploy/records.h"
#include "sim/system/platform.h"

static void show_progress(void *context, uint32_t blocks_done, uint32_t blocks)
{
    progress_bar *bar = context;
    if (blocks_done == 0)
        *bar = progress_start(blocks, "blocks", true);
    progress_update(bar, blocks_done);
}

static void show_slowing_down(void *context)
{
    progress_erase(context);
    fputs("tinyake: 38400 baud did not work; starting again at 9600\n", stderr);
}

static bool prepare(contents_summary *out, flash_contents *contents, const char *path,
                    problem *error)
{
    if (!fleet_check_image(path, error) || !hex_read(contents, path, error) ||
        !records_inspect(out, contents, path, error))
        return false;
    if (out->kind == CONTENTS_FIRMWARE)
        fprintf(stderr,
                "%s: warning: this firmware is not provisioned, so the mote will stay silent; "
                "\"tinyake provision\" makes a node's image\n",
                path);
    if (contents_are_erased(contents, (address_range){RESET_VECTOR, ADDRESS_END}))
        fprintf(stderr, "%s: warning: it has no reset vector, so the mote will not run it\n", path);

    /* Flashing resets the boot counter. With the file's seed, the mote would then repeat the random
     * values of its earlier boots. */
    return out->kind != CONTENTS_PROVISIONED || records_put_fresh_seed(contents, error);
}

static void print_summary(const contents_summary *image, const char *path, const serial_port *port)
{
    if (image->kind == CONTENTS_PROVISIONED)
        printf("Flashed node %u (channel %u, with a fresh seed)", image->id, image->channel);
    else
        printf("Flashed %s", path);
    printf(" to %s, and read it back.\n%s\n", port->path,
           port->has_modem_lines ? "The mote has been started."
                                 : "This port has no modem lines: reset the mote to start it.");
}

static bool flash_to(const char *device, const flash_contents *contents,
                     const contents_summary *image, const arguments *given, problem *error)
{
    serial_port port;
    if (!serial_open(&port, device, error))
        return false;
    progress_bar bar = {0};
    const flashing_observer observer = {show_progress, show_slowing_down, &bar};
    const bool flashed =
        flashing_run(&port, contents, !(given->given & OPTION_SLOW), &observer, error);
    serial_close(&port);
    progress_erase(&bar);
    if (flashed)
        print_summary(image, given->operands[0], &port);
    return flashed;
}

static bool flash(const arguments *given, problem *error)
{
    arena scratch = {0};
    flash_contents *contents = contents_new();
    contents_summary image;
    bool done = prepare(&image, contents, given->operands[0], error);
    if (done) {
        const char *device =
            given->port ? given->port : discovery_find_port(&scratch, platform_sysfs(), error);
        done = device && flash_to(device, contents, &image, given, error);
    }
    contents_free(contents);
    arena_free(&scratch);
    return done;
}

const command command_flash = {
    .name = "flash",
    .synopsis = " FILE.hex [--port DEVICE] [--slow]",
    .purpose = "Erase a TelosB, write an image to it, and start it.",
    .details = "  --port DEVICE  the mote's serial port; by default, that of the one plugged in\n"
               "  --slow         stay at 9600 baud\n"
               "\nexample: tinyake flash node7.hex --port /dev/ttyUSB0\n",
    .options = OPTION_PORT | OPTION_SLOW,
    .operands = 1,
    .run = flash,
};
