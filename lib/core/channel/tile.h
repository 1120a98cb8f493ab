/* The channel's functions work through long buffers a tile at a time, with scratch on the stack. */
#ifndef JSCC_CHANNEL_TILE_H
#define JSCC_CHANNEL_TILE_H

#include "base/bits.h"

#include <jscc/channel.h>

/* The samples in a tile. A few tiles fit the first-level cache together. */
enum {
    JSCC_TILE = 512
};

typedef struct {
    _Alignas(64) float values[JSCC_COMPLEX * JSCC_TILE + 2];
} jscc_tile;

static inline unsigned jscc_tile_length(size_t count, size_t done)
{
    return (unsigned)jscc_min(count - done, JSCC_TILE);
}

#endif
