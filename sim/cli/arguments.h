/* A command's options and operands. Options may come anywhere, as --name VALUE or --name=VALUE. */
#ifndef SIM_ARGUMENTS_H
#define SIM_ARGUMENTS_H

#include "sim/scenario/study.h"

/* A set of options, with a bit for each. They are more than an enum has bits. */
typedef uint64_t option_set;

#define OPTION_BIT(number) ((option_set)1 << (number))
#define OPTION_LOAD 0 /* every command takes it */
#define OPTION_OUT OPTION_BIT(0)
#define OPTION_SET OPTION_BIT(1)
#define OPTION_SWEEP OPTION_BIT(2)
#define OPTION_JOBS OPTION_BIT(3)
#define OPTION_FORCE OPTION_BIT(4)
#define OPTION_QUIET OPTION_BIT(5)
#define OPTION_CURVE OPTION_BIT(6)
#define OPTION_COMPRESSED OPTION_BIT(7)
#define OPTION_FIRMWARE OPTION_BIT(8)
#define OPTION_CHANNEL OPTION_BIT(9)
#define OPTION_PORT OPTION_BIT(10)
#define OPTION_SLOW OPTION_BIT(11)
#define OPTION_SHARD OPTION_BIT(12)
#define OPTION_POINT OPTION_BIT(13)
#define OPTION_RUN OPTION_BIT(14)
#define OPTION_METRIC OPTION_BIT(15)
#define OPTION_AGAINST OPTION_BIT(16)
#define OPTION_NAME OPTION_BIT(17)
#define OPTION_PAIR OPTION_BIT(18)
#define OPTION_COST OPTION_BIT(19)
#define OPTION_NEIGHBORS OPTION_BIT(20)
#define OPTION_CSV OPTION_BIT(21)
#define OPTION_HELP OPTION_BIT(22)
#define OPTION_WIDTH OPTION_BIT(23)
#define OPTION_BARE OPTION_BIT(24)
#define OPTION_EXTEND OPTION_BIT(25)
#define OPTION_WHERE OPTION_BIT(26)
#define OPTION_OBJECTIVE OPTION_BIT(27) /* --least and --most */
#define OPTION_PER OPTION_BIT(28)
#define OPTION_SCENARIO OPTION_BIT(29)
#define OPTION_COOJA OPTION_BIT(30)
#define OPTION_MARGINAL OPTION_BIT(31)
#define OPTION_QUOTIENT OPTION_BIT(32)
#define OPTION_NODE OPTION_BIT(33)

typedef struct {
    option_set given;
    const char *out, *jobs, *shard, *curve, *firmware, *channel, *port, *scenario;
    const char *point, *run, *metric, *against, *name, *pair, *node, *cost, *neighbors, *width;
    study_change *changes; /* --set and --sweep, in order */
    size_t change_count;
    const char *least, *most, *per;
    const char **conditions; /* --where, in order */
    size_t condition_count;
    const char **plugins; /* --load, in order */
    size_t plugin_count;
    const char **operands;
    size_t operand_count;
} arguments;

/* `words` are those after the command's name, ended by null. */
bool arguments_parse(arguments *out, arena *owner, char *const *words, option_set allowed,
                     origin command, problem *error);

/* The value of an option that picks one of `count` things; 0 if its text is null. */
bool arguments_index(uint64_t *out, const char *text, const char *option, uint64_t count,
                     origin command, problem *error);

#endif
