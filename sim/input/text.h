/* Yields the lines of UTF-8 text, split into fields.
 *
 * Lines end in LF, CRLF or CR. Blank lines are skipped, and # starts a comment. Fields are parted
 * by semicolons if the line has any, else by commas, else by blanks. They may be in double quotes,
 * which follow RFC 4180: a quoted field may hold separators, doubled quotes and line breaks.
 */
#ifndef SIM_TEXT_H
#define SIM_TEXT_H

#include "sim/system/files.h"

enum {
    TEXT_FIELDS_MAX = 128,
};

/* What a table's header says of its rows, by which a # in a cell is told from a comment. */
typedef struct {
    char separator; /* 0 if there is no header */
    size_t width;
    bool begins_with_name;
} text_shape;

typedef struct {
    text_shape shape;
    origin at;      /* the current line */
    char separator; /* of that line; a space stands for any run of blanks */
    size_t count;
    char *fields[TEXT_FIELDS_MAX]; /* any beyond these are counted, but not kept */
    char *comment;                 /* of that line, after its sign; null if there is none */
    char *rest;
    uint32_t quoted_breaks; /* within that line's fields */
} text_reader;

/* Skips a byte-order mark, and refuses a file that is not text. Reading alters the content. */
bool text_begin(text_reader *reader, const file_content *content, problem *error);

/* False at the end of the file. */
bool text_next(text_reader *reader);

/* The two steps of text_next(), for a caller that may choose another separator between them. The
 * line comes without its comment, may be blank, and is null at the end of the file. */
char *text_next_line(text_reader *reader);
void text_split(text_reader *reader, char *line);

/* Takes and splits the next line if it is like nearly all of a large file: a few numbers or words
 * between blanks, with no sign that could quote, part or comment. If not, it changes nothing. */
bool text_next_plain(text_reader *reader);

/* Whether the line has as many cells as the header. */
bool text_fits_shape(const text_shape *shape, const char *line);

static inline size_t text_kept_fields(const text_reader *row)
{
    return row->count < TEXT_FIELDS_MAX ? row->count : TEXT_FIELDS_MAX;
}

/* Where the byte at `offset` is. */
origin text_locate(const file_content *content, size_t offset);

/* Whether this is UTF-8 that stays on one line and holds no control characters. */
bool text_is_printable(const char *text);

/* Copies as many whole characters as fit, with a space for a tab or a line break, and a question
 * mark for whatever else is not printable. */
void text_copy_printable(char *out, size_t room, const char *text);

#endif
