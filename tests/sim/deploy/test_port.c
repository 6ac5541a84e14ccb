/* What the flasher does with a port's modem lines and parity. A pseudo-terminal has neither, so
 * this file stands in for ioctl() and tcsetattr(), and decodes the lines as the TelosB's I2C switch
 * would. */
#define _GNU_SOURCE /* for pseudo-terminals */

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/deploy/flashing.h"
#include "tests/fixtures/expect.h"

#define ENTER "131320"
#define START "320"

static struct {
    bool scl, sda, started;
    uint32_t bits, bit_count;
    char values[64];  /* a digit for each write to the switch, and '?' for anything else */
    int changes_left; /* until it is unplugged */
} bus;

static struct termios requested;
static bool refuses_parity;
static int master;
static serial_port port;
static problem error;
static atomic_int entries_missing; /* until the loader answers */

/* The clock of the stop condition has shifted in one bit more than the two times nine. */
static void end_transfer(void)
{
    const uint32_t address = bus.bits >> 11, value = bus.bits >> 2 & 0xFF;
    const bool sound = bus.bit_count == 19 && address == 0x90 && value <= 3;
    const size_t length = strlen(bus.values) + 1;
    assert_true(length < sizeof bus.values);
    bus.values[length - 1] = "0123?"[sound ? value : 4];
    if (length >= strlen(ENTER) && strcmp(bus.values + length - strlen(ENTER), ENTER) == 0)
        entries_missing--;
}

static void change_lines(int lines, bool high)
{
    assert_true(lines == TIOCM_RTS || lines == TIOCM_DTR);
    if (lines == TIOCM_RTS && high && !bus.scl) {
        bus.bits = bus.bits << 1 | bus.sda;
        bus.bit_count++;
    } else if (lines == TIOCM_DTR && bus.scl && high != bus.sda) {
        if (high || bus.started)
            end_transfer();
        bus.started = !high;
        bus.bits = bus.bit_count = 0;
    }
    *(lines == TIOCM_RTS ? &bus.scl : &bus.sda) = high;
}

int ioctl(int fd, unsigned long request, ...)
{
    (void)fd;
    va_list arguments;
    va_start(arguments, request);
    const int *lines = va_arg(arguments, const int *);
    va_end(arguments);
    if ((request != TIOCMBIS && request != TIOCMBIC) || *lines == 0)
        return 0;
    if (bus.changes_left-- <= 0) {
        errno = EIO;
        return -1;
    }
    change_lines(*lines, request == TIOCMBIC);
    return 0;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int tcsetattr(int fd, int when, const struct termios *settings)
{
    int (*real)(int, int, const struct termios *) = dlsym(RTLD_NEXT, "tcsetattr");
    if (refuses_parity && settings->c_cflag & PARENB) {
        errno = EINVAL;
        return -1;
    }
    struct termios without_parity = requested = *settings;
    without_parity.c_cflag &= ~(tcflag_t)PARENB;
    return real(fd, when, &without_parity);
}

/* Opening a port asserts both lines, so the bus starts low. */
static int plug_in(void **state)
{
    (void)state;
    memset(&bus, 0, sizeof bus);
    bus.changes_left = INT32_MAX;
    refuses_parity = false;
    master = posix_openpt(O_RDWR | O_NOCTTY);
    return unlockpt(master) == 0 && serial_open(&port, ptsname(master), &error) ? 0 : -1;
}

static int unplug(void **state)
{
    (void)state;
    if (port.descriptor >= 0)
        serial_close(&port);
    return close(master);
}

static bool receive(uint8_t *out, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (read(master, out + i, 1) != 1)
            return false;
    return true;
}

/* Just enough of a loader to flash nothing: it reads as erased, apart from its id. */
static void *serve(void *unused)
{
    for (uint8_t frame[300]; receive(frame, 1);) {
        const bool entered = entries_missing <= 0;
        if (write(master, entered ? "\x90" : "x", 1) != 1 || !entered)
            continue;
        if (!receive(frame, 4) || !receive(frame + 4, frame[2] + 2U))
            break;
        uint8_t erased[4 + 128 + 2] = {0x80, 0, 128, 128, [132] = 0xFF, [133] = 0x7F};
        memset(erased + 4, 0xFF, 128);
        ssize_t sent = 0;
        if (frame[1] != 0x14)
            sent = write(master, "\x90", 1);
        else if (frame[6] == 2)
            sent = write(master, "\x80\x00\x02\x02\xF1\x6C\x8C\x91", 8);
        else
            sent = write(master, erased, sizeof erased);
        if (sent < 0)
            break;
    }
    return unused;
}

static void ignore_progress(void *context, uint32_t blocks_done, uint32_t blocks)
{
    (void)context, (void)blocks_done, (void)blocks;
}

static bool flash_after_entries(int entries)
{
    flash_contents *nothing = contents_new();
    pthread_t loader;
    entries_missing = entries;
    assert_int_equal(pthread_create(&loader, NULL, serve, NULL), 0);
    const bool flashed = flashing_run(&port, nothing, false,
                                      &(flashing_observer){.progress = ignore_progress}, &error);
    serial_close(&port);
    pthread_join(loader, NULL);
    contents_free(nothing);
    return flashed;
}

TEST(the_line_has_8_bits_even_parity_and_no_flow_control)
{
    assert_int_equal(cfgetospeed(&requested), B9600);
    assert_int_equal(requested.c_cflag & (CSIZE | PARENB | PARODD | CSTOPB | CRTSCTS),
                     CS8 | PARENB);
    assert_int_equal(requested.c_iflag & (IXON | IXOFF), 0);
}

TEST(a_port_that_refuses_parity_is_used_without)
{
    refuses_parity = true;
    assert_true(serial_set_speed(&port, B38400));
    assert_int_equal(cfgetospeed(&requested), B38400);
}

TEST(a_user_without_permission_is_told_of_the_group)
{
    const uid_t user = geteuid(), nobody = 65534;
    serial_close(&port);
    assert_int_equal(chmod(port.path, 0), 0);
    if (user == 0 && seteuid(nobody) != 0)
        skip();
    const bool opened = serial_open(&port, port.path, &error);
    assert_int_equal(seteuid(user), 0);
    assert_false(opened);
    assert_non_null(strstr(error.message, "dialout"));
}

TEST(the_loader_is_entered_and_the_program_started_through_the_switch)
{
    assert_true(flash_after_entries(1));
    assert_string_equal(bus.values, ENTER START);
    assert_true(bus.scl && bus.sda); /* so closing the port changes nothing */
}

TEST(an_entry_that_is_missed_is_repeated_after_a_plain_reset)
{
    assert_true(flash_after_entries(2));
    assert_string_equal(bus.values, ENTER START ENTER START);
}

TEST(a_board_that_never_enters_is_given_up)
{
    assert_false(flash_after_entries(4));
    assert_string_equal(bus.values, ENTER START ENTER START ENTER);
    assert_non_null(strstr(error.message, "if other motes work here, this board is faulty"));
}

TEST(unplugging_during_the_entry_is_noticed)
{
    bus.changes_left = 100;
    assert_false(flash_after_entries(1));
    assert_non_null(strstr(error.message, "was unplugged"));
}

#define PLUGGED_IN(test) cmocka_unit_test_setup_teardown(test, plug_in, unplug)

int main(void)
{
    const struct CMUnitTest tests[] = {
        PLUGGED_IN(the_line_has_8_bits_even_parity_and_no_flow_control),
        PLUGGED_IN(a_port_that_refuses_parity_is_used_without),
        PLUGGED_IN(a_user_without_permission_is_told_of_the_group),
        PLUGGED_IN(the_loader_is_entered_and_the_program_started_through_the_switch),
        PLUGGED_IN(an_entry_that_is_missed_is_repeated_after_a_plain_reset),
        PLUGGED_IN(a_board_that_never_enters_is_given_up),
        PLUGGED_IN(unplugging_during_the_entry_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
