/* The decoders: kernels that agree, priors, and hostile LLRs. */
#include "support.h"

#include <algorithm>
#include <array>

class decoder_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(decoder_test);
    CPPUNIT_TEST(kernels_agree_bit_for_bit);
    CPPUNIT_TEST(nan_is_an_erasure_and_infinity_a_certainty);
    CPPUNIT_TEST(an_erased_frame_fails_and_spoils_no_other);
    CPPUNIT_TEST(one_confident_wrong_llr_is_corrected);
    CPPUNIT_TEST(a_one_survives_a_tiny_p);
    CPPUNIT_TEST(known_bits_let_a_dense_frame_through);
    CPPUNIT_TEST(the_estimate_finds_a_p_far_from_the_design);
    CPPUNIT_TEST(a_frame_allocates_nothing);
    CPPUNIT_TEST_SUITE_END();

    static constexpr std::array algorithms = {"int8", "layered", "flooding", "thorough"};

    struct outcome {
        bit_vector bits;
        llr_vector llrs;
        jscc_decode_result result;

        bool operator==(const outcome &other) const
        {
            return bits == other.bits && llrs == other.llrs &&
                   result.iterations == other.result.iterations &&
                   result.checks_hold == other.result.checks_hold;
        }
    };

    static outcome decode(const jscc_code *code, jscc_decoder *decoder, const llr_vector &llrs,
                          const float *priors = nullptr)
    {
        outcome out = {bit_vector(jscc_code_k(code)), llr_vector(jscc_code_k(code)), {}};
        out.result = jscc_decoder_run(decoder, llrs.data(), priors, out.bits.data());
        jscc_decoder_llrs(decoder, out.llrs.data());
        return out;
    }

    static owned_decoder make(const jscc_code *code, const std::string &algorithm, double p,
                              const char *kernel = nullptr)
    {
        jscc_decoder_settings settings = decoder_settings(p, 0, algorithm);
        settings.kernel = kernel;
        return create_decoder(code, settings);
    }

    static void compare_kernels(const jscc_code *code, const llr_vector &llrs, const float *priors)
    {
        for (const char *algorithm : {"int8", "layered"}) {
            for (const double p : {0.04, JSCC_P_AUTO}) {
                const outcome plain =
                    decode(code, make(code, algorithm, p, "generic").get(), llrs, priors);
                for (size_t i = 1; const char *kernel = jscc_kernel_available(i); i++)
                    CPPUNIT_ASSERT_MESSAGE(
                        std::string(jscc_code_name(code)) + " " + algorithm + " " + kernel,
                        plain ==
                            decode(code, make(code, algorithm, p, kernel).get(), llrs, priors));
            }
        }
    }

    void kernels_agree_bit_for_bit()
    {
        std::mt19937 random(2);
        std::vector<std::string> names = {"ar4ja:64", "ar4ja:3200", "dp04:64", "dp01-link:3200"};
        for (const std::string &name : ldpc_codes())
            names.push_back(name + ":" + std::to_string(100 + random() % 1400));
        for (const std::string &name : names) {
            const owned_code code = open_code(name);
            const size_t k = jscc_code_k(code.get());
            llr_vector priors = noisy_llrs(bit_vector(k, 0), 6, random);
            priors[0] = NAN;
            for (const double snr_db : {-8.0, -5.0, -3.0, 12.0}) {
                llr_vector llrs =
                    noisy_llrs(encode(code.get(), random_bits(k, 0.04, random)), snr_db, random);
                for (const float odd : {NAN, INFINITY, -INFINITY, 3e38F, -0.0F, 0.25F, 1e-42F})
                    llrs[random() % llrs.size()] = odd;
                compare_kernels(code.get(), llrs, nullptr);
                compare_kernels(code.get(), llrs, priors.data());
            }
        }
    }

    void nan_is_an_erasure_and_infinity_a_certainty()
    {
        const owned_code code = open_code("ar4ja:1000");
        std::mt19937 random(3);
        const bit_vector source = random_bits(1000, 0.04, random);
        llr_vector erased;
        llr_vector with_nan;
        for (const uint8_t bit : encode(code.get(), source)) {
            const bool lost = random() % 3 == 0;
            erased.push_back(lost ? 0 : bit ? INFINITY : -INFINITY);
            with_nan.push_back(lost ? NAN : erased.back());
        }
        for (const char *algorithm : algorithms) {
            const owned_decoder decoder = make(code.get(), algorithm, 0.04);
            const outcome out = decode(code.get(), decoder.get(), with_nan);
            CPPUNIT_ASSERT_MESSAGE(algorithm, out.bits == source && out.result.checks_hold);
            CPPUNIT_ASSERT_MESSAGE(algorithm, out == decode(code.get(), decoder.get(), erased));
        }
    }

    void an_erased_frame_fails_and_spoils_no_other()
    {
        const owned_code code = open_code("ar4ja:1000");
        std::mt19937 random(4);
        const llr_vector good =
            noisy_llrs(encode(code.get(), random_bits(1000, 0.04, random)), -3, random);
        for (const char *algorithm : algorithms) {
            const owned_decoder decoder = make(code.get(), algorithm, JSCC_P_AUTO);
            const outcome before = decode(code.get(), decoder.get(), good);
            const outcome erased = decode(code.get(), decoder.get(), llr_vector(good.size(), NAN));
            CPPUNIT_ASSERT_MESSAGE(algorithm,
                                   before.result.checks_hold && !erased.result.checks_hold);
            CPPUNIT_ASSERT_MESSAGE(algorithm, before == decode(code.get(), decoder.get(), good));
        }
    }

    /* These codes send bits that have one check, which alone must outweigh the channel. */
    void one_confident_wrong_llr_is_corrected()
    {
        std::mt19937 random(5);
        for (const char *name : {"gp47-2:1000", "dp04-fast:1000"}) {
            const owned_code code = open_code(name);
            const bit_vector source = random_bits(1000, 0.02, random);
            llr_vector llrs = noisy_llrs(encode(code.get(), source), 20, random);
            for (const char *algorithm : algorithms) {
                const owned_decoder decoder = make(code.get(), algorithm, 0.02);
                for (size_t i = 0; i < llrs.size(); i += 37) {
                    llrs[i] = -llrs[i];
                    const outcome out = decode(code.get(), decoder.get(), llrs);
                    CPPUNIT_ASSERT_MESSAGE(algorithm, out.bits == source && out.result.checks_hold);
                    llrs[i] = -llrs[i];
                }
            }
        }
    }

    void a_one_survives_a_tiny_p()
    {
        const owned_code code = open_code("ar4ja:1000");
        std::mt19937 random(6);
        bit_vector source(1000, 0);
        source[7] = 1; /* in the column of degree 1 */
        const llr_vector llrs = noisy_llrs(encode(code.get(), source), 0, random);
        for (const char *algorithm : algorithms)
            CPPUNIT_ASSERT(decode(code.get(), make(code.get(), algorithm, 1e-8).get(), llrs).bits ==
                           source);
    }

    void known_bits_let_a_dense_frame_through()
    {
        const owned_code code = open_code("ar4ja:3200");
        std::mt19937 random(7);
        const bit_vector source = random_bits(3200, 0.5, random);
        llr_vector priors;
        for (const uint8_t bit : source)
            priors.push_back(random() % 6 == 0 ? 0 : bit ? INFINITY : -JSCC_KNOWN_LLR);
        const llr_vector llrs = noisy_llrs(encode(code.get(), source), -4, random);
        for (const char *algorithm : algorithms) {
            const owned_decoder decoder = make(code.get(), algorithm, 0.5);
            CPPUNIT_ASSERT(decode(code.get(), decoder.get(), llrs, priors.data()).bits == source);
            CPPUNIT_ASSERT(!decode(code.get(), decoder.get(), llrs).result.checks_hold);
        }
    }

    void the_estimate_finds_a_p_far_from_the_design()
    {
        const owned_code code = open_code("ar4ja:12800");
        std::mt19937 random(8);
        const bit_vector source = random_bits(12800, 0.17, random);
        const llr_vector llrs = noisy_llrs(encode(code.get(), source), 2.5, random);
        for (const char *algorithm : {"int8", "layered", "flooding"}) {
            const outcome out =
                decode(code.get(), make(code.get(), algorithm, JSCC_P_AUTO).get(), llrs);
            CPPUNIT_ASSERT_MESSAGE(algorithm, out.bits == source);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(0.17, out.result.p, 0.012);
            CPPUNIT_ASSERT(decode(code.get(), make(code.get(), algorithm, 0.01).get(), llrs).bits !=
                           source);
        }
    }

    void a_frame_allocates_nothing()
    {
        const owned_code code = open_code("gp47-2:1000");
        std::mt19937 random(9);
        bit_vector source = random_bits(1000, 0.04, random);
        bit_vector channel = encode(code.get(), source);
        llr_vector llrs = noisy_llrs(channel, -4, random);
        for (const char *algorithm : algorithms) {
            const size_t at_first = allocations();
            const owned_encoder encoder(checked(jscc_encoder_create, code.get()));
            const owned_decoder decoder = make(code.get(), algorithm, JSCC_P_AUTO);
            const size_t when_made = allocations();
            jscc_encoder_run(encoder.get(), source.data(), channel.data(), nullptr);
            jscc_decoder_run(decoder.get(), llrs.data(), nullptr, source.data());
            jscc_decoder_llrs(decoder.get(), llrs.data());
            CPPUNIT_ASSERT(when_made > at_first);
            CPPUNIT_ASSERT_EQUAL(when_made, allocations());
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(decoder_test);
