/* Chase combining: keeps the LLRs of frames that failed, and adds later copies to them. */
#include "link/frame/combiner.h"

#include "base/bits.h"
#include "base/fast_math.h"
#include "base/random.h"

#include <stdlib.h>

/* LLRs are stored as bytes, with this many steps to the unit. */
#define STEPS 8.0F

/* The thresholds for a match, in standard deviations of the correlation between unrelated frames.
 * At -10 dB two copies reach about 7 on their sketches, and 17 on all of 12,800 symbols. */
#define SKETCH_THRESHOLD 2.5F
#define MATCH_THRESHOLD 5.0F

/* Frames of format 1 with nearly equal contents have codewords that agree in part. A match must
 * reach this share of the correlation that the LLRs' sizes predict for true copies. */
#define LEAST_AGREEMENT 0.6F

enum {
    /* A frame's sketch is this many of its LLRs, evenly spread. The search reads only sketches. */
    SKETCH = 2048,

    /* The most frames in the store, which bounds the time of a search among short frames. */
    MOST_ENTRIES = 8192,

    /* A sum that still fails with this many copies holds a bad one, and is started again. */
    MOST_PASSES = 32
};

typedef struct {
    uint64_t expiry; /* a full store drops the entry for which this is lowest; 0 once decoded */
    float sketch_energy;
    int passes;
} entry;

struct jscc_combiner {
    size_t length; /* of a frame, with its signalling field */
    size_t sketch_length;
    size_t capacity;
    size_t count;
    size_t latest;  /* the entry that was added to last */
    uint64_t clock; /* counts the frames that were added */

    /* Each of these arrays has `capacity` rows, and one more for the frame that is being added. */
    entry *entries;
    int8_t *frames;
    int8_t *sketches;

    float *sum;

    /* For each size of stored value, its expected product with the sign of the bit that was sent.
     */
    float expected[INT8_MAX + 1];
};

jscc_combiner *jscc_combiner_create(size_t n, size_t memory, jscc_arena *arena)
{
    jscc_combiner *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    self->length = JSCC_MODE_WORD_BITS + n;
    self->sketch_length = jscc_min(n, SKETCH);
    const size_t row_bytes = sizeof(entry) + self->length + self->sketch_length;
    const size_t rows = jscc_max(jscc_min(memory / row_bytes, MOST_ENTRIES + 1), 2);
    self->capacity = rows - 1;
    self->entries = jscc_arena_reserve(arena, rows, sizeof *self->entries);
    self->frames = jscc_arena_reserve(arena, rows, self->length);
    self->sketches = jscc_arena_reserve(arena, rows, self->sketch_length);
    self->sum = jscc_arena_reserve(arena, self->length, sizeof *self->sum);
    for (int size = 0; size <= INT8_MAX; size++)
        self->expected[size] = (float)size * tanhf((float)size / STEPS / 2);
    return self;
}

static int8_t *frame_of(const jscc_combiner *self, size_t row)
{
    return self->frames + row * self->length;
}

static int8_t *sketch_of(const jscc_combiner *self, size_t row)
{
    return self->sketches + row * self->sketch_length;
}

static float dot_product(const int8_t *a, const int8_t *b, size_t count)
{
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return (float)sum;
}

static void store(jscc_combiner *self, size_t row, const float *llrs)
{
    int8_t *frame = frame_of(self, row);
    for (size_t i = 0; i < self->length; i++) {
        const float steps = jscc_clamp(STEPS * llrs[i], INT8_MAX);
        frame[i] = (int8_t)(steps + copysignf(0.5F, steps));
    }
    int8_t *sketch = sketch_of(self, row);
    const size_t n = self->length - JSCC_MODE_WORD_BITS;
    for (size_t i = 0; i < self->sketch_length; i++)
        sketch[i] = frame[JSCC_MODE_WORD_BITS + i * n / self->sketch_length];
    self->entries[row].sketch_energy = dot_product(sketch, sketch, self->sketch_length);
}

static bool sketches_correlate(const jscc_combiner *self, size_t row, size_t other)
{
    const float variance = self->entries[row].sketch_energy * self->entries[other].sketch_energy /
                           (float)self->sketch_length;
    return dot_product(sketch_of(self, row), sketch_of(self, other), self->sketch_length) >=
           SKETCH_THRESHOLD * sqrtf(variance);
}

/* Returns two frames' correlation as a share of what true copies would have, or 0 if chance could
 * explain it. The signalling fields are left out, since different frames share them. */
static float agreement(const jscc_combiner *self, size_t row, size_t other)
{
    const int8_t *a = frame_of(self, row);
    const int8_t *b = frame_of(self, other);
    int64_t correlation = 0;
    int64_t variance = 0;
    float predicted = 0;
    for (size_t i = JSCC_MODE_WORD_BITS; i < self->length; i++) {
        const int32_t product = a[i] * b[i];
        correlation += product;
        variance += product * product;
        predicted += self->expected[abs(a[i])] * self->expected[abs(b[i])];
    }
    const bool significant = (float)correlation > MATCH_THRESHOLD * sqrtf((float)variance);
    return significant ? (float)correlation / predicted : 0;
}

/* Returns the entry that best matches the frame at hand, or `count` if none does. */
static size_t find_match(const jscc_combiner *self)
{
    const size_t at_hand = self->capacity;
    size_t best = self->count;
    float highest = LEAST_AGREEMENT;
    for (size_t row = 0; row < self->count && self->entries[at_hand].sketch_energy > 0; row++) {
        const float own =
            sketches_correlate(self, row, at_hand) ? agreement(self, row, at_hand) : 0;
        if (own > highest) {
            highest = own;
            best = row;
        }
    }
    return best;
}

static size_t make_room(jscc_combiner *self)
{
    if (self->count < self->capacity)
        return self->count++;
    size_t victim = 0;
    for (size_t row = 1; row < self->count; row++)
        if (self->entries[row].expiry < self->entries[victim].expiry)
            victim = row;
    return victim;
}

/* First in, first out would drop each frame of a file that is larger than the store just before its
 * next pass. So a quarter of the frames, picked at random, stay longer, and a sixteenth longer yet.
 */
static uint64_t choose_expiry(const jscc_combiner *self)
{
    const int rarest = 6;
    const int rank = __builtin_ctzll(jscc_random_at(0, self->clock) | 1U << rarest) / 2;
    return self->clock + ((1U << rank) - 1) * self->capacity;
}

jscc_combined_frame jscc_combiner_add(jscc_combiner *combiner, const float *llrs)
{
    combiner->clock++;
    store(combiner, combiner->capacity, llrs);
    size_t row = find_match(combiner);
    if (row == combiner->count) {
        row = make_room(combiner);
        combiner->entries[row] = (entry){.expiry = 1};
    }
    entry *own = &combiner->entries[row];
    const bool was_decoded = own->expiry == 0;
    if (own->passes == MOST_PASSES)
        own->passes = was_decoded ? MOST_PASSES - 1 : 0;
    const float earlier_scale = own->passes > 0 ? 1 / STEPS : 0;
    const int8_t *earlier = frame_of(combiner, row);
    for (size_t i = 0; i < combiner->length; i++)
        combiner->sum[i] = earlier_scale * (float)earlier[i] + jscc_clamp(llrs[i], JSCC_KNOWN_LLR);
    store(combiner, row, combiner->sum);
    own->passes++;
    own->expiry = choose_expiry(combiner);
    combiner->latest = row;
    return (jscc_combined_frame){combiner->sum, own->passes, was_decoded};
}

void jscc_combiner_mark_decoded(jscc_combiner *combiner)
{
    combiner->entries[combiner->latest].expiry = 0;
}

void jscc_combiner_clear(jscc_combiner *combiner)
{
    combiner->count = 0;
}
