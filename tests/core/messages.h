/* A sender and a receiver of messages, for the tests of both link formats. */
#ifndef JSCC_TESTS_MESSAGES_H
#define JSCC_TESTS_MESSAGES_H

#include "support.h"

#include <algorithm>

using frame_list = std::vector<bit_vector>;

inline bit_vector random_bytes(size_t length, double density, std::mt19937 &random)
{
    bit_vector bytes(length);
    for (uint8_t &byte : bytes) {
        if (density == 0.5)
            byte = static_cast<uint8_t>(random());
        for (int bit = 0; bit < 8 && density != 0.5; bit++)
            byte |= std::bernoulli_distribution(density)(random) << bit;
    }
    return bytes;
}

inline frame_list joined(std::initializer_list<frame_list> parts)
{
    frame_list all;
    for (const frame_list &part : parts)
        all.insert(all.end(), part.begin(), part.end());
    return all;
}

inline owned_frame_codec create_codec(const jscc_code *code, const char *algorithm = "auto")
{
    jscc_decoder_settings settings = jscc_decoder_defaults();
    settings.algorithm = algorithm;
    return owned_frame_codec(checked(jscc_frame_codec_create, code, JSCC_P_DESIGN, &settings));
}

class test_sender {
public:
    explicit test_sender(const jscc_code *code,
                         const jscc_packer_settings &settings = jscc_packer_defaults())
        : d_bits(jscc_packed_frame_bits(code)),
          d_framer(checked(jscc_packer_create_with, code, &settings))
    {
    }

    jscc_packer *get() const { return d_framer.get(); }

    /* Returns the message's first frames, or all. */
    frame_list pack(const bit_vector &message, size_t most = SIZE_MAX) const
    {
        checked(jscc_packer_start, get(), message.data(), message.size());
        return more(most);
    }

    frame_list more(size_t most = SIZE_MAX) const
    {
        frame_list frames;
        for (bit_vector frame(d_bits); frames.size() < most && jscc_packer_next(get(), &frame[0]);)
            frames.push_back(frame);
        return frames;
    }

private:
    size_t d_bits;
    owned_framer d_framer;
};

struct message_report {
    jscc_message message;
    bit_vector bytes;
    std::vector<jscc_byte_range> holes;
};

struct reception {
    std::vector<message_report> reports;
    std::vector<jscc_frame_result> frames;

    void assert_delivers(const std::vector<bit_vector> &messages) const
    {
        CPPUNIT_ASSERT_EQUAL(messages.size(), reports.size());
        for (size_t i = 0; i < messages.size(); i++)
            CPPUNIT_ASSERT(reports[i].message.whole && reports[i].bytes == messages[i]);
    }

    size_t count(bool jscc_frame_result::*flag) const
    {
        return std::count_if(frames.begin(), frames.end(),
                             [&](const jscc_frame_result &frame) { return frame.*flag; });
    }
};

/* Runs a whole stream through a new deframer. An infinite SNR saves drawing the noise. */
inline reception receive_frames(const jscc_code *code, const frame_list &frames, double snr_db,
                                std::mt19937 &random)
{
    const jscc_message_handler keep = [](const jscc_message *message, void *context) {
        static_cast<reception *>(context)->reports.push_back(
            {*message,
             {message->bytes, message->bytes + message->length},
             {message->missing, message->missing + message->missing_count}});
    };
    reception got;
    const jscc_decoder_settings settings = jscc_decoder_defaults();
    const owned_deframer deframer(
        checked(jscc_unpacker_create, code, JSCC_P_DESIGN, &settings, keep, &got));
    llr_vector llrs(jscc_packed_frame_bits(code));
    for (const bit_vector &frame : frames) {
        if (std::isinf(snr_db))
            std::transform(frame.begin(), frame.end(), llrs.begin(),
                           [](uint8_t bit) { return bit ? 9.0F : -9.0F; });
        else
            llrs = noisy_llrs(frame, snr_db, random);
        got.frames.push_back(jscc_unpacker_run(deframer.get(), llrs.data()));
    }
    jscc_unpacker_flush(deframer.get());
    return got;
}

#endif
