/* The project's own random numbers: SplitMix64 (Steele, Lea and Flood), which can be read at any
 * position. Code names and test patterns depend on every constant here. */
#ifndef JSCC_BASE_RANDOM_H
#define JSCC_BASE_RANDOM_H

#include <stdint.h>

/* Keeps apart the streams that users may give the same seed. */
typedef enum {
    JSCC_STREAM_LIFTING = 1,
    JSCC_STREAM_SOURCE,
    JSCC_STREAM_NOISE,
    JSCC_STREAM_FADING,
    JSCC_STREAM_PACKING,
    JSCC_STREAM_DISTANCE,
    JSCC_STREAM_SEARCH,
    JSCC_STREAM_REFINING,
    JSCC_STREAM_DECODING
} jscc_stream;

/* Returns word number `index` of the stream that `key` names. */
static inline uint64_t jscc_random_at(uint64_t key, uint64_t index)
{
    uint64_t x = key + (index + 1) * 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

static inline uint64_t jscc_random_key(uint64_t seed, jscc_stream stream)
{
    return jscc_random_at(jscc_random_at(seed, 0), stream);
}

/* Folds `value` into a running hash. */
static inline uint64_t jscc_hash(uint64_t hash, uint64_t value)
{
    return jscc_random_at(hash, value);
}

/* Reads a stream in order. */
typedef struct {
    uint64_t key;
    uint64_t index;
} jscc_random;

/* Returns a number from 0 to bound - 1. */
static inline uint32_t jscc_random_below(jscc_random *random, uint32_t bound)
{
    const uint64_t word = jscc_random_at(random->key, random->index++);
    return (uint32_t)((word >> 32) * bound >> 32);
}

/* Returns a number from 0 up to, but not including, 1. */
static inline double jscc_random_unit(jscc_random *random)
{
    return (double)(jscc_random_at(random->key, random->index++) >> 11) * 0x1p-53;
}

#endif
