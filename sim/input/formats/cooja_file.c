/* Streams a Cooja simulation through expat.
 *
 * A <mote> lies in <simulation> or, in newer files, in its <motetype>; those in plug-ins only refer
 * to one. Each <interface_config> of a mote holds <id>, or <x>, <y> and <z>, or a <pos> with those
 * three as attributes. An <edge> of the <radiomedium> has a <source>, and a <dest> with the <radio>
 * that hears it. */
#include "sim/input/formats/placement.h"

#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/list.h"
#include "sim/input/number.h"

#define SPACES " \t\r\n"

enum {
    DEPTH_MAX = 32,
    CHUNK_SIZE = 1 << 18,
    PARSER_MEMORY_MAX = 16 << 20,
    VALUE_SIZE = 64,
};

typedef enum {
    TAG_OTHER,
    TAG_SIMCONF,
    TAG_SIMULATION,
    TAG_MOTE_TYPE,
    TAG_MOTE,
    TAG_INTERFACE,
    TAG_MEDIUM,
    TAG_EDGE,
    TAG_DEST,
    TAG_POS,
    TAG_X, /* from here on, they hold a value */
    TAG_Y,
    TAG_Z,
    TAG_ID,
    TAG_RANGE,
    TAG_SUCCESS_TX,
    TAG_SUCCESS_RX,
    TAG_DELAY,
    TAG_SOURCE,
    TAG_RADIO,
    TAG_RATIO,
    TAG_SIGNAL,
    TAG_CHANNEL,
    TAG_COUNT,
} tag;

static const struct {
    const char *name;
    tag parent, kind;
} grammar[] = {
    {"simulation", TAG_SIMCONF, TAG_SIMULATION},
    {"motetype", TAG_SIMULATION, TAG_MOTE_TYPE},
    {"mote", TAG_SIMULATION, TAG_MOTE},
    {"mote", TAG_MOTE_TYPE, TAG_MOTE},
    {"interface_config", TAG_MOTE, TAG_INTERFACE},
    {"pos", TAG_INTERFACE, TAG_POS},
    {"x", TAG_INTERFACE, TAG_X},
    {"y", TAG_INTERFACE, TAG_Y},
    {"z", TAG_INTERFACE, TAG_Z},
    {"id", TAG_INTERFACE, TAG_ID},
    {"radiomedium", TAG_SIMULATION, TAG_MEDIUM},
    {"transmitting_range", TAG_MEDIUM, TAG_RANGE},
    {"success_ratio_tx", TAG_MEDIUM, TAG_SUCCESS_TX},
    {"success_ratio_rx", TAG_MEDIUM, TAG_SUCCESS_RX},
    {"edge", TAG_MEDIUM, TAG_EDGE},
    {"source", TAG_EDGE, TAG_SOURCE},
    {"src", TAG_EDGE, TAG_SOURCE},
    {"dest", TAG_EDGE, TAG_DEST},
    {"ratio", TAG_EDGE, TAG_RATIO},
    {"delay", TAG_EDGE, TAG_DELAY},
    {"delay", TAG_DEST, TAG_DELAY},
    {"radio", TAG_DEST, TAG_RADIO},
    {"ratio", TAG_DEST, TAG_RATIO},
    {"signal", TAG_DEST, TAG_SIGNAL},
    {"channel", TAG_DEST, TAG_CHANNEL},
};

typedef struct {
    XML_Parser parser;
    placement *motes;
    problem *error;
    bool failed;
    tag open[DEPTH_MAX + 1]; /* from 1 on */
    uint32_t depth;
    origin item_at;
    size_t delayed_edges;
    origin delayed_at;                  /* the first of them */
    char values[TAG_COUNT][VALUE_SIZE]; /* of the current mote or edge */
} cooja_reader;

/* expat keeps every distinct name and all attributes of a tag, and passes its allocator no context.
 * What it frees is not counted back: on a real file, it reuses nearly everything. */
static _Thread_local size_t memory_left;

static void *reallocate(void *block, size_t size)
{
    const size_t overhead = 2 * sizeof(size_t);
    if (size > memory_left || memory_left - size < overhead)
        return NULL;
    memory_left -= size + overhead;
    return realloc(block, size);
}

static void *allocate(size_t size)
{
    return reallocate(NULL, size);
}

static origin here(const cooja_reader *self)
{
    return (origin){self->motes->path, (uint32_t)XML_GetCurrentLineNumber(self->parser), 0};
}

static void stop_unless(cooja_reader *self, bool fine)
{
    if (!fine && !self->failed)
        XML_StopParser(self->parser, XML_FALSE);
    self->failed |= !fine;
}

static tag tag_within(tag parent, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(grammar); i++)
        if (grammar[i].parent == parent && strcmp(grammar[i].name, name) == 0)
            return grammar[i].kind;
    return TAG_OTHER;
}

/* expat may deliver a value in pieces. */
static bool extend_value(cooja_reader *self, tag kind, const char *text, size_t size)
{
    char *value = self->values[kind];
    size_t used = strlen(value);
    for (size_t i = 0; i < size; i++) {
        const bool blank = strchr(SPACES, text[i]) != NULL;
        if (blank && (used == 0 || value[used - 1] == ' '))
            continue;
        if (used + 1 == VALUE_SIZE)
            return BAD_INPUT(self->error, here(self), "this value is too long for a number");
        value[used++] = (char)(blank ? ' ' : text[i]);
        value[used] = '\0';
    }
    return true;
}

static bool begin_value(cooja_reader *self, tag kind, const char *name)
{
    return *self->values[kind] == '\0' ||
           BAD_INPUT(self->error, here(self), "this %s has a second %s",
                     kind > TAG_ID ? "medium or edge" : "mote", name);
}

static bool take_attributes(cooja_reader *self, const char **pair)
{
    for (; *pair; pair += 2) {
        const tag kind = tag_within(TAG_INTERFACE, pair[0]);
        if (kind >= TAG_X && kind <= TAG_Z &&
            (!begin_value(self, kind, pair[0]) ||
             !extend_value(self, kind, pair[1], strlen(pair[1]))))
            return false;
    }
    return true;
}

static bool open_tag(cooja_reader *self, const char *name, const char **attributes)
{
    if (self->depth == DEPTH_MAX)
        return BAD_INPUT(self->error, here(self), "nested more than %d deep", DEPTH_MAX);
    const tag kind = self->depth > 0                ? tag_within(self->open[self->depth], name)
                     : strcmp(name, "simconf") == 0 ? TAG_SIMCONF
                                                    : TAG_OTHER;
    self->open[++self->depth] = kind;
    if (kind == TAG_MOTE || kind == TAG_EDGE || kind == TAG_MEDIUM) {
        memset(self->values, 0, sizeof self->values);
        self->item_at = here(self);
    }
    return kind == TAG_POS ? take_attributes(self, attributes)
                           : kind < TAG_X || begin_value(self, kind, name);
}

static const char *value_of(cooja_reader *self, tag kind)
{
    char *value = self->values[kind];
    const size_t length = strlen(value);
    if (length > 0 && value[length - 1] == ' ')
        value[length - 1] = '\0';
    return value;
}

static bool take_coordinate(double *out, cooja_reader *self, tag kind)
{
    const char *text = value_of(self, kind);
    if (*text == '\0')
        return kind == TAG_Z || BAD_INPUT(self->error, self->item_at, "this mote has no position");
    return (number_parse(out, text) && fabs(*out) <= COORDINATE_MAX_M) ||
           BAD_INPUT(self->error, self->item_at,
                     "this mote's coordinate \"%s\" is not a number within %g m", text,
                     COORDINATE_MAX_M);
}

static bool close_mote(cooja_reader *self)
{
    placed_node mote = {.id = value_of(self, TAG_ID), .line = self->item_at.line};
    if (*mote.id == '\0')
        return BAD_INPUT(self->error, self->item_at, "this mote has no id");
    return id_parse(&(uint16_t){0}, mote.id, self->item_at, self->error) &&
           take_coordinate(&mote.at.x_m, self, TAG_X) &&
           take_coordinate(&mote.at.y_m, self, TAG_Y) &&
           take_coordinate(&mote.at.z_m, self, TAG_Z) &&
           placement_add(self->motes, mote, self->error);
}

/* Leaves `out` as it is if the edge has no such value. */
static bool take_measure(double *out, cooja_reader *self, tag kind, const char *noun, double least,
                         double most)
{
    const char *text = value_of(self, kind);
    return *text == '\0' || (number_parse(out, text) && *out >= least && *out <= most) ||
           BAD_INPUT(self->error, self->item_at,
                     "this edge's %s \"%s\" is not a number from %g to %g", noun, text, least,
                     most);
}

static bool close_edge(cooja_reader *self)
{
    placement *out = self->motes;
    if (!out->wants_edges) {
        out->medium.edges++;
        return true;
    }
    link_row edge = {.prr = 1, .line = self->item_at.line};
    double signal_dbm = NAN, channel = -1;
    if (!*value_of(self, TAG_SOURCE) || !*value_of(self, TAG_RADIO))
        return BAD_INPUT(self->error, self->item_at,
                         "this edge needs a <source>, and a <dest> with a <radio>");
    if (!id_parse(&edge.from, value_of(self, TAG_SOURCE), self->item_at, self->error) ||
        !id_parse(&edge.to, value_of(self, TAG_RADIO), self->item_at, self->error) ||
        !take_measure(&edge.prr, self, TAG_RATIO, "ratio", 0, 1) ||
        !take_measure(&signal_dbm, self, TAG_SIGNAL, "signal", -200, 30) ||
        !take_measure(&channel, self, TAG_CHANNEL, "channel", -1, LINK_EVERY_CHANNEL - 1))
        return false;
    double delay = 0;
    if (number_parse(&delay, value_of(self, TAG_DELAY)) && delay != 0 && self->delayed_edges++ == 0)
        self->delayed_at = self->item_at;
    edge.rssi_dbm = (float)signal_dbm;
    edge.channel = (uint8_t)(channel < 0 ? LINK_EVERY_CHANNEL : channel);
    out->edges = memory_grow(out->edges, out->medium.edges, sizeof edge);
    out->edges[out->medium.edges++] = edge;
    return true;
}

static bool close_tag(cooja_reader *self)
{
    const tag kind = self->open[self->depth--];
    cooja_medium *medium = &self->motes->medium;
    medium->is_given |= kind == TAG_MEDIUM;
    if (kind == TAG_RANGE && !number_parse(&medium->range_m, value_of(self, kind)))
        medium->range_m = 0;
    double success = 1;
    if ((kind == TAG_SUCCESS_TX || kind == TAG_SUCCESS_RX) &&
        number_parse(&success, value_of(self, kind)))
        *(kind == TAG_SUCCESS_TX ? &medium->send_loss : &medium->rim_loss) =
            1 - fmin(fmax(success, 0), 1);
    return kind == TAG_MOTE ? close_mote(self) : kind != TAG_EDGE || close_edge(self);
}

/* A parser that has been stopped may still make a call or two. */
static void on_start(void *context, const char *name, const char **attributes)
{
    cooja_reader *self = context;
    stop_unless(self, self->failed || open_tag(self, name, attributes));
}

static void on_end(void *context, const char *name)
{
    cooja_reader *self = context;
    (void)name;
    stop_unless(self, self->failed || close_tag(self));
}

static void on_text(void *context, const char *text, int size)
{
    cooja_reader *self = context;
    const tag kind = self->open[self->depth];
    stop_unless(self, self->failed || kind < TAG_X || extend_value(self, kind, text, (size_t)size));
}

/* Entities can expand without bound or name other files, and only a DOCTYPE can declare them. */
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_subset)
{
    cooja_reader *self = context;
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    stop_unless(self, BAD_INPUT(self->error, here(self),
                                "a DOCTYPE and its entities are not read; Cooja writes none"));
}

static bool feed(cooja_reader *self, const file_content *text)
{
    for (size_t done = 0; done < text->size; done += CHUNK_SIZE) {
        const bool last = text->size - done <= CHUNK_SIZE;
        const int size = last ? (int)(text->size - done) : CHUNK_SIZE;
        if (XML_Parse(self->parser, text->bytes + done, size, last) == XML_STATUS_OK)
            continue;
        if (self->failed)
            return false;
        const enum XML_Error cause = XML_GetErrorCode(self->parser);
        if (cause == XML_ERROR_NO_MEMORY)
            return BAD_INPUT(self->error, here(self),
                             "the tags here need more than %d MiB, the limit",
                             PARSER_MEMORY_MAX >> 20);
        return BAD_INPUT(self->error, here(self), "not valid XML: %s", XML_ErrorString(cause));
    }
    return self->motes->count > 0 ||
           BAD_INPUT(self->error, here(self), "this Cooja simulation has no motes");
}

bool cooja_file_recognize(const file_content *text)
{
    return text->bytes[strspn(text->bytes, SPACES)] == '<' && strstr(text->bytes, "<simconf");
}

bool cooja_file_read(placement *out, input_notes *notes, const file_content *text, problem *error)
{
    static const XML_Memory_Handling_Suite bounded = {allocate, reallocate, free};
    memory_left = PARSER_MEMORY_MAX;
    cooja_reader self = {.parser = memory_require(XML_ParserCreate_MM("UTF-8", &bounded, NULL)),
                         .motes = out,
                         .error = error};
    XML_SetUserData(self.parser, &self);
    XML_SetElementHandler(self.parser, on_start, on_end);
    XML_SetCharacterDataHandler(self.parser, on_text);
    XML_SetStartDoctypeDeclHandler(self.parser, on_doctype);
    const bool read = feed(&self, text);
    XML_ParserFree(self.parser);
    if (self.delayed_edges > 0)
        notes_warn(notes, self.delayed_at,
                   "left out: the delay of %zu edge%s, like this one; a link here has none",
                   self.delayed_edges, notes_plural(self.delayed_edges));
    notes_add(notes, "a Cooja simulation, of which only the ids and %s are used",
              out->wants_edges ? "edges" : "positions");
    return read;
}
