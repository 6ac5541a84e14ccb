/* Escapes text, and encodes pictures as data URLs. */
#include "sim/report/html.h"

#include <stdlib.h>
#include <string.h>

#include <openssl/evp.h>

#include "sim/input/text.h"
#include "sim/system/memory.h"

enum {
    TRIPLES_AT_ONCE = 1024,
};

void html_text(FILE *out, const char *text)
{
    const size_t room = strlen(text) + 1;
    char *lines = memory_format("%s", text), *line = memory_array(room, 1);
    for (char *rest = lines; rest;) {
        text_copy_printable(line, room, strsep(&rest, "\n")); /* a file's name has any bytes */
        for (const char *c = line; *c; c++)
            if (strchr("&<>\"", *c))
                fprintf(out, "&#%d;", *c);
            else
                fputc(*c, out);
        fputs(rest ? "\n" : "", out);
    }
    free(line);
    free(lines);
}

void html_element(FILE *out, const char *tag, const char *text)
{
    fprintf(out, "<%s>", tag);
    html_text(out, text);
    fprintf(out, "</%s>", tag);
}

void html_picture(FILE *out, const file_content *picture, const char *media_type,
                  const char *description)
{
    const size_t block = (size_t)3 * TRIPLES_AT_ONCE;
    fputs("<img alt=\"", out);
    html_text(out, description);
    fprintf(out, "\" src=\"data:%s;base64,", media_type);
    for (size_t done = 0; done < picture->size; done += block) {
        unsigned char encoded[4 * TRIPLES_AT_ONCE + 1];
        const size_t rest = picture->size - done;
        EVP_EncodeBlock(encoded, (const unsigned char *)picture->bytes + done,
                        (int)(rest < block ? rest : block));
        fputs((const char *)encoded, out);
    }
    fputs("\">", out);
}
