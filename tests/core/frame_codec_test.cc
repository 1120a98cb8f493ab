/* The frame codec alone, with no samples and no messages. */
#include "messages.h"

class frame_codec_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(frame_codec_test);
    CPPUNIT_TEST(every_mode_carries_a_payload_and_is_detected);
    CPPUNIT_TEST(priors_decode_a_frame_that_fails_without_them);
    CPPUNIT_TEST(priors_alone_never_make_a_good_frame);
    CPPUNIT_TEST(extrinsics_leave_out_the_priors);
    CPPUNIT_TEST(format_2_goes_by_the_fingerprint);
    CPPUNIT_TEST(what_a_mode_cannot_do_is_refused);
    CPPUNIT_TEST_SUITE_END();

    static constexpr unsigned dense_word = 62;
    std::mt19937 random{1};
    owned_code code;
    owned_frame_codec codec;

    struct outcome {
        bool good;
        bit_vector payload;
        llr_vector extrinsics;
    };

    /* The header of format 1 states a length that puts the whole payload in use. */
    bit_vector payload_for(const jscc_frame_mode *mode)
    {
        const double ones = 0.6 * static_cast<double>(mode->weight);
        const double bits = 8 * static_cast<double>(mode->payload_bytes);
        bit_vector payload =
            random_bytes(mode->payload_bytes, mode->rate ? 0.5 : ones / bits, random);
        std::copy_n("\x10\0\x08\0\0\0\0\0\0", 9, payload.begin());
        return payload;
    }

    bit_vector encode_frame(const jscc_frame_mode *mode, const bit_vector &payload)
    {
        bit_vector frame(mode->frame_bits);
        checked(jscc_frame_codec_encode, codec.get(), mode, payload.data(), frame.data());
        return frame;
    }

    outcome decode(const jscc_frame_mode *mode, const llr_vector &llrs,
                   const llr_vector &priors = {})
    {
        outcome got = {false, bit_vector(mode->payload_bytes), llr_vector(priors.size())};
        jscc_frame_decoding frame{};
        frame.llrs = llrs.data();
        frame.payload = got.payload.data();
        frame.priors = priors.empty() ? nullptr : priors.data();
        frame.extrinsics = priors.empty() ? nullptr : got.extrinsics.data();
        const size_t before = allocations();
        checked(jscc_frame_codec_decode, codec.get(), mode, &frame);
        CPPUNIT_ASSERT_EQUAL(before, allocations());
        got.good = frame.good;
        return got;
    }

    static llr_vector priors_for(const bit_vector &payload, float size)
    {
        llr_vector priors;
        for (size_t i = 0; i < 8 * payload.size(); i++)
            priors.push_back(payload[i / 8] >> (7 - i % 8) & 1 ? size : -size);
        return priors;
    }

    static size_t count_modes(const char *name, int format)
    {
        const owned_code own = open_code(name);
        const owned_frame_codec own_codec = create_codec(own.get());
        size_t count = 0;
        for (unsigned word = 0; word <= JSCC_MODE_WORDS; word++) {
            const jscc_frame_mode *mode = jscc_frame_codec_mode(own_codec.get(), word);
            count += mode && mode->format == format;
        }
        return count;
    }

    void every_mode_carries_a_payload_and_is_detected()
    {
        for (unsigned word = 0; word < JSCC_MODE_WORDS; word++) {
            const jscc_frame_mode *mode = jscc_frame_codec_mode(codec.get(), word);
            if (!mode)
                continue;
            const bit_vector payload = payload_for(mode);
            const llr_vector llrs = noisy_llrs(encode_frame(mode, payload), 3, random);
            CPPUNIT_ASSERT(jscc_frame_codec_detect(codec.get(), llrs.data()) == mode);
            const outcome got = decode(mode, llrs);
            CPPUNIT_ASSERT(got.good && got.payload == payload);
        }
    }

    void priors_decode_a_frame_that_fails_without_them()
    {
        const jscc_frame_mode *mode = jscc_frame_codec_mode(codec.get(), dense_word);
        const bit_vector payload = payload_for(mode);
        const llr_vector llrs = noisy_llrs(encode_frame(mode, payload), -9, random);
        const outcome got = decode(mode, llrs, priors_for(payload, 4));
        CPPUNIT_ASSERT(got.good && got.payload == payload);
        CPPUNIT_ASSERT(!decode(mode, llrs).good);
    }

    void priors_alone_never_make_a_good_frame()
    {
        const jscc_frame_mode *mode = jscc_frame_codec_mode(codec.get(), dense_word);
        const bit_vector payload = payload_for(mode);
        const llr_vector noise = noisy_llrs(random_bits(mode->frame_bits, 0.5, random), -9, random);
        const outcome got = decode(mode, noise, priors_for(payload, INFINITY));
        CPPUNIT_ASSERT(!got.good && got.payload == payload);
    }

    /* With every channel bit erased, the code says almost nothing of any bit. */
    void extrinsics_leave_out_the_priors()
    {
        for (const char *algorithm : {"int8", "layered"}) {
            codec = create_codec(code.get(), algorithm);
            const jscc_frame_mode *mode = jscc_frame_codec_mode(codec.get(), dense_word);
            const bit_vector payload = payload_for(mode);
            const llr_vector priors = priors_for(payload, 15);
            for (const float extrinsic :
                 decode(mode, llr_vector(mode->frame_bits), priors).extrinsics)
                CPPUNIT_ASSERT_DOUBLES_EQUAL(0, extrinsic, 0.2);

            const llr_vector wrong = priors_for(payload, -0.25F);
            const outcome got =
                decode(mode, noisy_llrs(encode_frame(mode, payload), 3, random), wrong);
            for (size_t i = 0; i < priors.size(); i++)
                CPPUNIT_ASSERT(got.extrinsics[i] * priors[i] > 0);
        }
    }

    void format_2_goes_by_the_fingerprint()
    {
        CPPUNIT_ASSERT_EQUAL(size_t{14}, count_modes("auto:3200", 2));
        CPPUNIT_ASSERT_EQUAL(size_t{14}, count_modes("jc04:3200", 2));
        CPPUNIT_ASSERT_EQUAL(size_t{0}, count_modes("ar4ja:3200", 2));
        CPPUNIT_ASSERT_EQUAL(size_t{64}, count_modes("ar4ja:3200", 1));
    }

    void what_a_mode_cannot_do_is_refused()
    {
        const jscc_frame_mode *matched = jscc_frame_codec_mode(codec.get(), 165);
        CPPUNIT_ASSERT_THROW(decode(matched, llr_vector(matched->frame_bits),
                                    llr_vector(8 * matched->payload_bytes)),
                             std::invalid_argument);
        const jscc_frame_mode foreign = *matched;
        CPPUNIT_ASSERT_THROW(encode_frame(&foreign, payload_for(matched)), std::invalid_argument);

        const jscc_frame_mode *dense = jscc_frame_codec_mode(codec.get(), dense_word);
        bit_vector beyond_its_length(dense->payload_bytes);
        beyond_its_length.back() = 1;
        CPPUNIT_ASSERT_THROW(encode_frame(dense, beyond_its_length), std::invalid_argument);
    }

public:
    void setUp() override
    {
        code = open_code("auto:3200");
        codec = create_codec(code.get());
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(frame_codec_test);
