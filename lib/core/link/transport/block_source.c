/* Supplies a message's blocks, and compresses ahead on a thread. */
#include "link/transport/block_source.h"

#include "base/error.h"
#include "link/frame/checksum.h"
#include "link/frame/modes.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define NO_BLOCK SIZE_MAX

enum {
    /* The thread works this many blocks ahead. A run of blank blocks takes no time on the air, and
     * a slow block after it must be ready by then. */
    SLOTS = 32,

    /* It stops sooner once it has this many compressed bytes, which bounds the memory. */
    BYTES_AHEAD = 3 * JSCC_BLOCK_BYTES,

    SLOT_BYTES = JSCC_BLOCK_BYTES + JSCC_CRC_BYTES + JSCC_MAX_MODE_BYTES
};

/* Block i goes into slot i % SLOTS. */
typedef struct {
    size_t index; /* NO_BLOCK while it is being filled */
    jscc_block block;
} slot;

struct jscc_block_source {
    const uint8_t *message;
    size_t length;
    uint8_t *scratch;
    bool has_thread; /* A thread has been started, and not yet joined. */
    pthread_t thread;

    pthread_mutex_t mutex; /* It guards the fields below. */
    pthread_cond_t filled;
    bool is_working;
    size_t wanted;
    slot slots[SLOTS];
};

jscc_block_source *jscc_block_source_create(jscc_error *error)
{
    /* A sender of short messages never touches most of these pages. */
    jscc_block_source *self = calloc(1, sizeof *self + (size_t)(SLOTS + 1) * SLOT_BYTES);
    if (!self) {
        jscc_fail(error, "out of memory for the blocks of a message");
        return NULL;
    }
    self->scratch = (uint8_t *)(self + 1);
    for (size_t i = 0; i < SLOTS; i++)
        self->slots[i].block.bytes = self->scratch + (i + 1) * SLOT_BYTES;
    pthread_mutex_init(&self->mutex, NULL);
    pthread_cond_init(&self->filled, NULL);
    return self;
}

static void join_thread(jscc_block_source *self)
{
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    self->has_thread = false;
}

static void stop_thread(jscc_block_source *self)
{
    pthread_mutex_lock(&self->mutex);
    self->wanted = NO_BLOCK;
    pthread_mutex_unlock(&self->mutex);
    join_thread(self);
}

void jscc_block_source_destroy(jscc_block_source *source)
{
    if (!source)
        return;
    stop_thread(source);
    pthread_mutex_destroy(&source->mutex);
    pthread_cond_destroy(&source->filled);
    free(source);
}

void jscc_block_source_start(jscc_block_source *source, const uint8_t *message, size_t length)
{
    stop_thread(source);
    source->message = message;
    source->length = length;
    for (size_t i = 0; i < SLOTS; i++)
        source->slots[i].index = NO_BLOCK;
}

/* Returns the first block from the wanted one on that has a slot and is not in it, or NO_BLOCK. */
static size_t first_missing(const jscc_block_source *self)
{
    const size_t count = jscc_block_count(self->length);
    size_t bytes = 0;
    for (size_t index = self->wanted;
         index < count && index - self->wanted < SLOTS && bytes < BYTES_AHEAD; index++) {
        if (self->slots[index % SLOTS].index != index)
            return index;
        bytes += self->slots[index % SLOTS].block.compressed.size;
    }
    return NO_BLOCK;
}

/* Swaps a slot's buffer for the first in memory that holds no block from the wanted one on. So the
 * later buffers' pages are hardly touched. A message that fits the slots keeps its blocks for its
 * next pass. */
static void take_spare_buffer(jscc_block_source *self, slot *own)
{
    for (slot *other = self->slots; other < self->slots + SLOTS; other++) {
        const bool is_spare = other->index == NO_BLOCK || (other->index < self->wanted &&
                                                           jscc_block_count(self->length) > SLOTS);
        if (is_spare && other->block.bytes < own->block.bytes) {
            uint8_t *bytes = other->block.bytes;
            other->block.bytes = own->block.bytes;
            other->index = NO_BLOCK;
            own->block.bytes = bytes;
        }
    }
}

/* Compresses one block into its slot. The caller holds the mutex, which this releases while it
 * compresses. */
static void fill_slot(jscc_block_source *self, size_t index)
{
    slot *own = &self->slots[index % SLOTS];
    own->index = NO_BLOCK;
    take_spare_buffer(self, own);
    pthread_mutex_unlock(&self->mutex);
    own->block.compressed =
        jscc_compress_block(self->message, self->length, index, own->block.bytes, self->scratch);
    uint8_t *crc = own->block.bytes + own->block.compressed.size;
    jscc_crc_write(self->message + index * JSCC_BLOCK_BYTES, jscc_block_length(self->length, index),
                   crc);
    memset(crc + JSCC_CRC_BYTES, 0, JSCC_MAX_MODE_BYTES);
    pthread_mutex_lock(&self->mutex);
    own->index = index;
    pthread_cond_signal(&self->filled);
}

static void *fill_slots(void *source)
{
    jscc_block_source *self = source;
    pthread_mutex_lock(&self->mutex);
    for (size_t index = first_missing(self); index != NO_BLOCK; index = first_missing(self))
        fill_slot(self, index);
    self->is_working = false;
    pthread_mutex_unlock(&self->mutex);
    return NULL;
}

const jscc_block *jscc_block_source_get(jscc_block_source *source, size_t index)
{
    const slot *own = &source->slots[index % SLOTS];
    pthread_mutex_lock(&source->mutex);
    source->wanted = index;
    if (!source->is_working && jscc_block_count(source->length) > 1 &&
        first_missing(source) != NO_BLOCK) {
        join_thread(source);
        source->is_working = source->has_thread =
            pthread_create(&source->thread, NULL, fill_slots, source) == 0;
    }
    while (own->index != index) {
        if (source->is_working)
            pthread_cond_wait(&source->filled, &source->mutex);
        else
            fill_slot(source, index);
    }
    pthread_mutex_unlock(&source->mutex);
    return &own->block;
}
