/* Turns the bytes of a user's file into UTF-8. Every reader of such files starts here. */
#ifndef SIM_ENCODING_H
#define SIM_ENCODING_H

#include "sim/system/files.h"
#include "sim/system/memory.h"

/* Stands for each byte of a code page such as Latin-1. Which page that is cannot be told, so such
 * bytes may be in comments and titles, but not in a value. */
#define ENCODING_UNKNOWN "\xEF\xBF\xBD"

/* Takes UTF-8, UTF-16, UTF-32 and code pages, and refuses what is not text. The result has no
 * byte-order mark and no zero byte. It lies within `content`, or else belongs to the owner. */
bool encoding_to_utf8(file_content *out, arena *owner, const file_content *content, problem *error);

/* The same for a table, where names must stay distinct: a code page is taken for Latin-1. */
bool encoding_table_to_utf8(file_content *out, arena *owner, const file_content *content,
                            problem *error);

bool encoding_is_code_page(const file_content *content);

/* A file_screen that lets only text pass. */
bool encoding_screen(const file_content *head, problem *error);

/* Reads a file that should be text, without converting it. A large binary file is refused from its
 * first block, so that a mistaken name costs no time. */
bool encoding_read_text(file_content *out, const char *path, size_t limit, problem *error);

/* Decodes one character, and moves past it. Zero, and one byte on, if this is not UTF-8. */
uint32_t encoding_next_character(const char **cursor);

#endif
