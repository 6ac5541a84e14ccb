/* Matches the start of a file against a pattern for each kind. */
#include "sim/input/table/wrong_format.h"

#include <pthread.h>
#include <regex.h>

#include "sim/system/memory.h"

#define SPACE "[[:space:]]*"
#define LINE_START "(^|[\r\n])[ \t]*"

static const struct {
    const char *pattern, *advice;
} kinds[] = {
    {"<simconf", "this is a Cooja simulation; name it under topology.positions, or for its edges "
                 "under topology.links"},
    {"^" SPACE "<[?!a-zA-Z]",
     "this is XML, and the only XML that can be read is a Cooja simulation (.csc); export the "
     "table as CSV"},
    {"^" SPACE "\\{[^\r\n]*[\r\n]+datetime,src,dst,",
     "this is a K7 trace of delivery ratios; name it under topology.links"},
    {"^" SPACE "(\\{" SPACE "[\"}]|\\[" SPACE "[[{]|\\[" SPACE "-?[0-9.]+" SPACE ",)",
     "this is JSON, which cannot be read; export the table as CSV, with a header"},
    {LINE_START "(PATH_LOSS_EXPONENT|SHADOWING_STANDARD_DEVIATION|PL_D0)[ \t]*=",
     "this is a configuration of TinyOS's LinkLayerModel; run that tool on it and name its "
     "linkgain.out under topology.gains, or set radio.path_loss to the same values"},
    {LINE_START "[0-9]+>[0-9]+:[0-9]",
     "this is a pathLossMap of Castalia; write a line of \"FROM TO DB\" for each link, so that "
     "0>1:56 becomes \"0 1 -56\", and name that file under topology.gains"},
};

static regex_t compiled[COUNT_OF(kinds)];

static void compile(void)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (regcomp(&compiled[i], kinds[i].pattern, REG_EXTENDED | REG_NOSUB) != 0)
            memory_exhausted();
}

const char *wrong_format_advice(const char *head)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, compile);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (regexec(&compiled[i], head, 0, NULL, 0) == 0)
            return kinds[i].advice;
    return NULL;
}
