/* Nodes and links as a user's file gives them, whatever its format. */
#ifndef SIM_LINK_TABLES_H
#define SIM_LINK_TABLES_H

#include "sim/network/id_list.h"

enum {
    LINK_EVERY_CHANNEL = 63, /* the channels are those below */
};

typedef struct {
    id_list nodes;
    const char **names; /* in the order of the ids, printable and maybe empty; null for no names */
    bool by_name;       /* the file had no ids, so they count from 0 in its order */
} node_set;

typedef struct {
    uint16_t from, to;
    uint32_t line;
    double gain_db;
} gain_entry;

typedef struct {
    node_set set;        /* everyone mentioned, if only by a noise line */
    gain_entry *entries; /* one for each link, by sender and then receiver */
    size_t count;
} gain_table;

/* One measurement. It holds until the next of its link that is for the same channel. */
typedef struct {
    double since_s; /* from the start of the trace */
    double prr;
    float rssi_dbm; /* NaN if it is not known */
    uint32_t line;
    uint16_t from, to;
    uint8_t channel;
    bool is_filler; /* it has a ratio of 0, and no sign that anything was sent */
} link_row;

static inline bool link_rows_share_link(const link_row *a, const link_row *b)
{
    return a->from == b->from && a->to == b->to;
}

typedef struct {
    node_set set;
    link_row *rows; /* by sender, receiver, time and line */
    size_t count;
    uint64_t channels; /* a bit for each that some row has */
    double length_s;   /* 0 if the file has no times */
} link_trace;

#endif
