/* Reads the line as YAML, of which JSON is a part. */
#include "sim/input/formats/k7_preamble.h"

#include <math.h>
#include <string.h>

#include "sim/input/date.h"
#include "sim/input/yaml/document.h"

enum {
    PREAMBLE_SIZE_MAX = 1 << 16,
};

static const char *text_of(const document_node *map, const char *key)
{
    const document_item *item = document_find(map, key);
    return item && item->value->kind == DOCUMENT_SCALAR ? item->value->text : NULL;
}

static bool read_date(double *out, const document_node *map, const char *key, problem *error)
{
    const char *text = text_of(map, key);
    return !text || date_parse(out, text) ||
           BAD_INPUT(error, map->at, "%s \"%.40s\" is not a date like 2018-01-31 16:32:22", key,
                     text);
}

static bool read_fields(k7_preamble *out, input_notes *notes, const document_node *map,
                        problem *error)
{
    const char *start = text_of(map, "start_date"), *frame_size = text_of(map, "tx_length");
    notes_add(notes, "a K7 trace%s%.40s%s%.8s%s", start ? " from " : "", start ? start : "",
              frame_size ? ", measured with frames of " : "", frame_size ? frame_size : "",
              frame_size ? " bytes" : "");
    return read_date(&out->start_s, map, "start_date", error) &&
           read_date(&out->stop_s, map, "stop_date", error);
}

bool k7_preamble_take(k7_preamble *out, input_notes *notes, const file_content *text,
                      problem *error)
{
    *out = (k7_preamble){NAN, NAN};
    char *const start = text->bytes + strspn(text->bytes, " \t\r\n");
    const size_t length = strcspn(start, "\r\n"), end = (size_t)(start - text->bytes) + length;
    /* Anything else that begins with a brace is JSON through and through, and no table. */
    const char *next_line = start + length + strspn(start + length, " \t\r\n");
    if (*start != '{' || end > PREAMBLE_SIZE_MAX || !memchr(start, '}', length) ||
        strchr("{[]}", *next_line))
        return true;

    arena scratch = {0};
    const file_content line = {text->path, ARENA_FORMAT(&scratch, "%.*s", (int)end, text->bytes),
                               end};
    const document_node *map = NULL;
    const bool read =
        document_parse(&map, &scratch, &line, error) && read_fields(out, notes, map, error);
    arena_free(&scratch);
    memset(start, ' ', length);
    return read;
}
