/* The digest of a message, which keeps apart the segments of different messages. */
#ifndef JSCC_LINK_TRANSPORT_DIGEST_H
#define JSCC_LINK_TRANSPORT_DIGEST_H

#include "base/random.h"
#include "link/frame/bytes.h"

enum {
    JSCC_DIGEST_BYTES = 3
};

/* Returns a 24-bit hash. It is not a CRC, because all files that end in their own CRC have the same
 * one. */
static inline uint32_t jscc_message_digest(const uint8_t *message, size_t length)
{
    uint64_t hash = 0;
    size_t i = 0;
    for (; i + sizeof hash <= length; i += sizeof hash)
        hash = jscc_hash(hash, jscc_get_big_endian(message + i, sizeof hash));
    if (i < length)
        hash = jscc_hash(hash, jscc_get_big_endian(message + i, length - i));
    return (uint32_t)(hash >> (64 - 8 * JSCC_DIGEST_BYTES));
}

#endif
