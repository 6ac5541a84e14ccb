/* Writes a header, a loadable segment for each run of bytes, and the empty symbol table without
 * which Cooja cannot load the file. */
#include "sim/deploy/elf.h"

#include <elf.h>
#include <endian.h>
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

/* The start of the file. The segments' headers follow, and then their bytes. */
typedef struct {
    Elf32_Ehdr file;
    Elf32_Shdr sections[SECTION_COUNT];
    Elf32_Sym no_symbol;
    char strings[20];
} elf_start;

static void describe(elf_start *out, uint16_t entry, uint16_t segments)
{
    out->file = (Elf32_Ehdr){
        .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT},
        .e_type = htole16(ET_EXEC),
        .e_machine = htole16(EM_MSP430),
        .e_version = htole32(EV_CURRENT),
        .e_entry = htole32(entry),
        .e_phoff = htole32(sizeof *out),
        .e_shoff = htole32(offsetof(elf_start, sections)),
        .e_ehsize = htole16(sizeof out->file),
        .e_phentsize = htole16(sizeof(Elf32_Phdr)),
        .e_phnum = htole16(segments),
        .e_shentsize = htole16(sizeof(Elf32_Shdr)),
        .e_shnum = htole16(SECTION_COUNT),
        .e_shstrndx = htole16(SECTION_STRINGS),
    };
    out->sections[SECTION_SYMBOLS] = (Elf32_Shdr){
        .sh_name = htole32(NAME_OF_SYMBOLS),
        .sh_type = htole32(SHT_SYMTAB),
        .sh_offset = htole32(offsetof(elf_start, no_symbol)),
        .sh_size = htole32(sizeof out->no_symbol),
        .sh_link = htole32(SECTION_STRINGS),
        .sh_info = htole32(1),
        .sh_entsize = htole32(sizeof out->no_symbol),
    };
    out->sections[SECTION_STRINGS] = (Elf32_Shdr){
        .sh_name = htole32(NAME_OF_STRINGS),
        .sh_type = htole32(SHT_STRTAB),
        .sh_offset = htole32(offsetof(elf_start, strings)),
        .sh_size = htole32(sizeof SECTION_NAMES),
    };
    memcpy(out->strings, SECTION_NAMES, sizeof SECTION_NAMES);
}

bool elf_write(const char *path, const flash_contents *contents, problem *error)
{
    address_range rest = {0, ADDRESS_END}, run;
    uint16_t count = 0;
    while (contents_next_run(&run, contents, &rest, 1, ADDRESS_END))
        count++;

    size_t size = sizeof(elf_start) + count * sizeof(Elf32_Phdr);
    uint8_t *bytes = memory_array(size + ADDRESS_END, 1);
    describe((void *)bytes, get_le16(contents->bytes + RESET_VECTOR), count);

    Elf32_Phdr *segment = (void *)(bytes + sizeof(elf_start));
    for (rest.start = 0; contents_next_run(&run, contents, &rest, 1, ADDRESS_END); segment++) {
        const uint32_t length = run.end - run.start;
        *segment = (Elf32_Phdr){
            .p_type = htole32(PT_LOAD),
            .p_offset = htole32((uint32_t)size),
            .p_vaddr = htole32(run.start),
            .p_paddr = htole32(run.start),
            .p_filesz = htole32(length),
            .p_memsz = htole32(length),
            .p_flags = htole32(PF_R | PF_X),
            .p_align = htole32(1),
        };
        memcpy(bytes + size, contents->bytes + run.start, length);
        size += length;
    }

    const bool written = file_replace_secret(path, bytes, size, error);
    tinyake_bytes_wipe(bytes, size);
    free(bytes);
    return written;
}
