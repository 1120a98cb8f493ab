/* Adaptive binary arithmetic coding, for sparse bits that have no other structure.
 *
 * Each of a byte's eight bits has its own estimate of the probability of a one. That serves packed
 * bits, and also bits that are stored one a byte.
 */
#include "link/frame/range_coder.h"
#include "link/transport/compression/codecs.h"

enum {
    /* An estimate remembers about 2^SLOWEST_SHIFT bytes. A longer memory would code a steady source
     * a little better, and follow a changing one worse. */
    SLOWEST_SHIFT = 14
};

typedef struct {
    uint32_t ones[8]; /* probabilities, times 2^32 */
    unsigned shift;   /* each bit moves its estimate by 2^-shift of the way to that bit */
} model;

static model new_model(void)
{
    model self = {.shift = 1};
    for (int position = 0; position < 8; position++)
        self.ones[position] = UINT32_C(1) << 31;
    return self;
}

/* At first the step is about one over the count, which makes the estimate the mean so far. */
static void begin_byte(model *self, size_t index)
{
    if (self->shift < SLOWEST_SHIFT && index + 2 == (size_t)2 << self->shift)
        self->shift++;
}

static uint64_t split_of(const model *self, int position, uint64_t range)
{
    return ((range - 2) * self->ones[position] >> 32) + 1;
}

static void learn(model *self, int position, bool bit)
{
    const uint32_t ones = self->ones[position];
    self->ones[position] = bit ? ones + (~ones >> self->shift) : ones - (ones >> self->shift);
}

size_t jscc_arithmetic_compress(const jscc_plain_block *block, uint8_t *output, size_t capacity)
{
    jscc_range_encoder encoder = jscc_range_encoder_start(output, capacity);
    model estimates = new_model();
    for (size_t i = 0; i < block->length && encoder.count < capacity; i++) {
        const uint8_t byte = block->bytes[i];
        begin_byte(&estimates, i);
        for (int position = 7; position >= 0; position--) {
            const bool bit = byte >> position & 1;
            jscc_range_encode(&encoder, split_of(&estimates, position, encoder.range), bit);
            learn(&estimates, position, bit);
        }
    }
    jscc_range_encoder_finish(&encoder, 1);
    return encoder.count <= capacity ? encoder.count : 0;
}

/* Any input expands to something, so only the block's CRC shows damage. */
bool jscc_arithmetic_expand(const uint8_t *input, size_t size, uint8_t *output, size_t length)
{
    jscc_range_decoder decoder = jscc_range_decoder_start(input, size);
    model estimates = new_model();
    for (size_t i = 0; i < length; i++) {
        unsigned byte = 0;
        begin_byte(&estimates, i);
        for (int position = 7; position >= 0; position--) {
            const bool bit =
                jscc_range_decode(&decoder, split_of(&estimates, position, decoder.range));
            learn(&estimates, position, bit);
            byte = byte << 1 | bit;
        }
        output[i] = (uint8_t)byte;
    }
    return true;
}
