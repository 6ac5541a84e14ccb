/* Tells an encoding by a file's first bytes, and converts it. */
#include "sim/input/encoding.h"

#include <iconv.h>
#include <string.h>

#include "sim/input/text.h"

#define UTF8_MARK "\xEF\xBB\xBF"

/* Random bytes have over twice this share, and text has next to none. */
#define BINARY_SHARE_MAX 0.05

static bool starts_with(const file_content *content, const char *bytes, size_t size)
{
    return content->size >= size && memcmp(content->bytes, bytes, size) == 0;
}

/* Null if characters are single bytes, or UTF-8. Without a mark, UTF-16 shows by the zeros in its
 * first two characters. */
static const char *wide_encoding(const file_content *content)
{
    const char *b = content->bytes;
    const bool two_characters = content->size >= 4;
    if (starts_with(content, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(content, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(content, "\xFF\xFE", 2) || (two_characters && b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (starts_with(content, "\xFE\xFF", 2) || (two_characters && !b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return NULL;
}

static bool narrow(file_content *content, arena *owner, const char *encoding, problem *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAILED(error, "this system cannot read %s; save %s as UTF-8", encoding,
                      content->path);

    char *from = content->bytes;
    size_t left = content->size, room = left / 2 * 3;
    char *to = content->bytes = ARENA_ARRAY(owner, char, room + 1);
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    content->size = (size_t)(to - content->bytes);
    return left == 0 || BAD_INPUT(error, text_locate(content, content->size),
                                  "the file is in %s, but is damaged or cut short here", encoding);
}

uint32_t encoding_next_character(const char **cursor)
{
    static const uint32_t smallest[] = {0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*cursor)++, lead = bytes[0];
    if (lead < 0x80)
        return lead;
    if (lead < 0xC0 || lead > 0xF4)
        return 0;

    const uint32_t trailing = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    uint32_t character = lead & (0x3FU >> trailing);
    for (uint32_t i = 1; i <= trailing; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = character >= 0xD800 && character < 0xE000;
    if (character < smallest[trailing - 1] || character > 0x10FFFF || surrogate)
        return 0;
    *cursor += trailing;
    return character;
}

static size_t count_unknown(const char *text)
{
    size_t count = 0;
    while (*text)
        if ((unsigned char)*text < 0x80)
            text++;
        else
            count += encoding_next_character(&text) == 0;
    return count;
}

static bool is_ascii(const file_content *content)
{
    uint64_t bits = 0;
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= content->size; at += sizeof word) {
        memcpy(&word, content->bytes + at, sizeof word);
        bits |= word;
    }
    while (at < content->size)
        bits |= (unsigned char)content->bytes[at++];
    return (bits & UINT64_C(0x8080808080808080)) == 0;
}

/* Where Latin-1 has control characters, letters from further on stand in. */
static char *put_latin1(char *to, unsigned char byte)
{
    const uint32_t character = byte < 0xA0 ? byte + 0x80U : byte;
    *to++ = (char)(0xC0 | character >> 6);
    *to++ = (char)(0x80 | (character & 0x3F));
    return to;
}

static void replace_unknown(file_content *content, arena *owner, bool as_latin1)
{
    const char *from = content->bytes;
    const size_t growth = count_unknown(from) * (as_latin1 ? 1 : strlen(ENCODING_UNKNOWN) - 1);
    if (growth == 0)
        return;
    content->size += growth;
    char *to = content->bytes = ARENA_ARRAY(owner, char, content->size + 1);
    while (*from) {
        const char *start = from;
        if (encoding_next_character(&from) == 0)
            to = as_latin1 ? put_latin1(to, (unsigned char)*start) : stpcpy(to, ENCODING_UNKNOWN);
        else
            while (start < from)
                *to++ = *start++;
    }
}

static const char *advice_for_binary(const file_content *content)
{
    if (starts_with(content, "PK\3\4", 4) || starts_with(content, "\xD0\xCF\x11\xE0", 4))
        return "; if it is a workbook, save the sheet as CSV";
    return starts_with(content, "\x1F\x8B", 2) ? "; unpack it with gunzip" : "";
}

static bool to_utf8(file_content *out, arena *owner, const file_content *content, bool as_latin1,
                    problem *error)
{
    const char *wide = wide_encoding(content);
    *out = *content;
    if (wide && !narrow(out, owner, wide, error))
        return false;
    const size_t length = strlen(out->bytes);
    if (length < out->size)
        return BAD_INPUT(error, text_locate(out, length), "a zero byte: this is not text%s",
                         advice_for_binary(out));

    while (starts_with(out, UTF8_MARK, strlen(UTF8_MARK))) {
        out->bytes += strlen(UTF8_MARK);
        out->size -= strlen(UTF8_MARK);
    }
    if (!is_ascii(out))
        replace_unknown(out, owner, as_latin1);
    return true;
}

bool encoding_to_utf8(file_content *out, arena *owner, const file_content *content, problem *error)
{
    return to_utf8(out, owner, content, false, error);
}

bool encoding_table_to_utf8(file_content *out, arena *owner, const file_content *content,
                            problem *error)
{
    return to_utf8(out, owner, content, true, error);
}

bool encoding_is_code_page(const file_content *content)
{
    return !wide_encoding(content) && count_unknown(content->bytes) > 0;
}

/* Control characters other than white space, and the 0xFF of erased flash. */
static size_t count_binary(const file_content *content)
{
    size_t count = 0;
    for (size_t i = 0; i < content->size; i++) {
        const unsigned char byte = (unsigned char)content->bytes[i];
        count += byte < '\t' || (byte > '\r' && byte < ' ') || byte == 0x7F || byte == 0xFF;
    }
    return count;
}

bool encoding_screen(const file_content *head, problem *error)
{
    /* The block may end between the two halves of a character of UTF-16. */
    const char *wide = wide_encoding(head);
    file_content whole = *head, text;
    if (wide && strncmp(wide, "UTF-16", 6) == 0) {
        const size_t high_byte = head->size - (strcmp(wide, "UTF-16LE") == 0 ? 1 : 2);
        whole.size -= ((unsigned char)head->bytes[high_byte] & 0xFC) == 0xD8 ? 2 : 0;
    }

    arena scratch = {0};
    const bool is_text =
        encoding_to_utf8(&text, &scratch, &whole, error) &&
        ((double)count_binary(wide ? &text : head) <= BINARY_SHARE_MAX * (double)head->size ||
         BAD_INPUT(error, text_locate(head, 0), "binary data: this is not text%s",
                   advice_for_binary(head)));
    arena_free(&scratch);
    return is_text;
}

bool encoding_read_text(file_content *out, const char *path, size_t limit, problem *error)
{
    return file_read_screened(out, path, limit, encoding_screen, error);
}
