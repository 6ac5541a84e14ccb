/* Feeds the text reader one line after another, and checks the shape of each. */
#include "sim/output/rows.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/number.h"
#include "sim/system/memory.h"

enum {
    ROW_SIZE_MAX = 1 << 20,
};

/* Far above any result, and low enough to compute an axis for. */
#define MAGNITUDE_MAX 1e30

static bool split(row_reader *self, problem *error)
{
    const origin at = {self->line.at.source, self->line.at.line + 1, 0};
    const size_t length = strlen(self->buffer);
    if (length == 0 || self->buffer[length - 1] != '\n')
        return BAD_INPUT(error, at, "%s",
                         feof(self->stream) ? "the file is cut short within this row"
                                            : "this is not a row of text");
    size_t end = strcspn(self->buffer, "\r\n");
    for (self->empty_at_end = 0; end > 0 && self->buffer[end - 1] == ','; end--)
        self->empty_at_end++;
    if (!text_begin(&self->line, &(file_content){at.source, self->buffer, length}, error))
        return false;
    text_next(&self->line);
    self->line.at = at;
    return self->line.count <= self->columns ||
           BAD_INPUT(error, at, "this row has too many fields");
}

bool rows_next(row_reader *self, problem *error)
{
    while (fgets(self->buffer, ROW_SIZE_MAX, self->stream)) {
        self->broken = !split(self, error);
        if (self->broken || self->line.count > 0)
            return !self->broken;
    }
    self->broken = ferror(self->stream) != 0;
    return self->broken && BAD_INPUT(error, self->line.at, "cannot read it: %s", strerror(errno));
}

bool rows_open(row_reader *out, const char *path, problem *error)
{
    *out = (row_reader){.line.at = origin_of(path),
                        .columns = TEXT_FIELDS_MAX,
                        .buffer = memory_array(ROW_SIZE_MAX, 1)};
    out->stream = fopen(path, "rb");
    if (!out->stream)
        return BAD_INPUT(error, origin_of(path), "cannot read it: %s", strerror(errno));
    if (!rows_next(out, error))
        return !out->broken && BAD_INPUT(error, ((origin){path, 1, 0}), "the file is empty");
    out->columns = out->line.count;
    return true;
}

bool rows_find(size_t *columns, const row_reader *self, const char *const *names, problem *error)
{
    for (; *names; names++, columns++) {
        *columns = 0;
        while (*columns < self->columns && strcmp(rows_text(self, *columns), *names) != 0)
            ++*columns;
        if (*columns == self->columns)
            return BAD_INPUT(error, self->line.at, "the header has no column \"%s\"", *names);
    }
    return true;
}

bool rows_is_whole(const row_reader *self)
{
    return self->line.count + self->empty_at_end >= self->columns;
}

const char *rows_text(const row_reader *self, size_t column)
{
    return column < self->line.count ? self->line.fields[column] : "";
}

bool rows_number(double *out, const row_reader *self, size_t column, problem *error)
{
    const char *text = rows_text(self, column);
    *out = NAN;
    if (*text && !number_parse(out, text))
        return BAD_INPUT(error, self->line.at, "\"%.40s\" is not a number", text);
    return !(fabs(*out) > MAGNITUDE_MAX) ||
           BAD_INPUT(error, self->line.at, "%.40s is too large to be a result", text);
}

void rows_close(row_reader *self)
{
    if (self->stream)
        fclose(self->stream);
    free(self->buffer);
}
