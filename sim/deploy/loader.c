/* Frames the loader's commands, and checks its replies. A frame in either direction is 0x80, a
 * command or zero, the size of the body twice, the body, and a checksum of two bytes. The body of a
 * command starts with an address and an argument. */
#include "sim/deploy/loader.h"

#include <string.h>
#include <unistd.h>

#include "crypto/bytes.h"
#include "firmware/telosb/little_endian.h"
#include "sim/deploy/contents.h"

enum {
    COMMAND_PASSWORD = 0x10,
    COMMAND_WRITE = 0x12,
    COMMAND_READ = 0x14,
    COMMAND_MASS_ERASE = 0x18,
    COMMAND_SPEED = 0x20,

    BYTE_FAILED = 0x70,
    BYTE_START = 0x80, /* of a frame; alone, it lets the loader time a bit */
    BYTE_DONE = 0x90,
    BYTE_REFUSED = 0xA0,

    HEADER_SIZE = 4,
    PARAMETERS_SIZE = 4,
    CHECKSUM_SIZE = 2,
    FRAME_MAX = HEADER_SIZE + PARAMETERS_SIZE + LOADER_BLOCK_MAX + CHECKSUM_SIZE,

    TRIES = 3,
    PATIENCE_MS = 1000,
    FRAME_MS = 300, /* the longest, at 9600 baud: a write returns before its bytes have left */
    QUIET_MS = 50,
    TURNAROUND_US = 1200, /* after sending, the loader is deaf for this long */
    SPEED_CHANGE_US = 10000,
};

typedef struct {
    uint8_t command;
    uint16_t address, argument;
    const uint8_t *data;
    size_t data_size;
    uint8_t *reply; /* null if the command is only acknowledged */
    size_t reply_size;
} request;

static uint16_t checksum_of(const uint8_t *frame, size_t size)
{
    uint16_t sum = 0xFFFF;
    for (size_t i = 0; i < size; i += 2)
        sum ^= get_le16(frame + i);
    return sum;
}

static loader_status status_of(serial_status status)
{
    if (status == SERIAL_OK)
        return LOADER_OK;
    return status == SERIAL_GONE ? LOADER_GONE : LOADER_TIMED_OUT;
}

/* Sends the bytes, and waits for the first of the answer. */
static loader_status ask(const serial_port *port, const uint8_t *bytes, size_t size,
                         uint8_t *answer)
{
    usleep(TURNAROUND_US);
    const serial_status sent = serial_write(port, bytes, size, PATIENCE_MS);
    if (sent != SERIAL_OK)
        return status_of(sent);
    return status_of(serial_read(port, answer, 1, PATIENCE_MS + (size > 1 ? FRAME_MS : 0)));
}

static loader_status synchronize(const serial_port *port)
{
    if (!serial_discard_input(port))
        return LOADER_GONE;
    uint8_t answer = 0;
    const loader_status status = ask(port, &(uint8_t){BYTE_START}, 1, &answer);
    if (status == LOADER_TIMED_OUT)
        return LOADER_SILENT;
    return status == LOADER_OK && answer != BYTE_DONE ? LOADER_STRAY : status;
}

static size_t encode(uint8_t frame[FRAME_MAX], const request *asked)
{
    const size_t body_size = PARAMETERS_SIZE + asked->data_size, end = HEADER_SIZE + body_size;
    frame[0] = BYTE_START;
    frame[1] = asked->command;
    frame[2] = frame[3] = (uint8_t)body_size;
    put_le16(frame + HEADER_SIZE, asked->address);
    put_le16(frame + HEADER_SIZE + 2, asked->argument);
    tinyake_bytes_copy(frame + HEADER_SIZE + PARAMETERS_SIZE, asked->data, asked->data_size);
    put_le16(frame + end, checksum_of(frame, end));
    return end + CHECKSUM_SIZE;
}

/* The first byte is in `frame` already. */
static loader_status receive_frame(const serial_port *port, uint8_t frame[FRAME_MAX],
                                   const request *asked)
{
    const size_t size = asked->reply_size, end = HEADER_SIZE + size;
    serial_status status = serial_read(port, frame + 1, HEADER_SIZE - 1, PATIENCE_MS);
    if (status != SERIAL_OK)
        return status_of(status);
    if (frame[1] != 0 || frame[2] != size || frame[3] != size)
        return LOADER_CORRUPT;

    status = serial_read(port, frame + HEADER_SIZE, size + CHECKSUM_SIZE, PATIENCE_MS);
    if (status != SERIAL_OK)
        return status_of(status);
    if (get_le16(frame + end) != checksum_of(frame, end))
        return LOADER_CORRUPT;
    memcpy(asked->reply, frame + HEADER_SIZE, size);
    return LOADER_OK;
}

static loader_status exchange(const serial_port *port, uint8_t frame[FRAME_MAX],
                              const request *asked)
{
    loader_status status = synchronize(port);
    if (status == LOADER_OK)
        status = ask(port, frame, encode(frame, asked), frame);
    if (status != LOADER_OK)
        return status;

    if (frame[0] == BYTE_REFUSED)
        return LOADER_REFUSED;
    if (frame[0] == BYTE_FAILED)
        return LOADER_FAILED;
    if (frame[0] != (asked->reply ? BYTE_START : BYTE_DONE))
        return LOADER_CORRUPT;
    return asked->reply ? receive_frame(port, frame, asked) : LOADER_OK;
}

/* Lets the rest of a reply go by, but does not wait for a line that is never quiet. */
static void await_quiet(const serial_port *port)
{
    uint8_t ignored;
    for (size_t i = 0; i < FRAME_MAX; i++)
        if (serial_read(port, &ignored, 1, QUIET_MS) != SERIAL_OK)
            return;
}

static loader_status perform(const serial_port *port, request asked)
{
    uint8_t frame[FRAME_MAX];
    loader_status status = exchange(port, frame, &asked);
    for (int tries = 1; tries < TRIES && (status == LOADER_REFUSED || status == LOADER_CORRUPT);
         tries++) {
        await_quiet(port);
        status = exchange(port, frame, &asked);
    }
    tinyake_bytes_wipe(frame, sizeof frame);
    return status;
}

loader_status loader_mass_erase(const serial_port *port)
{
    /* Any address in flash, and the word for the flash controller's FCTL1. */
    return perform(port, (request){COMMAND_MASS_ERASE, .address = 0xFF00, .argument = 0xA506});
}

loader_status loader_unlock(const serial_port *port)
{
    uint8_t vectors[ADDRESS_END - VECTORS_START];
    memset(vectors, ERASED, sizeof vectors);
    return perform(port, (request){COMMAND_PASSWORD, VECTORS_START, sizeof vectors, .data = vectors,
                                   .data_size = sizeof vectors});
}

loader_status loader_speed_up(const serial_port *port)
{
    /* The settings of the chip's oscillator, and the third of the loader's speeds. */
    const loader_status status =
        perform(port, (request){COMMAND_SPEED, .address = 0x87E0, .argument = 2});
    if (status != LOADER_OK)
        return status;
    usleep(SPEED_CHANGE_US);
    return serial_set_speed(port, B38400) ? LOADER_OK : LOADER_GONE;
}

loader_status loader_write(const serial_port *port, uint16_t address, const uint8_t *bytes,
                           size_t size)
{
    return perform(
        port, (request){COMMAND_WRITE, address, (uint16_t)size, .data = bytes, .data_size = size});
}

loader_status loader_read(const serial_port *port, uint16_t address, uint8_t *out, size_t size)
{
    return perform(
        port, (request){COMMAND_READ, address, (uint16_t)size, .reply = out, .reply_size = size});
}
