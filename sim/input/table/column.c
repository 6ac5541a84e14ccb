/* Takes the fields of a header apart, and matches them with the names of a column. */
#include "sim/input/table/column.h"

#include <ctype.h>
#include <string.h>

bool column_convert(double *value, const sheet_column *self, const char *symbol)
{
    return unit_convert(value, symbol, self->unit) || unit_convert(value, symbol, self->other_unit);
}

const char *column_unit(const sheet_column *self, const char *spelled)
{
    /* "meters" spells out a unit, but dB for dBm is another. */
    const char *symbol = unit_exists(spelled) ? spelled : unit_spelled_out(spelled, self->unit);
    return symbol && column_convert(&(double){0}, self, symbol) ? symbol : NULL;
}

column_label column_label_of(const sheet_column *self, const char *field)
{
    column_label out = {0};
    size_t length = strcspn(field, "([/");
    const char *unit = field + length + (field[length] != '\0');
    if (field[length] == '\0') {
        size_t last_word = length;
        while (last_word > 0 && !strchr("_ .", field[last_word - 1]))
            last_word--;
        if (last_word > 1 && column_unit(self, field + last_word)) {
            unit = field + last_word;
            length = last_word;
        }
    }
    snprintf(out.unit, sizeof out.unit, "%.*s", (int)strcspn(unit, ")]"), unit);

    for (size_t i = 0, used = 0; i < length && used + 1 < sizeof out.name; i++)
        if (!strchr(" _-.:#'", field[i]))
            out.name[used++] = (char)tolower((unsigned char)field[i]);
    return out;
}

/* Steps through a list of words. Returns the length of the next, or 0 after the last. */
static size_t next_word(const char **word, size_t length)
{
    if (!*word)
        return 0;
    *word += length + 1;
    return strcspn(*word, " ");
}

/* Whether the first `size` letters of the text are at most two qualifiers. */
static bool only_qualifies(const char *text, size_t size, const char *qualifiers)
{
    const char *first = qualifiers;
    for (size_t length = 0; size > 0 && (length = next_word(&first, length));) {
        if (length > size || strncmp(text, first, length) != 0)
            continue;
        const char *second = qualifiers;
        for (size_t more = 0; length < size && (more = next_word(&second, more));)
            if (length + more == size && strncmp(text + length, second, more) == 0)
                return true;
        if (length == size)
            return true;
    }
    return size == 0;
}

static bool bears_name(const char *text, const char *name, size_t length, const char *qualifiers)
{
    for (const char *at = text; (at = strchr(at, *name)); at++)
        if (strncmp(at, name, length) == 0 &&
            only_qualifies(text, (size_t)(at - text), qualifiers) &&
            only_qualifies(at + length, strlen(at + length), qualifiers))
            return true;
    return false;
}

/* Of two fields with the same name the later counts: a header may begin with the keyword of its
 * rows. */
static size_t find_label(const column_label *labels, size_t count, const char *names,
                         const char *qualifiers)
{
    for (size_t length = 0; (length = next_word(&names, length));)
        for (size_t i = count; i-- > 0;)
            if (bears_name(labels[i].name, names, length, qualifiers))
                return i;
    return COLUMN_NOWHERE;
}

size_t column_find(const sheet_column *self, const text_reader *header)
{
    column_label labels[TEXT_FIELDS_MAX];
    const size_t count = text_kept_fields(header);
    for (size_t i = 0; i < count; i++)
        labels[i] = column_label_of(self, header->fields[i]);

    size_t field = find_label(labels, count, self->names, NULL);
    if (field == COLUMN_NOWHERE)
        field = find_label(labels, count, self->names, self->qualifiers);
    if (field == COLUMN_NOWHERE)
        field = find_label(labels, count, self->weak_names, NULL);
    if (field == COLUMN_NOWHERE)
        field = find_label(labels, count, self->weak_names, self->qualifiers);
    return field;
}
