/* Splits text into lines and fields, in place. */
#include "sim/input/text.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

#include "sim/input/encoding.h"

enum {
    PLAIN_FIELDS_MAX = 8,
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

bool text_begin(text_reader *reader, const file_content *content, problem *error)
{
    const size_t length = strlen(content->bytes);
    if (length < content->size)
        return BAD_INPUT(
            error, text_locate(content, length),
            "a zero byte: this is not text, or it is UTF-16 and must be saved as UTF-8");

    *reader = (text_reader){.at = origin_of(content->path), .rest = content->bytes};
    if (strncmp(reader->rest, "\xEF\xBB\xBF", 3) == 0)
        reader->rest += 3;
    return true;
}

static bool ends_field(const char *text)
{
    return strchr(",;\t\r\n", text[strspn(text, " ")]) != NULL;
}

/* Returns the quote that closes the one at `start`. One on a later line must end its field. If
 * there is none, the first is just a character, and is returned itself. */
static char *closing_quote(char *start)
{
    bool same_line = true;
    for (char *c = start + 1; *(c += strcspn(c, "\"\r\n")); c++)
        if (*c != '"')
            same_line = false;
        else if (c[1] == '"')
            c++;
        else
            return same_line || ends_field(c + 1) ? c : start;
    return start;
}

static uint32_t count_breaks(const char *from, const char *to)
{
    uint32_t count = 0;
    for (; from < to; from++)
        count += *from == '\n' || (*from == '\r' && from[1] != '\n');
    return count;
}

/* What a spreadsheet leaves in a cell whose formula failed must not pass for a comment. */
static bool is_failed_cell(const char *text)
{
    const size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const char *after = text + length + (text[length] == '!' || text[length] == '?');
    return (after > text + length || strncmp(text, "#N/A", 4) == 0) && length > 3 && length < 8 &&
           strchr(",;\t\r\n", *after);
}

/* As in the header "Node #,X,Y". */
static bool ends_name(const char *line, const char *hash)
{
    return hash[1] != '\0' && strchr(",;\t", hash[1]) && hash > line + 1 &&
           isalpha((unsigned char)hash[-2]) && isalpha((unsigned char)*line);
}

bool text_fits_shape(const text_shape *shape, const char *line)
{
    size_t cells = 1;
    for (; *line && *line != '\n' && *line != '\r'; line++)
        cells += shape->separator == ' '
                     ? is_blank(*line) && !strchr(" \t\r\n", line[1])
                     : *line == shape->separator &&
                           (cells < shape->width || !strchr(",;\t\r\n", line[1]));
    return shape->separator != '\0' && cells == shape->width;
}

/* Between blanks, a row has all of its cells. So a word that begins with # is a cell if the row
 * needs it, and the `missing` words from there on, to be whole. */
static bool completes_row(const char *hash, size_t missing)
{
    const char *word = hash;
    for (size_t i = 0; i < missing; i++) {
        const size_t length = strcspn(word, " \t\r\n");
        if (length == 0 || (length == 1 && *word == '#') || missing > TEXT_FIELDS_MAX)
            return false;
        word += length + strspn(word + length, " \t");
    }
    return strchr("#%/\r\n", *word) || (missing > 1 && isdigit((unsigned char)hash[1]));
}

/* As in "#1,0,0" and "1,rack #2,5", but not after a number. `cell` is the start of the cell that
 * has the sign, and `index` counts from 0. */
static bool is_in_cell(const text_shape *shape, const char *cell, size_t index, const char *hash)
{
    const bool numbers = isdigit((unsigned char)hash[1]);
    cell += strspn(cell, " ");
    if (shape->separator == '\0' || index >= shape->width)
        return false;
    if (cell == hash && index == 0)
        return numbers && shape->begins_with_name && text_fits_shape(shape, hash);
    if (shape->separator == ' ')
        return cell == hash ? completes_row(hash, shape->width - index)
                            : numbers && isalpha((unsigned char)hash[-1]);
    if (cell == hash && numbers)
        return true;
    if (cell < hash && cell + strspn(cell, "0123456789+-., ") >= hash)
        return false;
    const char stops[] = {shape->separator, '\r', '\n', '#', '\0'};
    if (index + 1 < shape->width && hash[1 + strcspn(hash + 1, stops)] == shape->separator)
        return true;
    return numbers && !strchr("0123456789+-.", *cell);
}

static void begin_line(text_reader *reader)
{
    reader->separator = ' ';
    reader->at.line += 1 + reader->quoted_breaks;
    reader->quoted_breaks = 0;
}

static char *after_break(char *end)
{
    return end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
}

char *text_next_line(text_reader *reader)
{
    char *const line = reader->rest, *c = line;
    if (*line == '\0')
        return NULL;
    begin_line(reader);
    const char *cell = line;
    for (size_t index = 0; *c && *c != '\n' && *c != '\r'; c++) {
        if (*c == '#' && !is_failed_cell(c) && !ends_name(line, c) &&
            !is_in_cell(&reader->shape, cell, index, c))
            break;
        if (reader->shape.separator == ' ' ? is_blank(*c) : *c == reader->shape.separator) {
            index += reader->shape.separator != ' ' || c > cell;
            cell = c + 1;
        }
        if (*c == '"' && (c == line || strchr(",; \t", c[-1]))) {
            char *closing = closing_quote(c);
            reader->quoted_breaks += count_breaks(c, closing);
            c = closing;
        } else if (*c == ';' || (*c == ',' && reader->separator == ' ')) {
            reader->separator = *c;
        }
    }

    char *end = *c == '#' ? c + strcspn(c, "\r\n") : c;
    reader->rest = after_break(end);
    reader->comment = *c == '#' ? c + 1 : NULL;
    *c = *end = '\0';
    return line;
}

static void unquote(char *field)
{
    const size_t length = strlen(field);
    if (length < 2 || field[0] != '"' || field[length - 1] != '"')
        return;
    char *to = field;
    for (size_t i = 1; i < length - 1; i += field[i] == '"' && field[i + 1] == '"' ? 2 : 1)
        *to++ = field[i];
    *to = '\0';
}

/* Ends the field at `start`, and returns where the next starts, or null after the last. */
static char *cut_field(char *start, char separator)
{
    char *end = *start == '"' ? closing_quote(start) : start;
    while (*end && (separator == ' ' ? !is_blank(*end) : *end != separator))
        end++;
    char *next = *end ? end + 1 : NULL;
    while (end > start && is_blank(end[-1]))
        end--;
    *end = '\0';
    if (*start == '"')
        unquote(start);
    return next;
}

void text_split(text_reader *reader, char *line)
{
    reader->count = 0;
    for (size_t index = 0; line; index++) {
        while (*line == ' ' || (*line == '\t' && reader->separator != '\t'))
            line++;
        char *next = cut_field(line, reader->separator);
        if (index < TEXT_FIELDS_MAX)
            reader->fields[index] = line;
        if (*line) /* empty fields at the end, which spreadsheets add, do not count */
            reader->count = index + 1;
        line = next;
    }
}

bool text_next_plain(text_reader *reader)
{
    static const bool ends_word[UCHAR_MAX + 1] = {
        ['\0'] = true, ['\n'] = true, ['\r'] = true, [' '] = true, ['\t'] = true, ['"'] = true,
        [','] = true,  [';'] = true,  ['#'] = true,  ['%'] = true, ['/'] = true,
    };
    char *starts[PLAIN_FIELDS_MAX], *ends[PLAIN_FIELDS_MAX], *c = reader->rest;
    size_t count = 0;
    for (; count < PLAIN_FIELDS_MAX; count++) {
        while (is_blank(*c))
            c++;
        if (ends_word[(unsigned char)*c])
            break;
        for (starts[count] = c++; !ends_word[(unsigned char)*c];)
            c++;
        ends[count] = c;
    }
    if (*c != '\n' && *c != '\r')
        return false;

    begin_line(reader);
    reader->rest = after_break(c);
    reader->comment = NULL;
    reader->count = count;
    for (size_t i = 0; i < count; i++) {
        reader->fields[i] = starts[i];
        *ends[i] = '\0';
    }
    return true;
}

bool text_next(text_reader *reader)
{
    reader->count = 0;
    for (char *line; reader->count == 0 && (line = text_next_line(reader));)
        text_split(reader, line);
    return reader->count > 0;
}

origin text_locate(const file_content *content, size_t offset)
{
    const char *end = content->bytes + (offset < content->size ? offset : content->size);
    return (origin){.source = content->path, .line = 1 + count_breaks(content->bytes, end)};
}

static bool is_printable(uint32_t c)
{
    const bool control = c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029;
    return !control && (c < 0xFFFD || c > 0xFFFF);
}

bool text_is_printable(const char *text)
{
    while (*text)
        if (!is_printable(encoding_next_character(&text)))
            return false;
    return true;
}

void text_copy_printable(char *out, size_t room, const char *text)
{
    size_t used = 0;
    while (*text) {
        const char *start = text;
        const uint32_t c = encoding_next_character(&text);
        const size_t size = is_printable(c) ? (size_t)(text - start) : 1;
        if (used + size >= room)
            break;
        if (c == '\r' && *text == '\n')
            continue;
        memcpy(out + used, is_printable(c) ? start : c >= '\t' && c <= '\r' ? " " : "?", size);
        used += size;
    }
    out[used] = '\0';
}
