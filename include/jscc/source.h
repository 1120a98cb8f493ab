/**
 * @file
 * The Bernoulli source, whose bits are independent. Any of its frames can be made again, on any
 * machine, from the seed and the frame's number.
 */
#ifndef JSCC_SOURCE_H
#define JSCC_SOURCE_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/** A source of numbered frames of random bits. */
typedef struct jscc_source jscc_source;

/**
 * Creates a source.
 * @param frame_bits The number of bits in a frame.
 * @param p The probability that a source bit is 1.
 * @param seed The seed of the random numbers.
 * @param[out] error Receives the cause of a failure.
 * @return A source for jscc_source_destroy(), or NULL.
 */
JSCC_API jscc_source *jscc_source_create(size_t frame_bits, double p, uint64_t seed,
                                         jscc_error *error);

/**
 * Frees a source.
 * @param source The source, or NULL.
 */
JSCC_API void jscc_source_destroy(jscc_source *source);

/**
 * Changes p for the frames that are made from now on.
 * @param source The source.
 * @param p The probability that a source bit is 1.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_source_set_p(jscc_source *source, double p, jscc_error *error);

/**
 * Makes one frame.
 * @param source The source.
 * @param frame The frame's number.
 * @param[out] bits Its bits, one a byte.
 */
JSCC_API void jscc_source_frame(const jscc_source *source, uint64_t frame, uint8_t *bits);

/**
 * Recognises a frame by its bits, even if a few are wrong. This costs far less than making the
 * frames that it looks at.
 * @param source The source.
 * @param bits A received frame, one bit a byte.
 * @param first The first frame number to try.
 * @param stride The step between the numbers that it tries.
 * @param count How many numbers it tries.
 * @param[out] frame The number of the frame that matches.
 * @return Whether one matches beyond doubt.
 */
JSCC_API bool jscc_source_find(const jscc_source *source, const uint8_t *bits, uint64_t first,
                               uint64_t stride, uint64_t count, uint64_t *frame);

JSCC_END_DECLS
#endif
