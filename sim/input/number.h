/* Numbers and quantities as people write them. The program never leaves the C locale. */
#ifndef SIM_NUMBER_H
#define SIM_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/input/suggestion.h"

/* A finite decimal number and nothing else: no hexadecimal, NaN or infinity. */
bool number_parse(double *out, const char *text);

/* A whole number from 0 to UINT64_MAX. 49.0 and 1e3 are whole too. */
bool number_parse_whole(uint64_t *out, const char *text);

/* The bytes of the minus sign, hyphen or dash that the text starts with; 0 if there is none. */
size_t number_minus_length(const char *text);

typedef struct {
    char text[32];
} number_text;

/* Short, yet reads back as exactly this value. */
number_text number_format(double value);

typedef enum {
    DIMENSION_NONE,
    DIMENSION_TIME,      /* s */
    DIMENSION_LENGTH,    /* m */
    DIMENSION_ANGLE,     /* degrees */
    DIMENSION_SHARE,     /* of 1 */
    DIMENSION_GAIN,      /* dB */
    DIMENSION_LEVEL,     /* dBm */
    DIMENSION_ENERGY,    /* mJ */
    DIMENSION_POWER,     /* mW */
    DIMENSION_CHARGE,    /* mAh */
    DIMENSION_FREQUENCY, /* Hz */
    DIMENSION_VOLTAGE,   /* V */
} dimension;

typedef enum {
    QUANTITY_OK,
    QUANTITY_NOT_A_NUMBER,
    QUANTITY_WRONG_UNIT,
} quantity_status;

/* A number and a unit of this dimension, converted to its base unit. A bare number is in that unit
 * already, except that an energy, a power or a frequency must name its unit. A time may come in
 * parts, as "1 min 30 s" does. */
quantity_status quantity_parse(double *out, const char *text, dimension wanted);

/* For text that quantity_parse() refused: "5 sec" may be "5 s", and "0,5" may be "0.5". */
suggestion quantity_suggestion(const char *text, dimension wanted);

/* Units are known in any letter case. */
bool unit_exists(const char *name);

/* The unit that a word most likely stands for: s for "Seconds". Null if there is none. */
const char *unit_spelled_out(const char *typed, dimension wanted);

/* To the base unit. False if this is no unit of the dimension. */
bool unit_convert(double *value, const char *name, dimension wanted);

const char *dimension_base_unit(dimension which);
const char *dimension_description(dimension which); /* "a level in dBm" */

#endif
