/* Writes a header, a loadable segment for each run of bytes, and the empty symbol table without
 * which Cooja cannot load the file. */
#include "sim/deploy/elf.h"

#include <stdlib.h>
#include <string.h>

#include "crypto/bytes.h"
#include "firmware/telosb/little_endian.h"
#include "sim/system/files.h"
#include "sim/system/memory.h"

#define SECTION_NAMES "\0.symtab\0.strtab"

enum {
    NAME_OF_SYMBOLS = 1,
    NAME_OF_STRINGS = 9,
};

enum {
    SECTION_SYMBOLS = 1,
    SECTION_STRINGS, /* holds the names of the sections too */
    SECTION_COUNT,
};

/* From the System V ABI, since not every system has <elf.h>. */
enum {
    FILE_HEADER_SIZE = 52,
    SECTION_HEADER_SIZE = 40,
    SEGMENT_HEADER_SIZE = 32,
    SYMBOL_SIZE = 16,
    EV_CURRENT = 1,
    ET_EXEC = 2,
    EM_MSP430 = 105,
    SHT_SYMTAB = 2,
    SHT_STRTAB = 3,
    PT_LOAD = 1,
    PF_X = 1,
    PF_R = 4,
};

/* Where the parts of the file start. The segments' bytes follow their headers. */
enum {
    AT_SECTIONS = FILE_HEADER_SIZE,
    AT_SYMBOLS = AT_SECTIONS + SECTION_COUNT * SECTION_HEADER_SIZE,
    AT_STRINGS = AT_SYMBOLS + SYMBOL_SIZE,
    AT_SEGMENTS = AT_STRINGS + (sizeof SECTION_NAMES + 3) / 4 * 4,
};

/* These two return the end of what they have put. */
static uint8_t *put_halves(uint8_t *out, const uint16_t *halves, size_t count)
{
    for (size_t i = 0; i < count; i++, out += 2)
        put_le16(out, halves[i]);
    return out;
}

static uint8_t *put_words(uint8_t *out, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++, out += 4)
        put_le32(out, words[i]);
    return out;
}

static void describe(uint8_t *file, uint16_t entry, uint16_t segments)
{
    /* It has 32 bits, and the low byte first. */
    static const uint8_t identity[16] = {0x7F, 'E', 'L', 'F', 1, 1, EV_CURRENT};
    const uint16_t kind[] = {ET_EXEC, EM_MSP430};
    const uint32_t places[] = {EV_CURRENT, entry, AT_SEGMENTS, AT_SECTIONS, 0 /* flags */};
    const uint16_t sizes[] = {FILE_HEADER_SIZE,    SEGMENT_HEADER_SIZE, segments,
                              SECTION_HEADER_SIZE, SECTION_COUNT,       SECTION_STRINGS};
    /* Name, type, flags, address, offset, size, link, info, alignment, and an entry's size. */
    const uint32_t sections[SECTION_COUNT][SECTION_HEADER_SIZE / 4] = {
        [SECTION_SYMBOLS] = {NAME_OF_SYMBOLS, SHT_SYMTAB, 0, 0, AT_SYMBOLS, SYMBOL_SIZE,
                             SECTION_STRINGS, 1, 0, SYMBOL_SIZE},
        [SECTION_STRINGS] = {NAME_OF_STRINGS, SHT_STRTAB, 0, 0, AT_STRINGS, sizeof SECTION_NAMES},
    };

    memcpy(file, identity, sizeof identity);
    uint8_t *next = put_halves(file + sizeof identity, kind, COUNT_OF(kind));
    next = put_words(next, places, COUNT_OF(places));
    next = put_halves(next, sizes, COUNT_OF(sizes));
    for (size_t i = 0; i < SECTION_COUNT; i++)
        next = put_words(next, sections[i], COUNT_OF(sections[i]));
    memcpy(file + AT_STRINGS, SECTION_NAMES, sizeof SECTION_NAMES);
}

bool elf_write(const char *path, const flash_contents *contents, problem *error)
{
    address_range rest = {0, ADDRESS_END}, run;
    uint16_t count = 0;
    while (contents_next_run(&run, contents, &rest, 1, ADDRESS_END))
        count++;

    size_t size = AT_SEGMENTS + (size_t)count * SEGMENT_HEADER_SIZE;
    uint8_t *bytes = memory_array(size + ADDRESS_END, 1);
    describe(bytes, get_le16(contents->bytes + RESET_VECTOR), count);

    uint8_t *next = bytes + AT_SEGMENTS;
    for (rest.start = 0; contents_next_run(&run, contents, &rest, 1, ADDRESS_END);) {
        const uint32_t length = run.end - run.start;
        /* Type, offset, virtual and physical address, size in file and memory, flags, alignment. */
        const uint32_t segment[] = {PT_LOAD, (uint32_t)size, run.start,   run.start,
                                    length,  length,         PF_R | PF_X, 1};
        next = put_words(next, segment, COUNT_OF(segment));
        memcpy(bytes + size, contents->bytes + run.start, length);
        size += length;
    }

    const bool written = file_replace_secret(path, bytes, size, error);
    tinyake_bytes_wipe(bytes, size);
    free(bytes);
    return written;
}
