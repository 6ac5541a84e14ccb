/* Formats and quotes CSV cells. */
#include "sim/output/csv.h"

#include <math.h>
#include <string.h>

#include "sim/input/number.h"
#include "sim/system/memory.h"

/* Most cells are counts, and printf would spend longer on a row of them than a small run takes. */
static void put_count(FILE *out, uint64_t count)
{
    char cell[24], *const end = cell + sizeof cell, *start = end;
    do
        *--start = (char)('0' + count % 10);
    while ((count /= 10) > 0);
    *--start = ',';
    fwrite(start, 1, (size_t)(end - start), out);
}

void csv_number(FILE *out, double value)
{
    if (isnan(value))
        fputc(',', out);
    else if (!signbit(value) && value < 0x1p53 && value == floor(value))
        put_count(out, (uint64_t)value);
    else
        fprintf(out, value == floor(value) ? ",%.0f" : ",%.10g", value);
}

/* A spreadsheet that is set to semicolons starts a cell after each, even within these quotes. Those
 * of East Asia take the wide signs for the plain ones. */
static bool starts_formula(const char *text, const char *at)
{
    static const char *const signs[] = {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    double number = 0;
    if (at > text ? at[-1] != ';' : number_parse(&number, text))
        return false;
    at += strspn(at, " \"");
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(at, signs[i], strlen(signs[i])) == 0)
            return true;
    return false;
}

bool csv_holds(const char *cell, const char *text)
{
    for (const char *c = text; *c; c++) {
        cell += *cell == '\'' && starts_formula(text, c);
        if (*cell++ != *c)
            return false;
    }
    return *cell == '\0';
}

void csv_text(FILE *out, const char *text)
{
    fputc(',', out);
    csv_first_text(out, text);
}

void csv_first_text(FILE *out, const char *text)
{
    const char *quote = strpbrk(text, ",;\"# ") ? "\"" : "";
    fputs(quote, out);
    for (const char *c = text; *c; c++) {
        if (starts_formula(text, c))
            fputc('\'', out);
        if (*c == '"')
            fputc('"', out);
        fputc(*c, out);
    }
    fputs(quote, out);
}
