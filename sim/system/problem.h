/* What went wrong, for the command line to print.
 *
 * A function that can fail returns false (or null) and fills in the `problem` that it was given. */
#ifndef SIM_PROBLEM_H
#define SIM_PROBLEM_H

#include <stdbool.h>
#include <stdint.h>

/* These are also the exit statuses. */
typedef enum {
    PROBLEM_NONE = 0,
    PROBLEM_FAILED = 1,
    PROBLEM_BAD_INPUT = 2,
} problem_kind;

typedef struct {
    problem_kind kind;
    char message[2048];
} problem;

/* A place in a file, counting from 1, or a command-line argument. Zero means "not known". */
typedef struct {
    const char *source;
    uint32_t line, column;
} origin;

void problem_report(problem *out, problem_kind kind, origin at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Adds the program's own words to a message. */
void problem_append(problem *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For `return BAD_INPUT(error, at, "...")`. */
#define BAD_INPUT(out, at, ...) (problem_report(out, PROBLEM_BAD_INPUT, at, __VA_ARGS__), false)
#define FAILED(out, ...)                                                                           \
    (problem_report(out, PROBLEM_FAILED, origin_of("tinyake"), __VA_ARGS__), false)

static inline origin origin_of(const char *source)
{
    return (origin){.source = source};
}

/* Gets a warning, as "file:line:column: warning: cause". */
typedef void warning_listener(void *context, const char *message);

#endif
