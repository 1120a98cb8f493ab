/* The parts of link format 3: the smoother, the priors, the codes, and the whole receiver. */
#include "support.h"

extern "C" {
#include "link/burst/packets/smoother.h"
#include "link/frame/packet_codec.h"
}

#include <algorithm>
#include <functional>

class packet_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(packet_test);
    CPPUNIT_TEST(the_smoother_finds_a_parabola_from_noisy_values);
    CPPUNIT_TEST(priors_are_the_marginals_of_a_byte);
    CPPUNIT_TEST(the_model_keeps_a_bounded_number_of_kinds);
    CPPUNIT_TEST(strong_priors_do_not_make_a_packet_of_noise);
    CPPUNIT_TEST(the_code_of_every_length_decodes);
    CPPUNIT_TEST(a_receiver_learns_what_a_sender_sends);
    CPPUNIT_TEST(a_codeword_whose_crc_is_wrong_is_no_packet);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    bit_vector random_packet(size_t length)
    {
        bit_vector packet(length);
        for (uint8_t &byte : packet)
            byte = static_cast<uint8_t>(random());
        return packet;
    }

    void the_smoother_finds_a_parabola_from_noisy_values()
    {
        constexpr size_t steps = 2000;
        owned_arena arena;
        jscc_smoother smoother = jscc_smoother_for(steps, &arena);
        jscc_smoother_start(&smoother, {}, {100, 1, 1e-2}, {});
        const auto truth = [](double step) { return 3 - 0.2 * step + 1e-3 * step * step / 2; };
        std::normal_distribution<double> noise(0, 0.5);
        for (size_t step = 0; step < steps; step++)
            jscc_smoother_update(&smoother, 7,
                                 4 * (truth(static_cast<double>(step)) + noise(random) - 7), 4);
        std::vector<jscc_motion> estimates(steps);
        jscc_smoother_finish(&smoother, estimates.data());
        /* At its ends, a least-squares parabola has 3 / sqrt(steps) of the noise's deviation. */
        for (const size_t step : {size_t{0}, steps / 2, steps - 1})
            CPPUNIT_ASSERT_DOUBLES_EQUAL(truth(static_cast<double>(step)), estimates[step].value,
                                         0.1);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1e-3, estimates[0].curvature, 1e-6);
    }

    void priors_are_the_marginals_of_a_byte()
    {
        float table[1][256];
        float extrinsics[8];
        float priors[8];
        for (float &probability : table[0])
            probability = std::exp(std::normal_distribution<float>(-6, 3)(random));
        for (float &extrinsic : extrinsics)
            extrinsic = std::normal_distribution<float>(0, 2)(random);
        const jscc_prediction prediction = {1, table, 0};
        jscc_prediction_priors(&prediction, extrinsics, priors);
        for (int bit = 0; bit < 8; bit++) {
            double sums[2] = {};
            for (int value = 0; value < 256; value++) {
                double weight = table[0][value];
                for (int other = 0; other < 8; other++)
                    weight *=
                        other != bit && value >> (7 - other) & 1 ? std::exp(extrinsics[other]) : 1;
                sums[value >> (7 - bit) & 1] += weight;
            }
            CPPUNIT_ASSERT_DOUBLES_EQUAL(std::log(sums[1] / sums[0]), priors[bit], 1e-4);
        }
    }

    void the_model_keeps_a_bounded_number_of_kinds()
    {
        const owned_source_model model(checked(jscc_source_model_create));
        const bit_vector regular = random_packet(20);
        jscc_surprise surprise{};
        for (size_t i = 0; i < 5 * JSCC_MAX_PACKET_KINDS; i++) {
            checked(jscc_source_model_learn, model.get(), random_packet(20).data(), 20, NAN,
                    nullptr);
            checked(jscc_source_model_learn, model.get(), regular.data(), 20, NAN, &surprise);
        }
        CPPUNIT_ASSERT_LESS(1.0, surprise.bits);
        std::vector<jscc_packet_context> contexts(1000);
        contexts.resize(jscc_source_model_contexts(model.get(), 20, NAN, contexts.data(), 1000));
        CPPUNIT_ASSERT(!contexts.empty());
        for (const jscc_packet_context &context : contexts)
            CPPUNIT_ASSERT(context.kind <= JSCC_MAX_PACKET_KINDS &&
                           jscc_source_model_predict(model.get(), &context));
        CPPUNIT_ASSERT_LESS(1.0, jscc_source_model_predict(model.get(), contexts.data())->entropy);
    }

    void strong_priors_do_not_make_a_packet_of_noise()
    {
        owned_arena arena;
        jscc_packet_codec *codec = jscc_packet_codec_create(&arena);
        const jscc_packet_shape shape = {4, 8};
        bit_vector channel(jscc_packet_frame_bits(shape));
        uint8_t packet[8] = {};
        checked(jscc_packet_codec_encode, codec, shape, packet, channel.data());
        jscc_packet_decoding frame{};
        frame.max_iterations = 30;
        frame.priors = [](const void *, const float *, float *priors) {
            std::fill_n(priors, 64, -16);
        };
        frame.packet = packet;
        int good[2] = {};
        for (int i = 0; i < 400; i++) {
            const llr_vector llrs =
                noisy_llrs(i % 2 ? channel : random_bits(channel.size(), 0.5, random), -6, random);
            frame.llrs = llrs.data();
            checked(jscc_packet_codec_decode, codec, shape, &frame);
            good[i % 2] += frame.good;
        }
        CPPUNIT_ASSERT_EQUAL(0, good[0]);
        CPPUNIT_ASSERT_GREATER(195, good[1]);
    }

    void the_code_of_every_length_decodes()
    {
        owned_arena arena;
        jscc_packet_codec *codec = jscc_packet_codec_create(&arena);
        for (size_t length = 1; length <= JSCC_MAX_PACKET_BYTES;
             length += JSCC_SANITIZED ? 93 : 1) {
            for (const jscc_packet_shape shape : {jscc_packet_shape{2, length}, {4, length}}) {
                const bit_vector packet = random_packet(length);
                bit_vector channel(jscc_packet_frame_bits(shape));
                bit_vector got(length);
                checked(jscc_packet_codec_encode, codec, shape, packet.data(), channel.data());
                const double snr_db = (shape.expansion == 2 ? -0.5 : -4.5) + (length < 50 ? 3 : 0);
                const llr_vector llrs = noisy_llrs(channel, snr_db, random);
                jscc_packet_decoding frame = {llrs.data(), 50,    nullptr, nullptr,
                                              got.data(),  false, 0};
                checked(jscc_packet_codec_decode, codec, shape, &frame);
                CPPUNIT_ASSERT_MESSAGE(std::to_string(length), frame.good && got == packet);
            }
        }
    }

    void a_receiver_learns_what_a_sender_sends()
    {
        const owned_source_model model(checked(jscc_source_model_create));
        const owned_packet_sender sender(
            checked(jscc_packet_sender_create, JSCC_PACKET_ROBUST, 2, 1));
        std::vector<bool> needed_model;
        jscc_packet_receiver_settings settings = jscc_packet_receiver_defaults();
        settings.model = model.get();
        settings.context = &needed_model;
        settings.on_packet = [](const jscc_received_packet *packet, const jscc_burst *,
                                void *list) {
            if (packet->bytes)
                static_cast<std::vector<bool> *>(list)->push_back(packet->needed_model);
        };
        const owned_packet_receiver receiver(checked(jscc_packet_receiver_create, &settings));
        bit_vector packet = random_packet(30);
        std::vector<float> samples(2 * jscc_packet_sender_samples(sender.get(), 30));
        for (const double snr_db : {0, 0, 0, 0, 0, -9, -9}) {
            packet[3]++;
            checked(jscc_packet_sender_run, sender.get(), packet.data(), 30, samples.data());
            const double variance =
                jscc_packet_sender_power(sender.get()) / std::pow(10, snr_db / 10);
            for (float &value : samples)
                value +=
                    static_cast<float>(std::normal_distribution(0.0, std::sqrt(variance))(random));
            checked(jscc_packet_receiver_write, receiver.get(), samples.data(), samples.size() / 2);
        }
        checked(jscc_packet_receiver_end, receiver.get());
        CPPUNIT_ASSERT(
            (needed_model == std::vector{false, false, false, false, false, true, true}));
    }

    /* The sum of two frames is a codeword too. But a CRC-32 is affine, so the sum's is wrong. */
    void a_codeword_whose_crc_is_wrong_is_no_packet()
    {
        owned_arena arena;
        jscc_packet_codec *codec = jscc_packet_codec_create(&arena);
        const jscc_packet_shape shape = {4, 12};
        bit_vector sum(jscc_packet_frame_bits(shape));
        for (int frames = 1; frames <= 3; frames++) {
            bit_vector channel(sum.size());
            bit_vector packet = random_packet(shape.length);
            checked(jscc_packet_codec_encode, codec, shape, packet.data(), channel.data());
            std::transform(sum.begin(), sum.end(), channel.begin(), sum.begin(), std::bit_xor());
            const llr_vector llrs = noisy_llrs(sum, 5, random);
            for (const auto decode : {jscc_packet_codec_decode, jscc_packet_codec_search}) {
                jscc_packet_decoding frame = {llrs.data(),   50,    nullptr, nullptr,
                                              packet.data(), false, 0};
                checked(decode, codec, shape, &frame);
                CPPUNIT_ASSERT_LESS(20, frame.iterations);
                CPPUNIT_ASSERT_EQUAL(frames % 2 == 1, frame.good);
            }
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(packet_test);
