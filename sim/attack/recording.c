/* Reassembles overheard messages, and keeps each once. */
#include "sim/attack/recording.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

/* A node sends a message's fragments in order, with no other message in between. */
struct recorded_sender {
    const recorded_message *openings[OPENING_TYPES]; /* the latest of each type */
    tinyake_frame *first;                            /* fragment of the message under way */
    uint8_t *bytes;
    size_t size; /* so far */
};

/* The destination comes last, so that a search may leave it out. */
static int by_content(const void *left, const void *right)
{
    const recorded_message *a = left, *b = right;
    if (a->source != b->source)
        return a->source - b->source;
    if (a->type != b->type)
        return a->type - b->type;
    return a->size != b->size ? (a->size > b->size ? 1 : -1) : memcmp(a->bytes, b->bytes, a->size);
}

static int by_content_and_destination(const void *left, const void *right)
{
    const recorded_message *a = left, *b = right;
    const int order = by_content(a, b);
    return order != 0 ? order : a->destination - b->destination;
}

static const recorded_message *keep(recording *self, const recorded_message *message)
{
    const recorded_message *const *known = tfind(message, &self->index, by_content_and_destination);
    if (known)
        return *known;

    recorded_message *copy = ARENA_ARRAY(&self->memory, recorded_message, 1);
    *copy = *message;
    copy->bytes =
        memcpy(ARENA_ARRAY(&self->memory, uint8_t, message->size), message->bytes, message->size);
    memory_require(tsearch(copy, &self->index, by_content_and_destination));
    self->distinct = memory_grow((void *)self->distinct, self->distinct_count, sizeof(void *));
    return self->distinct[self->distinct_count++] = copy;
}

/* True once the sender's message is whole. */
static bool add_fragment(recording *self, struct recorded_sender *sender,
                         const tinyake_frame *frame, const tinyake_fragment *part)
{
    if (!sender->first) {
        sender->first = ARENA_ARRAY(&self->memory, tinyake_frame, 1);
        sender->bytes = ARENA_ARRAY(&self->memory, uint8_t, TINYAKE_MESSAGE_MAX);
    }
    if (part->offset == 0 && !tinyake_frame_equal(frame, sender->first)) {
        *sender->first = *frame;
        sender->size = 0;
    }
    if (part->offset != sender->size || !tinyake_fragments_match(frame, sender->first))
        return false;
    memcpy(sender->bytes + part->offset, part->bytes, part->size);
    sender->size += part->size;
    return sender->size == part->message_size;
}

const recorded_message *recording_hear(recording *self, const tinyake_frame *frame)
{
    if (!self->senders)
        self->senders = ARENA_ARRAY(&self->memory, struct recorded_sender, UINT16_MAX + 1);
    struct recorded_sender *sender = &self->senders[frame->source];
    recorded_message message = {frame->source, frame->destination, tinyake_message_type(frame),
                                frame->payload, frame->size};
    tinyake_fragment part;
    if (tinyake_fragment_decode(&part, frame)) {
        if (!add_fragment(self, sender, frame, &part))
            return NULL;
        message.bytes = sender->bytes;
        message.size = sender->size;
    }

    const recorded_message *kept = keep(self, &message);
    if (kept->type == TINYAKE_HELLO || kept->type == FIRST_MESSAGE)
        sender->openings[kept->type - TINYAKE_HELLO] = kept;
    self->heard = memory_grow((void *)self->heard, self->heard_count, sizeof(void *));
    return self->heard[self->heard_count++] = kept;
}

void recording_add_own(recording *self, const recorded_message *message)
{
    keep(self, message);
}

bool recording_holds(const recording *self, const recorded_message *message)
{
    return message->size == 0 || tfind(message, &self->index, by_content);
}

const recorded_message *recording_opening_of(const recording *self, uint16_t id, uint8_t type)
{
    return self->senders ? self->senders[id].openings[type - TINYAKE_HELLO] : NULL;
}

void recording_free(recording *self)
{
    for (size_t i = 0; i < self->distinct_count; i++)
        tdelete(self->distinct[i], &self->index, by_content_and_destination);
    free((void *)self->distinct);
    free((void *)self->heard);
    arena_free(&self->memory);
}
