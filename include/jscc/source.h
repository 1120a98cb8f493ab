/* The Bernoulli source. Any frame can be made again, on any machine, from the seed and its number.
 */
#ifndef JSCC_SOURCE_H
#define JSCC_SOURCE_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

typedef struct jscc_source jscc_source;

JSCC_API jscc_source *jscc_source_create(size_t frame_bits, double p, uint64_t seed,
                                         jscc_error *error);
JSCC_API void jscc_source_destroy(jscc_source *source);
JSCC_API bool jscc_source_set_p(jscc_source *source, double p, jscc_error *error);

/* Writes frame number `frame`, one bit a byte. */
JSCC_API void jscc_source_frame(const jscc_source *source, uint64_t frame, uint8_t *bits);

/* Looks among `count` frames, `stride` apart from `first` on, for one that `bits` is clearly a
 * copy of, a few errors allowed. Costs far less than making them. */
JSCC_API bool jscc_source_find(const jscc_source *source, const uint8_t *bits, uint64_t first,
                               uint64_t stride, uint64_t count, uint64_t *frame);

JSCC_END_DECLS
#endif
