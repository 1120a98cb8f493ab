/* The burst receiver, on a stream that the input pieces together from bursts, tones and floats. */
#include "target.h"

#include <complex.h>
#include <math.h>

enum {
    MOST_SAMPLES = 8192, /* of a piece */
    MOST_PIECES = 12
};

typedef struct {
    jscc_burst_receiver *receiver;
    size_t frame_bits;
    size_t burst_samples;
    float complex burst[MOST_SAMPLES];
    float complex piece[MOST_SAMPLES];
} link;

static void drain(const link *self)
{
    for (const jscc_burst *burst; (burst = jscc_burst_receiver_read(self->receiver));) {
        REQUIRE(isfinite(burst->position + burst->snr_db + burst->frequency + burst->clock_ppm));
        REQUIRE(isfinite(burst->effective_snr_db + burst->fading_db + burst->interference.blanked));
        for (size_t i = 0; i < self->frame_bits; i++)
            REQUIRE(isfinite(burst->llrs[i]));
    }
}

/* Returns its length. */
static size_t make_piece(link *self, script *input)
{
    const uint32_t kind = next_number(input, 1);
    const size_t cut = next_number(input, 2) % self->burst_samples;
    const size_t first = kind & 1 ? cut : 0;
    const size_t length = kind & 2 ? cut : self->burst_samples - first;
    const float gain = kind & 4 ? next_float(input) : 1;
    const float offset = kind & 8 ? next_float(input) : 0;
    const float complex step = cexpf(I * ((float)next_number(input, 2) / 32768 - 1) * 0.9F);
    float complex turn = gain;
    for (size_t i = 0; i < length; i++, turn *= step)
        self->piece[i] =
            offset + turn * (kind & 16 ? 1 : self->burst[(first + i) % self->burst_samples]);
    for (uint32_t spoilt = length ? kind >> 5 : 0; spoilt > 0; spoilt--) {
        const size_t place = next_number(input, 2) % length;
        self->piece[place] = next_float(input);
    }
    return length;
}

static void start_link(link *self, const jscc_code *code, double samples_per_symbol)
{
    jscc_burst_sender *sender = jscc_burst_sender_create(code, samples_per_symbol, 1, NULL);
    self->receiver = jscc_burst_receiver_create(code, samples_per_symbol, NULL);
    REQUIRE(sender && self->receiver);
    self->frame_bits = jscc_packed_frame_bits(code);
    self->burst_samples = jscc_burst_sender_samples(sender);
    REQUIRE(self->burst_samples <= MOST_SAMPLES);
    const uint8_t zeros[MOST_SAMPLES] = {0};
    jscc_burst_sender_run(sender, zeros, (float *)self->burst);
    jscc_burst_sender_destroy(sender);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static jscc_code *code;
    static link own;
    code = code ? code : jscc_code_open("ar4ja:640", NULL);
    script input = {data, size};
    start_link(&own, code, JSCC_MIN_SAMPLES_PER_SYMBOL + next_number(&input, 1) / 64.0);
    for (int piece = 0; piece < MOST_PIECES && input.size > 0; piece++) {
        const size_t length = make_piece(&own, &input);
        for (size_t done = 0; done < length; drain(&own))
            done +=
                jscc_burst_receiver_write(own.receiver, (float *)(own.piece + done), length - done);
    }
    jscc_burst_receiver_end(own.receiver);
    drain(&own);
    jscc_burst_receiver_destroy(own.receiver);
    return 0;
}
