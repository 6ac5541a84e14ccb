/* Reads and writes the header and the slots of runs.store. */
#include "sim/store/store.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/output/names.h"
#include "sim/system/checksum.h"
#include "sim/system/lock.h"

#define MAGIC UINT64_C(0x736e7572796e6974)     /* "tinyruns" */
#define UNDEFINED UINT64_C(0x7ff8000000000000) /* processors differ in the NaN that they make */

enum {
    FORMAT = 1,
    WORD_SIZE = 8,
};

/* Every format must keep the header's size, its first two words and its last. */
enum {
    HEADER_MAGIC,
    HEADER_FORMAT,
    HEADER_METRICS,
    HEADER_FINGERPRINT,
    HEADER_SHARD,
    HEADER_SHARDS,
    HEADER_TABLES_SUM,
    HEADER_CHECK,
    HEADER_WORDS,
    HEADER_SIZE = HEADER_WORDS * WORD_SIZE,
};

/* After its metrics, a slot has the checksum of the detail files, and its own. */
enum {
    SLOT_TASK,
    SLOT_METRICS,
    SLOT_OTHER_WORDS = SLOT_METRICS + 2,
    SLOT_WORDS_MAX = SLOT_OTHER_WORDS + METRIC_COUNT,
    SLOT_SIZE_MAX = SLOT_WORDS_MAX * WORD_SIZE,
};

_Static_assert(sizeof(double) == WORD_SIZE, "a metric is one word");
_Static_assert((int)HEADER_SIZE <= (int)SLOT_SIZE_MAX, "one buffer serves both");

static bool cannot_write(const run_store *self, problem *error)
{
    return FAILED(error, "cannot write %s: %s", self->path, strerror(errno));
}

static size_t slot_words(const run_store *self)
{
    return SLOT_OTHER_WORDS + self->metrics;
}

static size_t slot_size(const run_store *self)
{
    return slot_words(self) * WORD_SIZE;
}

static off_t offset_of(const run_store *self, uint64_t slot)
{
    return (off_t)(HEADER_SIZE + slot * slot_size(self));
}

static void encode(uint8_t out[WORD_SIZE], uint64_t word)
{
    for (size_t i = 0; i < WORD_SIZE; i++)
        out[i] = (uint8_t)(word >> 8 * i);
}

static uint64_t decode(const uint8_t bytes[WORD_SIZE])
{
    uint64_t word = 0;
    for (size_t i = 0; i < WORD_SIZE; i++)
        word |= (uint64_t)bytes[i] << 8 * i;
    return word;
}

/* After a short write, the next one tells the cause. */
static bool write_at(const run_store *self, off_t offset, const uint8_t *bytes, size_t size,
                     problem *error)
{
    for (size_t done = 0; done < size;) {
        errno = ENOSPC;
        const ssize_t written =
            pwrite(self->descriptor, bytes + done, size - done, offset + (off_t)done);
        if (written <= 0)
            return cannot_write(self, error);
        done += (size_t)written;
    }
    return true;
}

/* The last word is written as the checksum of the others, going on from `sum`. */
static bool write_words(const run_store *self, off_t offset, const uint64_t *words, size_t count,
                        uint64_t sum, problem *error)
{
    uint8_t bytes[SLOT_SIZE_MAX];
    const size_t checked = (count - 1) * WORD_SIZE;
    for (size_t i = 0; i + 1 < count; i++)
        encode(bytes + i * WORD_SIZE, words[i]);
    encode(bytes + checked, checksum_bytes(sum, bytes, checked));
    return write_at(self, offset, bytes, count * WORD_SIZE, error);
}

static bool read_words(uint64_t *out, const run_store *self, off_t offset, size_t count,
                       uint64_t sum)
{
    uint8_t bytes[SLOT_SIZE_MAX];
    const size_t size = count * WORD_SIZE;
    if (pread(self->descriptor, bytes, size, offset) != (ssize_t)size)
        return false;
    for (size_t i = 0; i < count; i++)
        out[i] = decode(bytes + i * WORD_SIZE);
    return out[count - 1] == checksum_bytes(sum, bytes, size - WORD_SIZE);
}

bool store_open(run_store *out, const char *folder, bool for_writing, problem *error)
{
    char *path = path_join(folder, RESULT_STORE);
    const file_lock lock = lock_open(path, for_writing);
    if (lock.descriptor >= 0) {
        *out = (run_store){path, lock.descriptor, .unlocked = lock.outcome == LOCK_UNSUPPORTED};
        return true;
    }
    if (lock.outcome == LOCK_BUSY)
        problem_report(error, PROBLEM_BAD_INPUT, origin_of(folder),
                       "another process is %s it; wait for that to end%s",
                       lock.by_reader ? "merging" : "writing",
                       for_writing ? ", or choose another folder" : "");
    else
        problem_report(error, PROBLEM_FAILED, origin_of("tinyake"), "cannot %s %s: %s",
                       for_writing ? "write" : "read", path, strerror(errno));
    free(path);
    *out = (run_store){0};
    return false;
}

static bool read_header(uint64_t out[HEADER_WORDS], const run_store *self)
{
    return read_words(out, self, 0, HEADER_WORDS, CHECKSUM_START) && out[HEADER_MAGIC] == MAGIC;
}

store_state store_expect(run_store *self, uint64_t fingerprint, shard part)
{
    uint64_t header[HEADER_WORDS];
    self->fingerprint = fingerprint;
    self->part = part;
    self->metrics = METRIC_COUNT;
    self->tables_sum = 0;
    if (!read_header(header, self))
        return STORE_BLANK;
    if (header[HEADER_FORMAT] != FORMAT || header[HEADER_METRICS] > METRIC_COUNT)
        return STORE_OTHER_FORMAT;
    if (header[HEADER_FINGERPRINT] != fingerprint || header[HEADER_SHARD] != part.number ||
        header[HEADER_SHARDS] != part.count)
        return STORE_OTHER_RUNS;
    self->metrics = (size_t)header[HEADER_METRICS];
    self->tables_sum = header[HEADER_TABLES_SUM];
    return STORE_SAME;
}

store_state store_adopt(run_store *self, shard part)
{
    uint64_t header[HEADER_WORDS];
    return store_expect(self, read_header(header, self) ? header[HEADER_FINGERPRINT] : 0, part);
}

/* Not by truncating, which would also empty a backup that is a hard link. */
bool store_replace(run_store *self, const char *folder, problem *error)
{
    run_store old = *self;
    if (unlink(old.path) != 0)
        return cannot_write(self, error);
    const bool opened = store_open(self, folder, true, error);
    problem ignored;
    store_close(&old, &ignored);
    return opened;
}

static off_t size_of(const run_store *self)
{
    struct stat status;
    return fstat(self->descriptor, &status) == 0 ? status.st_size : 0;
}

bool store_begin(run_store *self, uint64_t slots, size_t metrics, problem *error)
{
    const bool begun = store_expect(self, self->fingerprint, self->part) == STORE_SAME;
    if (!begun)
        self->metrics = metrics;
    const off_t end = offset_of(self, slots);
    if (size_of(self) > end && ftruncate(self->descriptor, end) != 0)
        return cannot_write(self, error);
    return begun || store_seal(self, 0, error);
}

uint64_t store_extent(const run_store *self)
{
    const off_t size = size_of(self);
    return size > HEADER_SIZE ? (uint64_t)(size - HEADER_SIZE) / slot_size(self) : 0;
}

bool store_get(stored_run *out, const run_store *self, uint64_t slot)
{
    uint64_t words[SLOT_WORDS_MAX] = {0};
    if (!read_words(words, self, offset_of(self, slot), slot_words(self), self->fingerprint) ||
        words[SLOT_TASK] != shard_task(self->part, slot))
        return false;
    memcpy(out->values.of, &words[SLOT_METRICS], self->metrics * WORD_SIZE);
    for (size_t each = self->metrics; each < METRIC_COUNT; each++)
        out->values.of[each] = NAN;
    out->detail_sum = words[SLOT_METRICS + self->metrics];
    return true;
}

bool store_put(const run_store *self, uint64_t slot, const stored_run *run, problem *error)
{
    uint64_t words[SLOT_WORDS_MAX] = {[SLOT_TASK] = shard_task(self->part, slot)};
    memcpy(&words[SLOT_METRICS], run->values.of, self->metrics * WORD_SIZE);
    for (size_t each = 0; each < self->metrics; each++)
        if (isnan(run->values.of[each]))
            words[SLOT_METRICS + each] = UNDEFINED;
    words[SLOT_METRICS + self->metrics] = run->detail_sum;
    return write_words(self, offset_of(self, slot), words, slot_words(self), self->fingerprint,
                       error);
}

bool store_forget(const run_store *self, uint64_t slot, problem *error)
{
    static const uint8_t blank[SLOT_SIZE_MAX];
    return write_at(self, offset_of(self, slot), blank, slot_size(self), error);
}

bool store_seal(run_store *self, uint64_t tables_sum, problem *error)
{
    const uint64_t header[HEADER_WORDS] = {
        [HEADER_MAGIC] = MAGIC,
        [HEADER_FORMAT] = FORMAT,
        [HEADER_METRICS] = self->metrics,
        [HEADER_FINGERPRINT] = self->fingerprint,
        [HEADER_SHARD] = self->part.number,
        [HEADER_SHARDS] = self->part.count,
        [HEADER_TABLES_SUM] = tables_sum,
    };
    self->tables_sum = tables_sum;
    return write_words(self, 0, header, HEADER_WORDS, CHECKSUM_START, error);
}

bool store_sync(const run_store *self, problem *error)
{
    return fsync(self->descriptor) == 0 || cannot_write(self, error);
}

bool store_close(run_store *self, problem *error)
{
    const bool closed = !self->path || close(self->descriptor) == 0 || cannot_write(self, error);
    free(self->path);
    *self = (run_store){0};
    return closed;
}
