/* Sends a file as bursts over the faulty path of link.cc, some of which are lost on the way, and
 * counts how often it arrives whole. */
#include "../core/radio_path.h"

#include <cstdio>
#include <fstream>
#include <iterator>

using namespace gr::jscc;

struct trial_settings {
    std::vector<uint8_t> file;
    owned_code code;
    double mode_snr_db;
    double path_snr_db;
    unsigned long passes;
    double loss;
};

struct tally {
    const std::vector<uint8_t> &file;
    size_t whole = 0;
    size_t wrong = 0;
    size_t bursts = 0;
    size_t good = 0;
    size_t combined = 0;
};

static void check(const jscc_message *message, void *context)
{
    auto *counts = static_cast<tally *>(context);
    if (!message->whole)
        return;
    const bool right = std::equal(counts->file.begin(), counts->file.end(), message->bytes,
                                  message->bytes + message->length);
    (right ? counts->whole : counts->wrong)++;
}

static void run_trial(const trial_settings &trial, std::mt19937 &random, tally &counts)
{
    const jscc_code *code = trial.code.get();
    jscc_packer_settings packing = jscc_packer_defaults();
    if (jscc_code_is_auto(code)) {
        packing.snr_db = trial.mode_snr_db;
        packing.sender = static_cast<int32_t>(random() % JSCC_MAX_SENDER);
    }
    const jscc_decoder_settings decoding = jscc_decoder_defaults();
    const owned_framer framer(checked(jscc_packer_create_with, code, &packing));
    const owned_deframer deframer(
        checked(jscc_unpacker_create, code, JSCC_P_DESIGN, &decoding, check, &counts));
    const owned_sender sender(checked(jscc_burst_sender_create, code, 2.0, 0.7));
    const owned_receiver receiver(checked(jscc_burst_receiver_create, code, 2.0));
    std::vector<uint8_t> channel(jscc_packed_frame_bits(code));
    checked(jscc_packer_start, framer.get(), trial.file.data(), trial.file.size());
    for (unsigned long pass = 0; pass < trial.passes; pass++) {
        jscc_packer_rewind(framer.get());
        for (; jscc_packer_next(framer.get(), channel.data()); counts.bursts++) {
            if (std::bernoulli_distribution(trial.loss)(random))
                continue;
            const sample_vector samples = radio_path::any(trial.path_snr_db, random)
                                              .carry(send_burst(sender.get(), channel),
                                                     jscc_burst_sender_power(sender.get()), random);
            feed(receiver.get(), samples, samples.size(), [&](const jscc_burst &burst) {
                const jscc_frame_result result = jscc_unpacker_run(deframer.get(), burst.llrs);
                counts.good += result.good;
                counts.combined += result.combined;
            });
        }
    }
}

int main(int count, char **words)
{
    try {
        if (count != 9)
            throw std::invalid_argument(
                "usage: bench_messages FILE CODE MODE_SNR_DB PATH_SNR_DB PASSES LOSS TRIALS SEED");
        std::ifstream file(words[1], std::ios::binary);
        if (!file)
            throw std::invalid_argument(std::string("cannot read ") + words[1]);
        const trial_settings trial = {{std::istreambuf_iterator<char>(file), {}},
                                      open_code(words[2]),
                                      std::stod(words[3]),
                                      std::stod(words[4]),
                                      std::stoul(words[5]),
                                      std::stod(words[6])};
        const unsigned long trials = std::stoul(words[7]);
        std::mt19937 random(std::stoul(words[8]));
        tally counts{trial.file};
        for (unsigned long i = 0; i < trials; i++)
            run_trial(trial, random, counts);
        std::printf(R"({"whole": %zu, "wrong": %zu, "bursts": %zu, "good": %zu, "combined": %zu, )"
                    R"("symbols": %zu})"
                    "\n",
                    counts.whole, counts.wrong, counts.bursts, counts.good, counts.combined,
                    counts.bursts * jscc_burst_symbols(trial.code.get()) / trials);
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
