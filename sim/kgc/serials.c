/* Reads and writes the counter of serial numbers. */
#include "sim/kgc/serials.h"

#include <stdlib.h>
#include <string.h>

#include "sim/input/yaml/schema.h"

enum {
    COUNTER_FORMAT = 1,
    COUNTER_FILE_MAX = 4096,
};

typedef struct {
    uint32_t format, last_serial;
} counter;

static const key_spec counter_keys[] = {
    {"format", KEY_COUNT, offsetof(counter, format), .min = COUNTER_FORMAT, .max = COUNTER_FORMAT},
    {"last_serial", KEY_COUNT, offsetof(counter, last_serial), .max = KGC_SERIAL_MAX},
};

bool kgc_read_counter(uint32_t *last_serial, const kgc_folder *folder, problem *error)
{
    const schema format = {counter_keys, COUNT_OF(counter_keys)};
    arena scratch = {0};
    const char *path = arena_keep(&scratch, path_join(folder->path, KGC_COUNTER_FILE));
    counter stored = {0};
    file_content file = {0};
    const bool read = !file_exists(path) || (file_read(&file, path, COUNTER_FILE_MAX, error) &&
                                             schema_read(&stored, &scratch, &format, &file, error));
    *last_serial = stored.last_serial;
    free(file.bytes);
    arena_free(&scratch);
    return read;
}

bool kgc_read_serials(kgc_serials *out, const kgc_folder *folder, problem *error)
{
    memset(out, 0, sizeof *out);
    if (!kgc_read_counter(&out->last, folder, error))
        return false;
    const id_list nodes = kgc_list_nodes(folder);
    for (uint32_t i = 0; i < nodes.count; i++) {
        uint8_t certificate[TINYAKE_CERTIFICATE_MAX];
        problem unreadable; /* that is for "kgc verify" to report */
        if (!kgc_read_certificate(certificate, folder, nodes.ids[i], &unreadable))
            continue;
        const uint16_t serial = tinyake_certificate_serial(certificate);
        out->held[serial] = true;
        out->last = serial > out->last ? serial : out->last;
    }
    free(nodes.ids);
    return true;
}

bool kgc_write_counter(const kgc_folder *folder, uint32_t last_serial, problem *error)
{
    char *path = path_join(folder->path, KGC_COUNTER_FILE);
    char *text = memory_format("format: %d\nlast_serial: %u\n", COUNTER_FORMAT, last_serial);
    const bool written = file_replace(path, KGC_PUBLIC_MODE, text, strlen(text), error) &&
                         folder_sync(folder->path, error);
    free(text);
    free(path);
    return written;
}
