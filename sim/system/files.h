/* Reading and writing whole files, and making folders. */
#ifndef SIM_FILES_H
#define SIM_FILES_H

#include <stdio.h>
#include <sys/types.h>

#include "sim/system/problem.h"

enum {
    FILE_BLOCK_SIZE = 1 << 15, /* for going through a file of any size */
};

typedef struct {
    const char *path; /* borrowed */
    char *bytes;      /* followed by a zero byte; the caller frees them */
    size_t size;
} file_content;

/* A file that cannot be read, or has more than `limit` bytes, is bad input. So is a pipe or a
 * device that yields more than 64 MiB. */
bool file_read(file_content *out, const char *path, size_t limit, problem *error);

/* Judges a file by its first FILE_BLOCK_SIZE bytes. */
typedef bool file_screen(const file_content *head, problem *error);

/* Like file_read(), but a file of a block or more is read no further if `screen` refuses it. */
bool file_read_screened(file_content *out, const char *path, size_t limit, file_screen *screen,
                        problem *error);

/* False for anything but a plain file that can be read. */
bool file_begins_with(const char *path, const char *text);

bool file_exists(const char *path); /* anything of that name, even a broken link */
bool folder_exists(const char *path);

typedef enum {
    FILE_ABSENT,
    FILE_PLAIN,
    FILE_FOLDER,
    FILE_LINK,
    FILE_SPECIAL,
} file_kind;

file_kind file_kind_of(const char *path);

/* Whether both paths lead to one file or folder. */
bool file_is_same(const char *path, const char *other);

/* The caller frees the result. */
char *path_join(const char *folder, const char *name);

/* Makes missing parents too. The mode is for the folder itself. A file in the way is bad input. */
bool folder_create(const char *path, mode_t mode, problem *error);

/* Waits until the names in a folder are on the disk. */
bool folder_sync(const char *path, problem *error);

/* Removes a folder, if there is one, with the plain files in it. It follows no link. */
bool folder_remove(const char *path, problem *error);

/* Renames a file or a folder. */
bool file_move(const char *from, const char *to, problem *error);

/* Writes a file that must not exist yet, and waits until it is on the disk. */
bool file_create(const char *path, mode_t mode, const void *bytes, size_t size, problem *error);

/* Writes a file, or replaces one in a single step. At no time do the bytes have a wider mode. */
bool file_replace(const char *path, mode_t mode, const void *bytes, size_t size, problem *error);

#define FILE_UNFINISHED_START "TinyAKE unfinished file, format 1\n"

/* Like file_replace(), for a secret: only the owner can read it, and it never lies under another
 * name. A stop may instead leave a file that begins with FILE_UNFINISHED_START. */
bool file_replace_secret(const char *path, const void *bytes, size_t size, problem *error);

#define FILE_PARTIAL_SUFFIX ".partial"

/* A file that bears FILE_PARTIAL_SUFFIX until it is whole, so that a file with its proper name is
 * never one that was cut short. */
typedef struct {
    FILE *stream;
    char *path, *partial_path;
} output_file;

/* Writes through no link. */
bool output_open(output_file *file, const char *folder, const char *name, problem *error);

/* Writes out what is buffered. False if any write so far has failed. */
bool output_flush(output_file *file, problem *error);

/* The same, and waits until it is on the disk. */
bool output_sync(output_file *file, problem *error);

/* Closes the file and gives it its name. */
bool output_commit(output_file *file, problem *error);

/* Closes the file, if it is still open, and leaves it partial. */
void output_abandon(output_file *file);

/* Removes an output file, whole or partial. Anything but a plain file stays. */
bool output_remove(const char *path, problem *error);

/* Copies a file from one folder to another, as an output file. */
bool output_copy(const char *to, const char *from, const char *name, problem *error);

/* The same by a hard link, where one can be made. */
bool output_link(const char *to, const char *from, const char *name, problem *error);

#endif
