/* A key of a YAML format: its type, range and default, and where its value goes in a C record. */
#ifndef SIM_KEY_H
#define SIM_KEY_H

#include "sim/input/number.h"
#include "sim/system/memory.h"
#include "sim/system/problem.h"

/* With the type of the field that each fills. */
typedef enum {
    KEY_TEXT,      /* const char * */
    KEY_COUNT,     /* uint32_t */
    KEY_SEED,      /* uint64_t */
    KEY_QUANTITY,  /* double, in the base unit */
    KEY_FLAG,      /* bool */
    KEY_CHOICE,    /* uint32_t: which of the choices */
    KEY_CHOICES,   /* uint32_t: a bit for each choice */
    KEY_IDS,       /* const char *: for id_list_parse() */
    KEY_SOURCE,    /* quantity_or_name */
    KEY_LIST,      /* what its `collection` reads from a list of entries */
    KEY_MAPPING,   /* what its `collection` reads from names with texts */
    KEY_STRUCTURE, /* nothing: whoever reads the format deals with it */
} key_type;

typedef struct {
    const char *name; /* null if it is a quantity */
    double quantity;
} quantity_or_name;

typedef struct collection_type collection_type;

typedef struct key_spec {
    const char *name; /* with its sections: "radio.path_loss.exponent" */
    key_type type;
    size_t offset;
    const char *fallback; /* the default; null if there is none */
    dimension unit;
    bool whole_ms; /* a time that the node's millisecond clock must be able to tell */
    bool fixed;    /* cannot be swept, or differ between cases */
    bool optional; /* schema_read() leaves its field as it is, if a file leaves it out */
    double min, max;
    const char *endless_word;   /* a word, such as "never", that stands for... */
    double endless;             /* ...this infinity */
    const char *const *choices; /* ended by null */
    const collection_type *collection;
    const struct key_spec *whole;   /* of a member, the collection's key */
    const struct key_spec *element; /* of a KEY_STRUCTURE that is a list of single values */
    const char *advice;             /* follows the refusal of a choice that is not known */
    const char *label;              /* in figures and reports, if the key can be swept */
    const char *help;
} key_spec;

/* A value as it was written. `text` is null if none was. */
typedef struct {
    const char *text;
    origin at;
} setting;

bool key_parse(void *record, const key_spec *key, setting value, problem *error);

/* The one way to write the value that a record holds, with or without its unit. */
const char *key_format(arena *owner, const key_spec *key, const void *record, bool with_unit);

/* What the key takes, in words: "a whole number from 1 to 65535". */
const char *key_describe(arena *owner, const key_spec *key);

#endif
