/* Reads and writes Intel HEX. A record is a colon, and then these bytes in hexadecimal: the size of
 * the data, an offset (2), the type, the data, and what brings the sum of all to zero. */
#include "sim/deploy/hex.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "crypto/bytes.h"
#include "sim/input/text.h"
#include "sim/system/memory.h"

typedef enum {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT_BASE,
    RECORD_SEGMENT_START,
    RECORD_LINEAR_BASE,
    RECORD_LINEAR_START,
} record_type;

enum {
    HEX_FILE_MAX = 4 << 20,
    AT_SIZE = 0,
    AT_OFFSET = 1,
    AT_TYPE = 3,
    AT_DATA = 4,
    RECORD_OVERHEAD = AT_DATA + 1,
    BYTES_PER_LINE = 16,
};

static const char digits[] = "0123456789ABCDEF";

typedef struct {
    flash_contents *contents;
    text_reader lines;
    uint8_t record[RECORD_OVERHEAD + UINT8_MAX];
    uint32_t base;
    bool has_data, ended;
} parser;

static uint8_t sum_of(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = (uint8_t)(sum + bytes[i]);
    return sum;
}

static uint8_t decode_byte(const char pair[2])
{
    const ptrdiff_t high = strchr(digits, toupper(pair[0])) - digits;
    const ptrdiff_t low = strchr(digits, toupper(pair[1])) - digits;
    return (uint8_t)(16 * high + low);
}

static bool decode_record(parser *self, problem *error)
{
    const origin at = self->lines.at;
    const char *text = self->lines.fields[0];
    if (*text++ != ':')
        return BAD_INPUT(error, at, "not Intel HEX: the line does not start with a colon");
    const size_t length = strspn(text, "0123456789ABCDEFabcdef");
    if (text[length] != '\0' || self->lines.count > 1)
        return BAD_INPUT(error, at, "the record has a character that is not a hexadecimal digit");

    const size_t size = (size_t)RECORD_OVERHEAD + (length >= 2 ? decode_byte(text) : 0U);
    if (length != 2 * size)
        return BAD_INPUT(error, at, "the record has %zu digits, and should have %zu", length,
                         2 * size);
    for (size_t i = 0; i < size; i++)
        self->record[i] = decode_byte(text + 2 * i);
    return sum_of(self->record, size) == 0 ||
           BAD_INPUT(error, at, "the record's checksum is wrong; the file is damaged");
}

static bool store_data(parser *self, problem *error)
{
    const uint64_t start = (uint64_t)self->base + tinyake_get_be16(self->record + AT_OFFSET);
    for (uint32_t i = 0; i < self->record[AT_SIZE]; i++) {
        const uint64_t address = start + i;
        if (!address_is_flash(address))
            return BAD_INPUT(error, self->lines.at,
                             "address 0x%04" PRIX64 " is outside the flash of the MSP430F1611, "
                             "which is 0x%X to 0x%X and 0x%X to 0x%X",
                             address, INFORMATION_START, INFORMATION_END - 1, MAIN_START,
                             ADDRESS_END - 1);
        if (self->contents->present[address])
            return BAD_INPUT(error, self->lines.at,
                             "the record overlaps an earlier one at address 0x%04" PRIX64, address);
        contents_put(self->contents, (uint32_t)address, self->record + AT_DATA + i, 1);
        self->has_data = true;
    }
    return true;
}

static bool apply_record(parser *self, problem *error)
{
    static const uint8_t sizes[] = {
        [RECORD_END] = 0,         [RECORD_SEGMENT_BASE] = 2, [RECORD_SEGMENT_START] = 4,
        [RECORD_LINEAR_BASE] = 2, [RECORD_LINEAR_START] = 4,
    };
    const uint8_t type = self->record[AT_TYPE], size = self->record[AT_SIZE];
    if (type == RECORD_DATA)
        return store_data(self, error);
    if (type >= COUNT_OF(sizes))
        return BAD_INPUT(error, self->lines.at, "unknown record type %02X", type);
    if (size != sizes[type])
        return BAD_INPUT(error, self->lines.at,
                         "a record of type %02X must have %u bytes of data, not %u", type,
                         sizes[type], size);

    if (type == RECORD_SEGMENT_BASE || type == RECORD_LINEAR_BASE)
        self->base = (uint32_t)tinyake_get_be16(self->record + AT_DATA)
                     << (type == RECORD_SEGMENT_BASE ? 4 : 16);
    self->ended = type == RECORD_END;
    return true;
}

static bool parse_records(parser *self, problem *error)
{
    while (text_next(&self->lines)) {
        if (self->ended)
            return BAD_INPUT(error, self->lines.at, "the file goes on after its end record");
        if (!decode_record(self, error) || !apply_record(self, error))
            return false;
    }
    self->lines.at.line += self->lines.at.line == 0;
    if (!self->ended)
        return BAD_INPUT(error, self->lines.at, "there is no end record; the file was cut short");
    return self->has_data || BAD_INPUT(error, self->lines.at, "the file holds no data");
}

bool hex_parse(flash_contents *out, const file_content *content, problem *error)
{
    if (strncmp(content->bytes, "\177ELF", 4) == 0)
        return BAD_INPUT(error, origin_of(content->path),
                         "this is ELF, not Intel HEX; \"llvm-objcopy -O ihex\" converts it");
    parser self = {.contents = out};
    const bool parsed = text_begin(&self.lines, content, error) && parse_records(&self, error);
    tinyake_bytes_wipe(self.record, sizeof self.record);
    return parsed;
}

bool hex_read(flash_contents *out, const char *path, problem *error)
{
    file_content file;
    if (!file_read(&file, path, HEX_FILE_MAX, error))
        return false;
    const bool parsed = hex_parse(out, &file, error);
    tinyake_bytes_wipe(file.bytes, file.size);
    free(file.bytes);
    return parsed;
}

/* Returns the end of the line. */
static char *encode_record(char *out, record_type type, const flash_contents *contents,
                           address_range range)
{
    const size_t size = range.end - range.start;
    uint8_t record[RECORD_OVERHEAD + BYTES_PER_LINE] = {
        [AT_SIZE] = (uint8_t)size, [AT_TYPE] = (uint8_t)type};
    tinyake_put_be16(record + AT_OFFSET, (uint16_t)range.start);
    memcpy(record + AT_DATA, contents->bytes + range.start, size);
    record[AT_DATA + size] = (uint8_t)-sum_of(record, AT_DATA + size);

    *out++ = ':';
    for (size_t i = 0; i < RECORD_OVERHEAD + size; i++) {
        *out++ = digits[record[i] >> 4];
        *out++ = digits[record[i] & 0xF];
    }
    *out++ = '\n';
    tinyake_bytes_wipe(record, sizeof record);
    return out;
}

bool hex_write(const char *path, const flash_contents *contents, problem *error)
{
    /* At worst each byte has a line of its own. */
    char *text = memory_array(ADDRESS_END, 2 * (RECORD_OVERHEAD + 1) + 2), *end = text;
    address_range rest = {0, ADDRESS_END}, line;
    while (contents_next_run(&line, contents, &rest, 1, BYTES_PER_LINE))
        end = encode_record(end, RECORD_DATA, contents, line);
    end = encode_record(end, RECORD_END, contents, (address_range){0});

    const size_t size = (size_t)(end - text);
    const bool written = file_replace_secret(path, text, size, error);
    tinyake_bytes_wipe(text, size);
    free(text);
    return written;
}
