/* Tells the formats of movement apart, and reads the lines of each as steps. */
#include "sim/input/formats/movement_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/input/formats/movement_steps.h"
#include "sim/input/formats/position_columns.h"
#include "sim/input/table/sheet.h"

#define BLANKS " \t"
#define NS2_MARKS " \t\"{}"

enum {
    HEAD_SIZE = 4096,
    NS2_WORDS_MAX = 9,
    FLAT = 3, /* the numbers of a waypoint: time, x and y */
    SPATIAL = 4,
};

enum {
    COLUMN_ID,
    COLUMN_TIME,
    COLUMN_X,
    COLUMN_Y,
    COLUMN_Z,
    COLUMN_COUNT,
};

static const sheet_form form = {
    .expected = "a header that names time, id, x and y",
    .count = COLUMN_COUNT,
    .columns = {{"id", " id node nodeid mote moteid name ", .qualifiers = NODE_QUALIFIERS},
                {"time", " time datetime timestamp t ", " elapsed sim ", .unit = DIMENSION_TIME},
                POSITION_COLUMN_X,
                POSITION_COLUMN_Y,
                POSITION_COLUMN_Z},
    .usual = 4,
    .sufficient = {COLUMN_BIT(COLUMN_Z) - 1},
    .reaches_thousands = true,
};

static bool read_table_row(void *context, sheet *rows, problem *error)
{
    movement_steps *steps = context;
    movement_step step = {.kind = STEP_ARRIVE, .line = rows->row.at.line};
    position *to = &step.to.at;
    sheet_moment time;
    if (rows->layout.header_line == 0)
        return BAD_INPUT(error, rows->row.at, "expected %s", form.expected);
    if (!sheet_check_row(rows, error) || !sheet_time(&time, rows, COLUMN_TIME, error))
        return false;
    step.to.time_s = time.seconds;
    return roster_identify(&step.id, steps->nodes, sheet_text(rows, COLUMN_ID), true, rows->row.at,
                           error) &&
           sheet_number(&to->x_m, rows, COLUMN_X, error) &&
           sheet_number(&to->y_m, rows, COLUMN_Y, error) &&
           (!*sheet_text(rows, COLUMN_Z) || sheet_number(&to->z_m, rows, COLUMN_Z, error)) &&
           movement_steps_add(steps, step, error);
}

/* Dates count from the earliest. */
static bool read_table(movement_steps *steps, input_notes *notes, const file_content *text,
                       problem *error)
{
    sheet_summary read;
    if (!sheet_read(&read, notes, &form, text, read_table_row, steps, error))
        return false;
    double earliest_s = INFINITY;
    for (size_t i = 0; i < steps->count; i++)
        earliest_s = fmin(earliest_s, steps->all[i].to.time_s);
    for (size_t i = 0; earliest_s >= SHEET_UNIX_TIME_MIN_S && i < steps->count; i++)
        steps->all[i].to.time_s -= earliest_s;
    return true;
}

/* Lines of numbers, of any length. Reading them leaves the text as it is. */
typedef struct {
    const char *rest;
    origin at;
    double *numbers;
    size_t count;
    bool has_word; /* reading stopped at one */
} number_lines;

static bool next_numbers(number_lines *self)
{
    for (self->count = 0; self->count == 0 && *self->rest;) {
        const char *c = self->rest;
        self->at.line++;
        for (size_t length; c += strspn(c, BLANKS), (length = strcspn(c, BLANKS "#\r\n"));
             c += length) {
            char word[64];
            snprintf(word, sizeof word, "%.*s", (int)(length < sizeof word ? length : 0), c);
            self->numbers = memory_grow(self->numbers, self->count, sizeof *self->numbers);
            self->has_word = !number_parse(&self->numbers[self->count++], word);
            if (self->has_word)
                return false;
        }
        c += strcspn(c, "\r\n");
        self->rest = c + (*c != '\0') + (c[0] == '\r' && c[1] == '\n');
    }
    return self->count > 0;
}

static bool holds_waypoints(const number_lines *line, size_t width)
{
    for (size_t i = width; i < line->count; i += width)
        if (line->numbers[i] < line->numbers[i - width])
            return false;
    return line->count % width == 0;
}

typedef struct {
    size_t lines, longest;
    bool flat, spatial;     /* each line can be BonnMotion's */
    bool starts_at_zero;    /* each line does */
    bool indexed, repeats;  /* each line can be Cooja's, and an index comes twice */
    bool indexed_from_zero; /* the second number of each line is 0 */
} number_shape;

static number_shape shape_of(const file_content *text)
{
    number_shape out = {0, 0, true, true, true, true, false, true};
    number_lines line = {.rest = text->bytes};
    bool *seen = memory_array(NODES_MAX, sizeof *seen);
    while ((out.indexed || out.lines <= NODES_MAX) && next_numbers(&line)) {
        const double first = line.numbers[0];
        out.lines++;
        out.longest = line.count > out.longest ? line.count : out.longest;
        out.flat &= holds_waypoints(&line, FLAT);
        out.spatial &= holds_waypoints(&line, SPATIAL);
        out.starts_at_zero &= first == 0;
        out.indexed &= line.count == 4 && first >= 0 && first <= ID_MAX && first == floor(first);
        if (out.indexed) {
            out.repeats |= seen[(size_t)first];
            seen[(size_t)first] = true;
            out.indexed_from_zero &= line.numbers[1] == 0;
        }
    }
    free(seen);
    free(line.numbers);
    return line.has_word ? (number_shape){0} : out;
}

static bool read_bonnmotion_line(movement_steps *steps, const number_lines *line, size_t width,
                                 problem *error)
{
    const uint32_t id = steps->count > 0 ? steps->all[steps->count - 1].id + 1U : 0;
    if (id > ID_MAX)
        return BAD_INPUT(error, line->at, "more than %d nodes", NODES_MAX);
    if (!holds_waypoints(line, width))
        return BAD_INPUT(error, line->at, "expected \"TIME X Y%s\" for each waypoint, by time",
                         width == SPATIAL ? " Z" : "");
    roster_add(steps->nodes, (uint16_t)id, NULL);
    for (const double *n = line->numbers; n < line->numbers + line->count; n += width) {
        const movement_step step = {STEP_ARRIVE, (uint16_t)id, line->at.line,
                                    .to = {n[0], {n[1], n[2], width == SPATIAL ? n[3] : 0}}};
        if (!movement_steps_add(steps, step, error))
            return false;
    }
    return true;
}

static bool read_cooja_line(movement_steps *steps, const number_lines *line, problem *error)
{
    const double *n = line->numbers;
    if (line->count != 4)
        return BAD_INPUT(error, line->at, "expected \"INDEX TIME X Y\"");
    movement_step step = {STEP_JUMP, .line = line->at.line, .to = {n[1], {n[2], n[3], 0}}};
    return roster_identify(&step.id, steps->nodes, number_format(n[0]).text, false, line->at,
                           error) &&
           movement_steps_add(steps, step, error);
}

static bool read_numbers(movement_steps *steps, const file_content *text, movement_format format,
                         problem *error)
{
    const number_shape shape = shape_of(text);
    const size_t width =
        strncmp(text->bytes, "#3D", 3) == 0 || (shape.spatial && !shape.flat) ? SPATIAL : FLAT;
    number_lines line = {.rest = text->bytes, .at = origin_of(text->path)};
    bool read = true;
    while (read && next_numbers(&line))
        read = format == MOVEMENT_COOJA ? read_cooja_line(steps, &line, error)
                                        : read_bonnmotion_line(steps, &line, width, error);
    free(line.numbers);
    return read &&
           (!line.has_word || BAD_INPUT(error, line.at, "%s has only numbers between blanks",
                                        movement_format_name(format)));
}

/* "$node_(0) set X_ 5.0" or "$node_(0) setdest X Y SPEED", maybe after "$ns_ at TIME". Other
 * commands, such as those for $god_, move nothing. */
static bool read_ns2_line(movement_steps *steps, char *line, origin at, problem *error)
{
    char *words[NS2_WORDS_MAX], **word = words, *rest = NULL;
    size_t count = 0;
    line[strcspn(line, ";")] = '\0';
    while (count < NS2_WORDS_MAX && (words[count] = strtok_r(line, NS2_MARKS, &rest))) {
        line = NULL;
        count++;
    }
    const bool is_timed = count > 3 && strcmp(words[1], "at") == 0;
    word += is_timed ? 3 : 0;
    count -= is_timed ? 3 : 0;
    const bool departs = count > 1 && strcmp(word[1], "setdest") == 0;
    const bool is_set = count > 2 && strcmp(word[1], "set") == 0 && strlen(word[2]) == 2 &&
                        strchr("XYZ", word[2][0]) && word[2][1] == '_';
    if (!departs && !is_set)
        return true;

    movement_step step = {departs ? STEP_DEPART : STEP_JUMP, .line = at.line,
                          .to.at = {NAN, NAN, NAN}};
    double *axes[] = {&step.to.at.x_m, &step.to.at.y_m, &step.to.at.z_m};
    const bool has_numbers = departs ? count == 5 && number_parse(axes[0], word[2]) &&
                                           number_parse(axes[1], word[3]) &&
                                           number_parse(&step.speed_m_s, word[4])
                                     : count == 4 && number_parse(axes[word[2][0] - 'X'], word[3]);
    if (!has_numbers || (is_timed && !number_parse(&step.to.time_s, words[2])))
        return BAD_INPUT(error, at,
                         "expected \"set X_ NUMBER\" or \"setdest X Y SPEED\" with plain numbers; "
                         "Tcl is not run");
    char *id = word[0] + strcspn(word[0], "(0123456789");
    id += *id == '(';
    id[strcspn(id, ")")] = '\0';
    return roster_identify(&step.id, steps->nodes, id, false, at, error) &&
           movement_steps_add(steps, step, error);
}

static bool read_ns2(movement_steps *steps, const file_content *text, problem *error)
{
    text_reader lines;
    bool read = text_begin(&lines, text, error);
    for (char *line; read && (line = text_next_line(&lines));)
        read = read_ns2_line(steps, line, lines.at, error);
    return read;
}

bool movement_file_parse(movement *out, input_notes *notes, arena *owner, const file_content *text,
                         movement_format format, problem *error)
{
    movement_steps steps = {.path = text->path, .nodes = roster_begin(owner, NULL)};
    bool read = format == MOVEMENT_TABLE ? read_table(&steps, notes, text, error)
                : format == MOVEMENT_NS2 ? read_ns2(&steps, text, error)
                                         : read_numbers(&steps, text, format, error);
    *out = (movement){.set = roster_end(steps.nodes)};
    read = read && movement_steps_follow(out, owner, &steps, error);
    free(steps.all);
    return read;
}

/* Tries a copy of the first bytes, and says how many rows and nodes they have before any fault. */
static size_t count_table_rows(size_t *nodes, const file_content *text, size_t size)
{
    arena scratch = {0};
    file_content copy = {text->path, ARENA_FORMAT(&scratch, "%.*s", (int)size, text->bytes), 0};
    copy.size = strlen(copy.bytes);
    movement_steps steps = {.path = text->path, .nodes = roster_begin(&scratch, NULL)};
    read_table(&steps, &(input_notes){0}, &copy, &(problem){0});
    *nodes = roster_end(steps.nodes).nodes.count;
    free(steps.all);
    arena_free(&scratch);
    return steps.count;
}

static bool has_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

static bool is_ns2(const char *text)
{
    for (const char *line = text; *(line += strspn(line, BLANKS "\r\n"));
         line += strcspn(line, "\r\n")) {
        char start[128] = "";
        const size_t length = *line == '$' ? strcspn(line, "\r\n") : 0;
        memcpy(start, line, length < sizeof start ? length : sizeof start - 1);
        if (strstr(start, "set") && (strstr(start, "X_") || strstr(start, "setdest")))
            return true;
    }
    return false;
}

/* Whatever can be a table of id, x and y is left to be one. */
movement_format movement_file_recognize(const file_content *text)
{
    if (is_ns2(text->bytes))
        return MOVEMENT_NS2;
    const number_shape shape = shape_of(text);
    const bool at_once = shape.starts_at_zero && shape.lines > 1;
    if (has_ending(text->path, ".movements") && (shape.longest != FLAT || shape.starts_at_zero))
        return MOVEMENT_BONNMOTION;
    if (shape.lines > 0 && shape.indexed && !shape.starts_at_zero &&
        (shape.repeats || (shape.indexed_from_zero && has_ending(text->path, ".dat"))))
        return MOVEMENT_COOJA;
    if ((shape.flat && at_once) ||
        (shape.longest > SPATIAL && (shape.flat || shape.spatial) && shape.starts_at_zero))
        return MOVEMENT_BONNMOTION;
    size_t nodes = 0;
    if (count_table_rows(&nodes, text, HEAD_SIZE) == 0)
        return MOVEMENT_NONE;
    const size_t rows = count_table_rows(&nodes, text, text->size);
    return rows > nodes ? MOVEMENT_TABLE : MOVEMENT_NONE;
}

const char *movement_format_name(movement_format format)
{
    static const char *const names[] = {
        [MOVEMENT_NONE] = "no movement file",
        [MOVEMENT_BONNMOTION] = "a movement file of BonnMotion",
        [MOVEMENT_NS2] = "a movement file of ns-2",
        [MOVEMENT_COOJA] = "a movement file of Cooja's mobility plug-in",
        [MOVEMENT_TABLE] = "a table of movements",
    };
    return names[format];
}
