/* Sends the simulator's frames as bursts over a faulty path, and counts the frames that fail. */
#include "../core/radio_path.h"

#include <cstdio>

using namespace gr::jscc;

static void measure(const std::string &name, double snr_db, size_t frames, uint64_t seed)
{
    const owned_code code = open_code(name);
    const size_t k = jscc_code_k(code.get());
    const double p = jscc_code_design_p(code.get());
    const owned_source source(checked(jscc_source_create, k, p, seed));
    const owned_encoder encoder(checked(jscc_encoder_create, code.get()));
    const owned_decoder decoder = create_decoder(code.get(), decoder_settings(p, 0, "auto"));
    const owned_sender sender(checked(jscc_burst_sender_create, code.get(), 2.0, 0.7));
    const owned_receiver receiver(checked(jscc_burst_receiver_create, code.get(), 2.0));
    std::mt19937 random(seed);
    std::vector<uint8_t> bits(k);
    std::vector<uint8_t> decoded(k);
    std::vector<uint8_t> channel(jscc_packed_frame_bits(code.get()));
    size_t found = 0;
    size_t right = 0;
    for (size_t frame = 0; frame < frames; frame++) {
        jscc_source_frame(source.get(), frame, bits.data());
        jscc_pattern_word_write(frame, channel.data());
        checked(jscc_encoder_run, encoder.get(), bits.data(), &channel[JSCC_MODE_WORD_BITS]);
        const sample_vector samples = radio_path::any(snr_db, random)
                                          .carry(send_burst(sender.get(), channel),
                                                 jscc_burst_sender_power(sender.get()), random);
        feed(receiver.get(), samples, samples.size(), [&](const jscc_burst &burst) {
            jscc_decoder_run(decoder.get(), burst.llrs + JSCC_MODE_WORD_BITS, nullptr,
                             decoded.data());
            found++;
            right += decoded == bits &&
                     jscc_pattern_word_read(burst.llrs) == frame % JSCC_PATTERN_NUMBERS;
        });
    }
    std::printf(R"({"found": %zu, "frame_errors": %zu, "symbols": %zu})"
                "\n",
                found, frames - right, jscc_burst_symbols(code.get()));
}

int main(int count, char **words)
{
    try {
        if (count != 5)
            throw std::invalid_argument("usage: bench_link CODE SNR_DB FRAMES SEED");
        measure(words[1], std::stod(words[2]), std::stoul(words[3]), std::stoull(words[4]));
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
