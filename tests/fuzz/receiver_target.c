/* The burst receiver, on a stream that the input pieces together. */
#include "pieces.h"

static void drain(jscc_burst_receiver *receiver)
{
    for (const jscc_burst *burst; (burst = jscc_burst_receiver_read(receiver));)
        require_finite(burst);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static jscc_code *code;
    static pieces own;
    code = code ? code : jscc_code_open("ar4ja:640", NULL);
    script input = {data, size};
    const double samples_per_symbol = JSCC_MIN_SAMPLES_PER_SYMBOL + next_number(&input, 1) / 64.0;
    jscc_burst_sender *sender = jscc_burst_sender_create(code, samples_per_symbol, 1, NULL);
    jscc_burst_receiver *receiver = jscc_burst_receiver_create(code, samples_per_symbol, NULL);
    REQUIRE(sender && receiver);
    own.burst_samples = jscc_burst_sender_samples(sender);
    REQUIRE(own.burst_samples <= MOST_SAMPLES);
    const uint8_t zeros[MOST_SAMPLES] = {0};
    jscc_burst_sender_run(sender, zeros, (float *)own.burst);
    jscc_burst_sender_destroy(sender);

    for (int piece = 0; piece < MOST_PIECES && input.size > 0; piece++) {
        const size_t length = make_piece(&own, &input);
        for (size_t done = 0; done < length; drain(receiver))
            done += jscc_burst_receiver_write(receiver, (float *)(own.piece + done), length - done);
    }
    jscc_burst_receiver_end(receiver);
    drain(receiver);
    jscc_burst_receiver_destroy(receiver);
    return 0;
}
