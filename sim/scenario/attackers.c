/* Reads attackers, and gives each kind its defaults. */
#include "sim/scenario/attackers.h"

#include "sim/input/list.h"
#include "sim/scenario/entry.h"
#include "sim/scenario/events.h"

#define EXAMPLE "{kind: mitm, position: [50, 0]}"
#define AT(field) offsetof(attacker_record, field)
#define A_TIME NULL, DIMENSION_TIME, .max = RUN_TIME_MAX_S

#define REPLAY_DELAY_S 5.0
#define FLOOD_PERIOD_S 1.0

enum {
    ATTACKERS_MAX = 256,
};

typedef struct {
    uint32_t kind;
    outside_radio radio;
    const char *nodes;
    double time_s, until_s, delay_s, period_s, duty;
} attacker_record;

typedef enum {
    KIND,
    POSITION,
    HOST,
    NODES,
    TIME,
    UNTIL,
    DELAY,
    PERIOD,
    TX_POWER,
    DUTY,
} attacker_key;

#define NAME_OF(constant, name, keys) name,
#define KEYS_OF(constant, name, keys) keys,
static const char *const kinds[] = {ATTACK_KINDS(NAME_OF) NULL};
static const unsigned keys_taken[] = {ATTACK_KINDS(KEYS_OF)};

static const key_spec coordinate = {"position", KEY_QUANTITY, .unit = DIMENSION_LENGTH, .min = -1e9,
                                    .max = 1e9};

static const key_spec keys[] = {
    [KIND] = {"kind", KEY_CHOICE, AT(kind), .choices = kinds},
    [POSITION] = {"position", KEY_STRUCTURE, .element = &coordinate},
    [HOST] = {"at", KEY_COUNT, AT(radio.host_id), .max = ID_MAX},
    [NODES] = {"nodes", KEY_IDS, .offset = AT(nodes)},
    [TIME] = {"time", KEY_QUANTITY, AT(time_s), A_TIME},
    [UNTIL] = {"until", KEY_QUANTITY, AT(until_s), A_TIME, .endless_word = "never",
               .endless = INFINITY},
    [DELAY] = {"delay", KEY_QUANTITY, AT(delay_s), A_TIME},
    [PERIOD] = {"period", KEY_QUANTITY, AT(period_s), A_TIME, .min = 0.001},
    [TX_POWER] = {"tx_power", KEY_QUANTITY, AT(radio.tx_power_dbm), NULL, DIMENSION_LEVEL,
                  .min = -60, .max = 60},
    [DUTY] = {"duty", KEY_QUANTITY, AT(duty), .min = 0.001, .max = 1},
};

_Static_assert(COUNT_OF(keys) <= ENTRY_KEYS_MAX, "an entry has room for every key");

static bool takes(attack_kind kind, attacker_key key)
{
    static const unsigned needed[COUNT_OF(keys)] = {[NODES] = TAKES_NODES,
                                                    [DELAY] = TAKES_DELAY,
                                                    [PERIOD] = TAKES_PERIOD,
                                                    [TX_POWER] = TAKES_TX_POWER,
                                                    [DUTY] = TAKES_DUTY};
    return (keys_taken[kind] & needed[key]) == needed[key];
}

static bool read_position(position *out, const document_node *pair, problem *error)
{
    if (pair->kind != DOCUMENT_LIST || pair->count != 2 ||
        pair->items[0].value->kind != DOCUMENT_SCALAR ||
        pair->items[1].value->kind != DOCUMENT_SCALAR)
        return BAD_INPUT(error, pair->at, "position takes x and y, such as [50, 0]");

    const document_node *x = pair->items[0].value, *y = pair->items[1].value;
    return key_parse(&out->x_m, &coordinate, (setting){x->text, x->at}, error) &&
           key_parse(&out->y_m, &coordinate, (setting){y->text, y->at}, error);
}

static bool read_record(attacker_record *out, entry_items *given, arena *owner,
                        const document_node *entry, problem *error)
{
    *out = (attacker_record){.radio = {{NAN, NAN, 0}, .tx_power_dbm = NAN},
                             .until_s = INFINITY,
                             .period_s = FLOOD_PERIOD_S,
                             .duty = 1};
    if (!entry_read(out, given, owner, &(schema){keys, COUNT_OF(keys)}, entry, error))
        return false;
    if (!given->of[KIND])
        return BAD_INPUT(error, entry->at, "this attacker has no kind; an example is " EXAMPLE);
    for (attacker_key key = KIND; key < COUNT_OF(keys); key++)
        if (given->of[key] && !takes((attack_kind)out->kind, key))
            return BAD_INPUT(error, given->of[key]->key->at, "an attacker of kind %s takes no %s",
                             kinds[out->kind], keys[key].name);
    if (given->of[UNTIL] && out->until_s <= out->time_s)
        return BAD_INPUT(error, given->of[UNTIL]->value->at,
                         "until (%g s) must be after time (%g s)", out->until_s, out->time_s);
    if (out->kind == ATTACK_REPLAY && !given->of[DELAY])
        out->delay_s = REPLAY_DELAY_S;
    out->radio.is_guest = given->of[HOST] != NULL;
    if (given->of[HOST] && given->of[POSITION])
        return BAD_INPUT(error, given->of[HOST]->key->at,
                         "give an attacker at or position, not both");
    return !given->of[POSITION] || read_position(&out->radio.at, given->of[POSITION]->value, error);
}

typedef struct {
    attacker_setup setup;
    outside_radio radio;
    bool has_radio;
} attacker_entry;

static bool read_attacker(attacker_entry *out, FILE *text, arena *owner, const document_node *entry,
                          problem *error)
{
    attacker_record record;
    entry_items given;
    id_list nodes = {0};
    if (!read_record(&record, &given, owner, entry, error) ||
        (record.nodes && !id_list_parse(&nodes, record.nodes, given.of[NODES]->value->at, error)))
        return false;
    arena_keep(owner, nodes.ids);

    const position at = record.radio.at;
    entry_write(text, &record, &given, &(schema){keys, COUNT_OF(keys)},
                given.of[POSITION] ? ARENA_FORMAT(owner, "[%s m, %s m]", number_format(at.x_m).text,
                                                  number_format(at.y_m).text)
                                   : NULL);
    *out = (attacker_entry){
        .setup = {(attack_kind)record.kind, nodes, ticks_from_s(record.time_s),
                  isinf(record.until_s) ? TICKS_NEVER : ticks_from_s(record.until_s),
                  ticks_from_s(record.delay_s), ticks_from_s(record.period_s),
                  (1 - record.duty) / record.duty},
        .radio = record.radio,
        .has_radio =
            record.kind != ATTACK_CAPTURE || given.of[POSITION] || given.of[HOST] || !record.nodes,
    };
    return true;
}

static const char *name_kinds(arena *owner, const attacker_entry *entries, size_t count)
{
    const char *names = "";
    bool named[ATTACK_KIND_COUNT] = {false};
    for (const attacker_entry *each = entries; each < entries + count; each++) {
        if (!named[each->setup.kind])
            names =
                ARENA_FORMAT(owner, "%s%s%s", names, *names ? " + " : "", kinds[each->setup.kind]);
        named[each->setup.kind] = true;
    }
    return names;
}

/* Those with a radio go first. */
static void arrange(attacker_list *out, arena *owner, const attacker_entry *entries,
                    const document_node *list)
{
    attacker_setup *setups = ARENA_ARRAY(owner, attacker_setup, list->count);
    outside_radio *radios = ARENA_ARRAY(owner, outside_radio, list->count);
    origin *origins = ARENA_ARRAY(owner, origin, list->count);
    for (size_t i = 0; i < list->count; i++)
        out->radio_count += entries[i].has_radio;

    uint32_t next_with = 0, next_without = out->radio_count;
    for (size_t i = 0; i < list->count; i++) {
        const uint32_t place = entries[i].has_radio ? next_with++ : next_without++;
        setups[place] = entries[i].setup;
        radios[place] = entries[i].radio;
        origins[place] = list->items[i].value->at;
    }
    out->attack = (attack_setup){setups, (uint32_t)list->count};
    out->radios = radios;
    out->origins = origins;
}

static bool read_attackers(void *field, arena *owner, const document_node *list, problem *error)
{
    attacker_list *out = field;
    *out = (attacker_list){0};
    if (!entry_check_list(list, "attackers", ATTACKERS_MAX, EXAMPLE, error))
        return false;

    attacker_entry *entries = ARENA_ARRAY(owner, attacker_entry, list->count);
    memory_text text;
    bool read = true;
    memory_text_begin(&text);
    for (size_t i = 0; read && i < list->count; i++)
        read = read_attacker(&entries[i], text.stream, owner, list->items[i].value, error);
    const char *written = arena_keep(owner, memory_text_end(&text));
    if (!read || list->count == 0)
        return read;

    arrange(out, owner, entries, list);
    out->text = written;
    out->kinds = name_kinds(owner, entries, list->count);
    return true;
}

static const char *text_of(const void *field)
{
    return ((const attacker_list *)field)->text;
}

const collection_type attackers_type = {sizeof(attacker_list), read_attackers, text_of,
                                        &(const schema){keys, COUNT_OF(keys)}, "Attacker"};

bool attackers_check(const attacker_list *self, const network_setup *net, problem *error)
{
    for (uint32_t i = 0; i < self->radio_count; i++) {
        const outside_radio *radio = &self->radios[i];
        if (!radio->is_guest && network_has_link_file(net))
            return BAD_INPUT(
                error, self->origins[i],
                "where a file gives the links, an attacker has those of a node that it "
                "stands at; say which, as in \"at: %u\"",
                net->nodes.ids[0]);
        if (radio->is_guest &&
            !id_list_require(&net->nodes, (uint16_t)radio->host_id, NULL, self->origins[i], error))
            return false;
    }
    for (uint32_t i = 0; i < self->attack.count; i++) {
        const attacker_setup *each = &self->attack.each[i];
        const bool captures = each->kind == ATTACK_CAPTURE || each->kind == ATTACK_CLONE;
        for (uint32_t n = 0; captures && n < each->nodes.count; n++)
            if (!id_list_require(&net->nodes, each->nodes.ids[n], NULL, self->origins[i], error))
                return false;
    }
    return true;
}
