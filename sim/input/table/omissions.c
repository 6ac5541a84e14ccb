/* Describes a layout, and holds the spare columns of a header against the names that are known to
 * be harmless. */
#include "sim/input/table/omissions.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/system/memory.h"

enum {
    UNUSED_SHOWN = 4,
    COLUMNS_SHOWN = 8,
    REMARK_SIZE = 200,
};

static const sheet_column unit_column = {
    "unit", " unit units uom ", .qualifiers = " length distance coord coordinate pos position xy "};

static const sheet_column remark_column = {
    "remark",
    " note notes comment comments remark remarks description desc label name hostname mac address "
    "uid eui64 room color colour index seq ",
    .qualifiers = " node network "};

static bool is_named(const sheet_column *column, char *field)
{
    return column_find(column, &(text_reader){.count = 1, .fields = {field}}) != COLUMN_NOWHERE;
}

static bool is_spare(const sheet_layout *layout, const sheet_form *form, size_t field)
{
    for (size_t column = 0; column < form->count; column++)
        if (layout->field[column] == field)
            return false;
    return field != layout->unit_field;
}

void omissions_check_columns(sheet_layout *layout, input_notes *notes, const sheet_form *form,
                             const text_reader *header)
{
    const sheet_column harmless = {"spare", .names = form->harmless};
    memory_text text;
    FILE *list = memory_text_begin(&text);
    size_t count = 0;
    for (size_t i = 0; i < text_kept_fields(header); i++) {
        char *name = header->fields[i];
        const bool is_used = !is_spare(layout, form, i) ||
                             (i == 0 && form->keywords[0] && strcmp(name, form->keywords[0]) == 0);
        if (is_used || *name == '\0' || is_named(&remark_column, name) || is_named(&harmless, name))
            continue;
        if (layout->unit_field == COLUMN_NOWHERE && is_named(&unit_column, name)) {
            layout->unit_field = i;
            layout->unused--;
        } else if (count++ < COLUMNS_SHOWN) {
            fprintf(list, "%s\"%.24s\"", count > 1 ? ", " : "", name);
        }
    }
    char *names = memory_text_end(&text);
    if (count > 0)
        notes_warn(notes, header->at,
                   "the column%s %s%s %s not used, so all rows count alike, whatever they have "
                   "there",
                   notes_plural(count), names, count > COLUMNS_SHOWN ? " and more" : "",
                   count == 1 ? "is" : "are");
    free(names);
}

/* The caller frees the text. */
static char *describe_columns(const sheet_layout *layout, const sheet_form *form,
                              const text_reader *header)
{
    memory_text text;
    FILE *out = memory_text_begin(&text);
    const char *before = "";
    for (size_t column = 0; column < form->count; column++) {
        const sheet_column *wanted = &form->columns[column];
        const char *unit = *layout->unit[column] || wanted->unit == DIMENSION_TIME
                               ? layout->unit[column]
                               : dimension_base_unit(wanted->unit);
        if (layout->field[column] == COLUMN_NOWHERE)
            continue;
        fprintf(out, "%s%.*s", before, (int)strcspn(wanted->names + 1, " "), wanted->names + 1);
        if (layout->header_line > 0)
            fprintf(out, " = \"%.24s\"", header->fields[layout->field[column]]);
        fprintf(out, "%s%s", *unit ? " in " : "", unit);
        before = ", ";
    }
    if (layout->unit_field != COLUMN_NOWHERE)
        fprintf(out, ", unless \"%.24s\" gives another unit", header->fields[layout->unit_field]);
    for (size_t i = 0, shown = 0; layout->unused > 0 && i < text_kept_fields(header); i++)
        if (is_spare(layout, form, i) && shown++ < UNUSED_SHOWN)
            fprintf(out, "%s\"%.24s\"", shown == 1 ? "; not used: " : ", ", header->fields[i]);
    if (layout->unused > UNUSED_SHOWN)
        fprintf(out, " and %zu more", layout->unused - UNUSED_SHOWN);
    return memory_text_end(&text);
}

void omissions_note_columns(input_notes *notes, const sheet_layout *layout, const sheet_form *form,
                            const heading *above, bool names_columns)
{
    const text_reader *header = above->header;
    char *columns = describe_columns(layout, form, header);
    if (layout->header_line > 0)
        notes_add(notes, "columns, by line %u: %s", layout->header_line, columns);
    else
        notes_add(notes, "columns, with no header: %s", columns);
    if (layout->header_line == 0 &&
        (names_columns || (header->count == form->usual && form->usual > 1)))
        notes_warn(notes, header->at,
                   "this line is skipped as a title, and the columns are taken to be: %s. If that "
                   "is right, put # before the line; if not, name the columns, and give "
                   "each row all of them",
                   columns);
    free(columns);
}

static bool rescales(const sheet_column *column, const char *word)
{
    const char *symbol = column->unit == DIMENSION_NONE ? NULL : column_unit(column, word);
    double one = 1;
    return symbol && column_convert(&one, column, symbol) && one != 1;
}

void omissions_find_remark(unit_remark *out, const sheet_form *form, const char *text,
                           uint32_t line)
{
    static const char marks[] = " \t#%/:=,;.()[]\"";
    char words[REMARK_SIZE], *rest = NULL;
    snprintf(words, sizeof words, "%.*s", (int)strnlen(text, sizeof words - 1), text);
    words[strcspn(words, "\r\n")] = '\0';
    bool speaks_of_units = false, follows_in = false;
    for (char *word = strtok_r(words, marks, &rest), *next; word; word = next) {
        next = strtok_r(NULL, marks, &rest);
        const bool is_in = next && strcasecmp(word, "in") == 0;
        for (size_t i = 0; !is_in && (speaks_of_units || follows_in) && i < form->count; i++)
            if (rescales(&form->columns[i], word)) {
                snprintf(out->unit, sizeof out->unit, "%s", word);
                out->line = line;
            }
        speaks_of_units |= strcasecmp(word, "unit") == 0 || strcasecmp(word, "units") == 0;
        follows_in = is_in;
    }
}

void omissions_check_remark(input_notes *notes, const unit_remark *remark,
                            const sheet_layout *layout, const sheet_form *form, const char *path)
{
    if (remark->line == 0 || layout->unit_field != COLUMN_NOWHERE)
        return;
    for (size_t i = 0; i < form->count; i++) {
        const sheet_column *column = &form->columns[i];
        if (layout->field[i] == COLUMN_NOWHERE || *layout->unit[i] ||
            !rescales(column, remark->unit))
            continue;
        notes_warn(notes, (origin){path, remark->line, 0},
                   "the unit \"%s\" on this line is not used; to use it, put it after each name "
                   "in a header, as in \"%.*s (%s)\"",
                   remark->unit, (int)strcspn(column->names + 1, " "), column->names + 1,
                   column_unit(column, remark->unit));
        return;
    }
}
