/* Confidence intervals, and the meter's alignment. */
#include "support.h"

class statistics_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(statistics_test);
    CPPUNIT_TEST(intervals_match_newcombes_table);
    CPPUNIT_TEST(the_meter_recognises_frames_after_gaps);
    CPPUNIT_TEST(a_remainder_numbers_frames_that_are_beyond_recognition);
    CPPUNIT_TEST(a_ruined_frame_does_not_move_the_meter);
    CPPUNIT_TEST(lost_frames_do_not_lower_the_mean_iterations);
    CPPUNIT_TEST_SUITE_END();

    static constexpr size_t frame_bits = 1000;

    /* Frames are numbers of the source's; a negative one is noise. Each has `wrong` bits flipped.
     */
    static jscc_counts count(double p, const std::vector<long> &frames, size_t wrong,
                             uint32_t modulus = 1)
    {
        const owned_source source(checked(jscc_source_create, frame_bits, p, 7));
        const std::unique_ptr<jscc_meter, destroyer<jscc_meter_destroy>> meter(
            checked(jscc_meter_create, frame_bits, p, 7));
        std::mt19937 random(1);
        for (const long frame : frames) {
            bit_vector bits = random_bits(frame_bits, p, random);
            if (frame >= 0)
                jscc_source_frame(source.get(), frame, bits.data());
            for (size_t i = 0; i < wrong; i++)
                bits[i] ^= 1;
            jscc_meter_add(meter.get(), bits.data(), {static_cast<uint64_t>(frame), modulus},
                           nullptr);
        }
        return jscc_meter_counts(meter.get());
    }

    /* Newcombe, Statistics in Medicine 17 (1998), the score method with continuity correction. */
    void intervals_match_newcombes_table()
    {
        const struct {
            uint64_t errors, frames;
            double low, high;
        } rows[] = {{81, 263, 0.2535, 0.3682},
                    {15, 148, 0.0598, 0.1644},
                    {0, 20, 0, 0.2005},
                    {1, 29, 0.0018, 0.1963}};
        for (const auto &row : rows) {
            jscc_counts counts{};
            counts.frames = row.frames;
            counts.frame_errors = row.errors;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(row.low, jscc_counts_rates(&counts).fer_low, 1e-4);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(row.high, jscc_counts_rates(&counts).fer_high, 1e-4);
        }
    }

    void the_meter_recognises_frames_after_gaps()
    {
        for (const double p : {0.04, 0.5, 0.9}) {
            for (const size_t wrong : {0, 1}) {
                /* Joins late, loses 1 frame and then 99,996, and sees the sender start again. */
                const jscc_counts counts = count(p, {500, 501, 503, 100500, 100501, 0, 1}, wrong);
                CPPUNIT_ASSERT_EQUAL(uint64_t{99997}, counts.lost);
                CPPUNIT_ASSERT_EQUAL(uint64_t{7 * wrong}, counts.bit_errors);
            }
        }
    }

    void a_remainder_numbers_frames_that_are_beyond_recognition()
    {
        const jscc_counts counts = count(0.04, {0, 1, 5, 60, 70}, frame_bits / 2, 64);
        CPPUNIT_ASSERT_EQUAL(uint64_t{5 * (frame_bits / 2)}, counts.bit_errors);
        const jscc_counts far = count(0.04, {9'000'000, 9'000'200, 3, 5}, 0, 64);
        CPPUNIT_ASSERT(far.lost == 200 && far.bit_errors == 0);
    }

    void a_ruined_frame_does_not_move_the_meter()
    {
        const jscc_counts counts = count(0.04, {0, -1, 2, -1, 5, 6}, 0);
        CPPUNIT_ASSERT_EQUAL(uint64_t{1}, counts.lost);
        CPPUNIT_ASSERT_EQUAL(uint64_t{3}, counts.frame_errors);
        CPPUNIT_ASSERT_EQUAL(uint64_t{7}, counts.frames);
    }

    void lost_frames_do_not_lower_the_mean_iterations()
    {
        jscc_counts counts{};
        counts.frames = 10;
        counts.lost = counts.frame_errors = 6;
        counts.iterations = 80;
        CPPUNIT_ASSERT_EQUAL(20.0, jscc_counts_rates(&counts).mean_iterations);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(statistics_test);
