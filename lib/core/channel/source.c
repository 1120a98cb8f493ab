/* The Bernoulli source, and recognising its frames. */
#include <jscc/source.h>

#include "base/error.h"
#include "base/numbers.h"
#include "channel/kernels/draw.h"

#include <math.h>
#include <stdlib.h>

#define MAX_FRAME_BITS (1U << 24)

/* A frame is recognised by the positions of its first rare bits, if chance would match them less
 * than once in 2^40 tries. Two sets of them are tried, so that a wrong bit in one does not hide the
 * frame. */
enum {
    EVIDENCE_BITS = 40,
    MARK_SETS = 2
};

struct jscc_source {
    const jscc_draw_kernels *kernels;
    size_t frame_bits;
    uint64_t key;
    double p;
    uint64_t threshold;
};

jscc_source *jscc_source_create(size_t frame_bits, double p, uint64_t seed, jscc_error *error)
{
    jscc_isa isa;
    if (frame_bits < 1 || frame_bits > MAX_FRAME_BITS) {
        jscc_reject(error, "a frame of %zu bits is out of range: 1 to %u", frame_bits,
                    MAX_FRAME_BITS);
        return NULL;
    }
    if (!jscc_check_p(p, error) || !jscc_isa_select(NULL, &isa, error))
        return NULL;
    jscc_source *source = jscc_allocate(1, sizeof *source, error);
    if (!source)
        return NULL;
    source->kernels = JSCC_PICK_KERNELS(jscc_draw_kernels, isa);
    source->frame_bits = frame_bits;
    source->key = jscc_random_key(seed, JSCC_STREAM_SOURCE);
    jscc_source_set_p(source, p, NULL);
    return source;
}

void jscc_source_destroy(jscc_source *source)
{
    free(source);
}

bool jscc_source_set_p(jscc_source *source, double p, jscc_error *error)
{
    if (!jscc_check_p(p, error))
        return false;
    source->p = p;
    source->threshold = (uint64_t)ldexp(p, 64);
    return true;
}

void jscc_source_frame(const jscc_source *source, uint64_t frame, uint8_t *bits)
{
    source->kernels->bits(jscc_random_at(source->key, frame), source->threshold, source->frame_bits,
                          bits);
}

static bool has_marks(const jscc_source *source, uint64_t key, const size_t *marks, size_t count,
                      uint8_t rare)
{
    for (size_t i = 0; i < count; i++)
        if (jscc_draw_bit(key, marks[i], source->threshold) != rare)
            return false;
    return true;
}

bool jscc_source_find(const jscc_source *source, const uint8_t *bits, uint64_t first,
                      uint64_t stride, uint64_t count, uint64_t *frame)
{
    const uint8_t rare = source->p <= 0.5;
    const size_t needed = (size_t)ceil(EVIDENCE_BITS / -log2(fmin(source->p, 1 - source->p)));
    size_t marks[MARK_SETS * EVIDENCE_BITS];
    size_t found = 0;
    for (size_t i = 0; i < source->frame_bits && found < MARK_SETS * needed; i++)
        if (bits[i] == rare)
            marks[found++] = i;
    for (uint64_t i = 0; i < count && found >= needed; i++) {
        const uint64_t key = jscc_random_at(source->key, first + i * stride);
        for (size_t start = 0; start + needed <= found; start += needed) {
            if (has_marks(source, key, marks + start, needed, rare)) {
                *frame = first + i * stride;
                return true;
            }
        }
    }
    return false;
}
