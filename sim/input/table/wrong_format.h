/* Recognizes the files of other tools that are given in place of a table by mistake. */
#ifndef SIM_WRONG_FORMAT_H
#define SIM_WRONG_FORMAT_H

enum {
    WRONG_FORMAT_HEAD_SIZE = 4096, /* enough of a file to tell by */
};

/* For a file that could not be read as a table: what it is, and what to give instead. Null if it
 * is nothing known. */
const char *wrong_format_advice(const char *head);

#endif
