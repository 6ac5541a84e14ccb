/* A key is agreed between two ephemeral points. So only the parties that own one of the two are
 * tried, and only with the frames that bear the other. */
#include "sim/attack/agreed_keys.h"

#include <stdlib.h>
#include <string.h>

#include "sim/system/checksum.h"

#define NO_OFFSET SIZE_MAX

/* A party or a frame, under the checksum of its point. Equal sums of other points only cost a try.
 */
typedef struct {
    uint64_t sum;
    const void *item;
} entry;

typedef struct {
    entry *all;
    size_t count;
} point_index;

typedef struct {
    knowledge *known;
    point_index parties, frames;
    size_t offsets[2]; /* of the sender's point, in a New1 and in a New2 */
} search;

static uint64_t sum_of(const search *self, const uint8_t *point)
{
    return checksum_bytes(CHECKSUM_START, point, tinyake_point_size(self->known->crypto.suite));
}

static void add(point_index *index, uint64_t sum, const void *item)
{
    index->all = memory_grow(index->all, index->count, sizeof *index->all);
    index->all[index->count++] = (entry){sum, item};
}

static int by_sum(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    return (a->sum > b->sum) - (a->sum < b->sum);
}

static void sort(point_index *index)
{
    if (index->all)
        qsort(index->all, index->count, sizeof *index->all, by_sum);
}

/* The entries with this sum, as a part of the index. */
static point_index find(const point_index *index, uint64_t sum)
{
    entry *first =
        index->all ? bsearch(&(entry){.sum = sum}, index->all, index->count, sizeof *first, by_sum)
                   : NULL;
    if (!first)
        return (point_index){0};
    while (first > index->all && first[-1].sum == sum)
        first--;
    size_t count = 1;
    while (first + count < index->all + index->count && first[count].sum == sum)
        count++;
    return (point_index){first, count};
}

/* A scheme does not say where its frames bear their sender's point, so this looks for one. */
static void find_offsets(search *self, const run_record *record)
{
    point_index owners = {0};
    for (size_t i = 0; i < record->origin_count; i++)
        add(&owners, sum_of(self, record->origins[i].ephemeral_point), record->origins[i].identity);
    for (const owned_party *owned = self->known->parties; owned; owned = owned->next)
        add(&owners, sum_of(self, owned->party.ephemeral_point), owned->party.identity);
    sort(&owners);

    const size_t size = tinyake_point_size(self->known->crypto.suite);
    for (size_t i = 0; i < record->origin_count && self->known->config->scheme->agrees; i++) {
        const tinyake_frame *frame = &record->origins[i].frame;
        size_t *offset = &self->offsets[frame->type == TINYAKE_NEW2];
        for (size_t at = 0; *offset == NO_OFFSET && at + size <= frame->size; at++) {
            const point_index found = find(&owners, sum_of(self, frame->payload + at));
            if (found.all && ((const tinyake_identity *)found.all->item)->id == frame->source)
                *offset = at;
        }
    }
    free(owners.all);
}

static const uint8_t *point_in(const search *self, const tinyake_frame *frame)
{
    const size_t offset = self->offsets[frame->type == TINYAKE_NEW2];
    return offset == NO_OFFSET ? NULL : frame->payload + offset;
}

static void fill_indexes(search *self)
{
    const knowledge *known = self->known;
    for (const owned_party *owned = known->parties; owned; owned = owned->next)
        add(&self->parties, sum_of(self, owned->party.ephemeral_point), &owned->party);
    for (size_t i = 0; i < known->heard_count; i++) {
        const uint8_t *point = point_in(self, &known->heard[i]);
        add(&self->frames, point ? sum_of(self, point) : 0, &known->heard[i]);
    }
    sort(&self->parties);
    sort(&self->frames);
}

static void try_all(knowledge *known, point_index parties, point_index frames)
{
    for (size_t i = 0; i < parties.count; i++)
        for (size_t j = 0; j < frames.count; j++) {
            const tinyake_frame *frame = frames.all[j].item;
            tinyake_draft draft = {.peer.id = frame->source};
            known->scheme->descriptor->agree(&draft, parties.all[i].item, frame);
            if (draft.keyed)
                knowledge_add_key(known, draft.key, false);
        }
}

void deduce_agreed_keys(knowledge *known, const run_record *record)
{
    if (!known->parties)
        return;
    search self = {.known = known, .offsets = {NO_OFFSET, NO_OFFSET}};
    find_offsets(&self, record);
    fill_indexes(&self);
    for (size_t i = 0; i < record->origin_count; i++) {
        const key_origin *source = &record->origins[i];
        const uint8_t *point = point_in(&self, &source->frame);
        if (!point) { /* a plug-in may hide its points */
            try_all(known, self.parties, self.frames);
            break;
        }
        const uint64_t own = sum_of(&self, source->ephemeral_point), other = sum_of(&self, point);
        try_all(known, find(&self.parties, own), find(&self.frames, other));
        try_all(known, find(&self.parties, other), find(&self.frames, own));
    }
    free(self.parties.all);
    free(self.frames.all);
}
