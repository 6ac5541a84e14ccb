/* Counts, shortens, wraps and escapes UTF-8. */
#include "sim/plot/label.h"

#include <string.h>

#include "sim/input/text.h"

#define WORD_JOINER "\xE2\x81\xA0" /* has no width */

static const char *skip_characters(const char *text, size_t count)
{
    for (; *text && count > 0; count--)
        while (((unsigned char)*++text & 0xC0) == 0x80) {
        }
    return text;
}

size_t label_length(const char *text)
{
    size_t length = 0;
    for (; *text; text = skip_characters(text, 1))
        length++;
    return length;
}

const char *label_shorten(arena *owner, const char *text, size_t length)
{
    const size_t whole = label_length(text), head = length / 2;
    if (whole <= length)
        return text;
    return ARENA_FORMAT(owner, "%.*s…%s", (int)(skip_characters(text, head) - text), text,
                        skip_characters(text, whole + head + 1 - length));
}

const char *label_wrap(arena *owner, const char *text, size_t length)
{
    memory_text wrapped;
    FILE *out = memory_text_begin(&wrapped);
    size_t used = 0;
    for (char *rest = ARENA_FORMAT(owner, "%s", text); rest;) {
        const char *word = label_shorten(owner, strsep(&rest, " "), length);
        const bool fits = used + label_length(word) <= length;
        fprintf(out, "%s%s", used == 0 ? "" : fits ? " " : "\n", word);
        used = (fits ? used : 0) + label_length(word) + 1;
    }
    return arena_keep(owner, memory_text_end(&wrapped));
}

size_t label_lines(const char *text)
{
    size_t lines = 1;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

/* Gnuplot 6 draws \U+221E as one character even if the backslash is escaped. Both versions copy
 * "]]>" and "&#x" into an SVG as they are, where they are markup. So a joiner parts them. */
static bool starts_markup(const char *text)
{
    return strncmp(text, "\\U+", 3) == 0 || strncmp(text, "]>", 2) == 0 ||
           strncmp(text, "&#", 2) == 0;
}

/* Octal escapes are decoded only after gnuplot has looked for quotes, commands, macros and the
 * ends of blocks. After a leading zero gnuplot 5 takes a fourth digit and gnuplot 6 does not, so a
 * digit that follows an escape is escaped too. */
static void quote_line(FILE *out, const char *line, bool is_format)
{
    bool escaped = false;
    for (const char *c = line; *c; c++) {
        escaped = strchr("\"\\`@{}#", *c) || (escaped && *c >= '0' && *c <= '9');
        if (escaped)
            fprintf(out, "\\%03o", (unsigned)(unsigned char)*c);
        else if (*c == '%' && is_format)
            fputs("%%", out);
        else
            fputc(*c, out);
        if (starts_markup(c))
            fputs(WORD_JOINER, out);
    }
}

/* A file's name may hold any bytes, and XML may not. */
const char *label_quote(arena *owner, const char *text, bool is_format)
{
    const size_t room = strlen(text) + 1;
    char *line = ARENA_ARRAY(owner, char, room);
    memory_text quoted;
    FILE *out = memory_text_begin(&quoted);
    fputc('"', out);
    for (char *rest = ARENA_FORMAT(owner, "%s", text); rest;) {
        text_copy_printable(line, room, strsep(&rest, "\n"));
        quote_line(out, line, is_format);
        fputs(rest ? "\\n" : "\"", out);
    }
    return arena_keep(owner, memory_text_end(&quoted));
}
