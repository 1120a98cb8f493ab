/* Finding steps in the SNR, and a sweep's word. */
#include "support.h"

extern "C" {
#include "sim/sweep.h"
}

class curve_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(curve_test);
    CPPUNIT_TEST(steps_of_one_db_are_found_within_ten_frames);
    CPPUNIT_TEST(a_steady_path_with_outliers_has_one_point);
    CPPUNIT_TEST(a_full_curve_keeps_its_total);
    CPPUNIT_TEST(a_sweep_survives_its_word);
    CPPUNIT_TEST(frames_lost_at_a_step_count_on_its_weaker_side);
    CPPUNIT_TEST(a_step_of_mostly_lost_frames_takes_its_snr_from_another);
    CPPUNIT_TEST_SUITE_END();

    using owned_curve = std::unique_ptr<jscc_curve, destroyer<jscc_curve_destroy>>;

    /* Adds a good frame, and the `lost` ones before it. */
    static void add(const owned_curve &curve, uint64_t number, double snr_db, uint64_t lost)
    {
        jscc_point frame{};
        frame.first_frame = number;
        frame.snr_db = snr_db;
        frame.counts.frames = 1 + lost;
        frame.counts.lost = frame.counts.frame_errors = lost;
        jscc_curve_add(curve.get(), &frame);
    }

    /* A short packet's estimate has this deviation, which is twice that of a long frame's. */
    template <class Function>
    static owned_curve measure(uint64_t frames, Function snr_db)
    {
        const jscc_sweep none{};
        owned_curve curve(checked(jscc_curve_create, &none));
        std::mt19937 random(1);
        std::normal_distribution<double> error(0, 0.4);
        for (uint64_t number = 0; number < frames; number++)
            add(curve, number, snr_db(number) + error(random), 0);
        return curve;
    }

    static std::vector<jscc_point> points_of(const owned_curve &curve)
    {
        std::vector<jscc_point> points(JSCC_MAX_POINTS);
        points.resize(jscc_curve_points(curve.get(), points.data()));
        return points;
    }

    static double staircase(uint64_t frame) { return static_cast<double>(frame / 200 % 4); }

    void steps_of_one_db_are_found_within_ten_frames()
    {
        const std::vector<jscc_point> points = points_of(measure(20'000, staircase));
        CPPUNIT_ASSERT_EQUAL(size_t{100}, points.size());
        for (size_t i = 0; i < points.size(); i++) {
            CPPUNIT_ASSERT_DOUBLES_EQUAL(200 * i, points[i].first_frame, 10);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(200, points[i].counts.frames, 20);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(i % 4, points[i].snr_db, 0.15);
        }
    }

    void a_steady_path_with_outliers_has_one_point()
    {
        const auto steady = [](uint64_t frame) { return frame % 977 == 500 ? -25.0 : -5.0; };
        CPPUNIT_ASSERT_EQUAL(size_t{1}, points_of(measure(100'000, steady)).size());
    }

    void a_full_curve_keeps_its_total()
    {
        const owned_curve curve = measure(60'000, staircase);
        CPPUNIT_ASSERT_EQUAL(size_t{JSCC_MAX_POINTS}, points_of(curve).size());
        CPPUNIT_ASSERT_EQUAL(uint64_t{60'000}, jscc_curve_total(curve.get()).counts.frames);
    }

    void a_sweep_survives_its_word()
    {
        jscc_sweep sweep;
        checked(jscc_sweep_parse, "99.5:36:-0.25", JSCC_MAX_STEP_FRAMES, &sweep);
        const jscc_sweep stated = jscc_sweep_from_word(jscc_sweep_to_word(&sweep));
        CPPUNIT_ASSERT_EQUAL(std::string("99.5:36:-0.25 with 16777215 frames a step"),
                             std::string(jscc_sweep_describe(&stated).text));
    }

    void frames_lost_at_a_step_count_on_its_weaker_side()
    {
        const jscc_sweep none{};
        for (const double step_db : {-3, 3}) {
            const owned_curve curve(checked(jscc_curve_create, &none));
            for (uint64_t number = 0; number < 100; number++)
                add(curve, number, 0.1 * static_cast<double>(number % 2), 0);
            for (uint64_t number = 107; number < 200; number++)
                add(curve, number, step_db, number == 107 ? 7 : 0);
            const std::vector<jscc_point> points = points_of(curve);
            CPPUNIT_ASSERT_EQUAL(size_t{2}, points.size());
            CPPUNIT_ASSERT_EQUAL(uint64_t{7}, points[step_db < 0].counts.lost);
            CPPUNIT_ASSERT_EQUAL(uint64_t{0}, points[step_db > 0].counts.lost);
        }
    }

    void a_step_of_mostly_lost_frames_takes_its_snr_from_another()
    {
        jscc_sweep sweep;
        checked(jscc_sweep_parse, "0:4:4", 20, &sweep);
        const owned_curve curve(checked(jscc_curve_create, &sweep));
        for (uint64_t number = 0; number < 20; number++)
            add(curve, number, -8, 0);
        /* One frame in four arrives, and measures 1 dB too high. */
        for (uint64_t number = 23; number < 40; number += 4)
            add(curve, number, -11, 3);
        const jscc_point weak = points_of(curve).at(1);
        CPPUNIT_ASSERT(weak.snr_is_inferred && weak.counts.lost == 15);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-12, weak.snr_db, 1e-9);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(curve_test);
