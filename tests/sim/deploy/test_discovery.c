/* Finding a mote's port, in a made-up sysfs. */
#define _GNU_SOURCE /* for nftw() */

#include <ftw.h>

#include "sim/deploy/discovery.h"
#include "sim/system/files.h"
#include "tests/fixtures/expect.h"

static arena memory;
static char *sysfs;
static problem error;

static int make_sysfs(void **state)
{
    (void)state;
    const char *folder = getenv("TMPDIR");
    sysfs = mkdtemp(ARENA_FORMAT(&memory, "%s/tinyake-XXXXXX", folder ? folder : "/tmp"));
    return sysfs ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int remove_sysfs(void **state)
{
    (void)state;
    const int removed = nftw(sysfs, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    arena_free(&memory);
    return removed;
}

static void put(const char *folder, const char *name, const char *value)
{
    const char *line = ARENA_FORMAT(&memory, "%s\n", value);
    assert_true(file_create(ARENA_FORMAT(&memory, "%s/%s", folder, name), 0600, line, strlen(line),
                            &error));
}

/* Without a `port` no driver has taken the device. */
static void plug_in(const char *socket, const char *product_id, const char *port,
                    const char *serial)
{
    const char *device = ARENA_FORMAT(&memory, "%s/bus/usb/devices/%s", sysfs, socket);
    assert_true(
        folder_create(ARENA_FORMAT(&memory, "%s/%s:1.0/%s", device, socket, port ? port : "ep_81"),
                      0700, &error));
    put(device, "idVendor", "0403");
    put(device, "idProduct", product_id);
    if (serial) {
        put(device, "product", "tmote sky");
        put(device, "serial", serial);
    }
}

static void assert_not_found(const char *message)
{
    assert_null(discovery_find_port(&memory, sysfs, &error));
    assert_int_equal(error.kind, PROBLEM_FAILED);
    if (!strstr(error.message, message))
        fail_msg("%s", error.message);
}

TEST(the_one_mote_is_found_among_other_devices)
{
    plug_in("1-1", "6010", "ttyUSB0", NULL);
    plug_in("1-2.4", "6001", "ttyUSB12", "M4A1");
    plug_in("2-1", "6015", NULL, NULL);
    assert_string_equal(discovery_find_port(&memory, sysfs, &error), "/dev/ttyUSB12");
}

TEST(without_a_mote_other_ports_are_listed)
{
    assert_not_found("no mote (USB id 0403:6001) is plugged in");
    plug_in("1-1", "6010", "ttyUSB0", NULL);
    assert_not_found("--port. Other USB serial ports: /dev/ttyUSB0 (unnamed)");
}

TEST(a_mote_without_a_port_needs_the_driver)
{
    plug_in("1-1", "6001", NULL, "M4A1");
    assert_not_found("modprobe ftdi_sio");
}

TEST(several_motes_are_listed_and_none_is_chosen)
{
    plug_in("1-1", "6001", "ttyUSB0", "M4A1");
    plug_in("1-2", "6001", "ttyUSB1", "M4A2");
    assert_not_found("choose one with --port: /dev/ttyUSB0 (tmote sky, serial M4A1), "
                     "/dev/ttyUSB1 (tmote sky, serial M4A2)");
    for (int i = 10; i < 40; i++)
        plug_in(ARENA_FORMAT(&memory, "2-%d", i), "6001", ARENA_FORMAT(&memory, "ttyUSB%d", i),
                "X");
    assert_not_found("32 ports may be motes");
    assert_not_found("/dev/ttyUSB17 (tmote sky, serial X), and more");
}

#define IN_SYSFS(test) cmocka_unit_test_setup_teardown(test, make_sysfs, remove_sysfs)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SYSFS(the_one_mote_is_found_among_other_devices),
        IN_SYSFS(without_a_mote_other_ports_are_listed),
        IN_SYSFS(a_mote_without_a_port_needs_the_driver),
        IN_SYSFS(several_motes_are_listed_and_none_is_chosen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
