/* The detector and the demodulator's stages, alone. */
#include "burst_stages.h"

class demodulation_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(demodulation_test);
    CPPUNIT_TEST(the_detector_tells_frequency_from_delay_and_inversion);
    CPPUNIT_TEST(one_chirp_is_no_preamble);
    CPPUNIT_TEST(acquisition_finds_a_slope_and_a_drift_together);
    CPPUNIT_TEST(the_gains_window_fits_the_fading);
    CPPUNIT_TEST(taps_are_found_where_they_are);
    CPPUNIT_TEST(the_equaliser_reaches_the_mmse_bound);
    CPPUNIT_TEST_SUITE_END();

    static constexpr size_t start = 532;
    std::mt19937 random{1};
    owned_code code = open_code("ar4ja:12800");
    owned_arena arena;
    jscc_burst_layout layout = jscc_burst_layout_of(jscc_describe_burst(code.get(), {}), &arena);
    jscc_matched_filter filter = jscc_matched_filter_for(layout.symbols, &arena);
    jscc_segment segment = jscc_segment_for(30'000, &arena);

    /* Returns a burst at -3 dB with a power near 1. `echo` is the gain of a tap 3 symbols later. */
    sample_vector burst(radio_path path = {}, std::complex<float> echo = 0)
    {
        const owned_sender sender(checked(jscc_burst_sender_create, code.get(), 2.0, 0.7));
        sample_vector sent = send_burst(sender.get(), random_bits(layout.frame_bits, 0.5, random));
        for (size_t i = sent.size() - 1; i >= 6; i--)
            sent[i] += echo * sent[i - 6];
        path.snr_db = -3;
        path.delay = start - 2 * JSCC_LEAD;
        path.gain = 1;
        return path.carry(sent, jscc_burst_sender_power(sender.get()), random);
    }

    void load(sample_vector samples, size_t most = SIZE_MAX)
    {
        const size_t count = std::min(samples.size(), most);
        std::copy_n(c_samples(samples), count, segment.samples);
        jscc_segment_load(&segment, count);
    }

    void the_detector_tells_frequency_from_delay_and_inversion()
    {
        jscc_detector *detector = jscc_detector_create(&layout, &arena);
        for (int step = -5; step <= 5; step++) {
            radio_path path;
            path.frequency = 0.05 * step;
            sample_vector samples = burst(path, std::polar(0.95F, static_cast<float>(step)));
            for (std::complex<float> &sample : samples)
                sample = step % 2 ? std::conj(sample) : sample;
            load(samples, JSCC_DETECTOR_BLOCK);
            std::array<jscc_synchronisation, JSCC_MAX_DETECTIONS> found{};
            const auto end = found.begin() + jscc_detector_run(detector, &segment, found.data());
            CPPUNIT_ASSERT(std::any_of(found.begin(), end, [&](const jscc_synchronisation &one) {
                return one.is_inverted == (step % 2 != 0) &&
                       std::abs(one.start - start - 3) < 4.1 &&
                       std::abs(one.frequency - path.frequency) < 0.0012;
            }));
        }
    }

    void one_chirp_is_no_preamble()
    {
        sample_vector samples = burst();
        jscc_synchronisation sync{start + 1, 0, 0.001, 0, false};
        load(samples);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(520 / 3.0,
                                     jscc_confirm_preamble(&filter, &layout, &segment, &sync), 40);
        CPPUNIT_ASSERT(sync.start == start && std::abs(sync.frequency) < 3e-4);
        std::fill_n(samples.begin() + start, layout.preamble, 0);
        load(samples);
        CPPUNIT_ASSERT_EQUAL(0.0, jscc_confirm_preamble(&filter, &layout, &segment, &sync));
    }

    void acquisition_finds_a_slope_and_a_drift_together()
    {
        jscc_acquisition acquisition = jscc_acquisition_for(&layout, &arena);
        for (const double slope : {0.0, 3e-7, -1.5e-6}) {
            radio_path path;
            path.clock_ppm = 120;
            sample_vector samples = burst(path);
            for (size_t i = start; i < samples.size(); i++)
                samples[i] *= tone_at(i - start, slope / 8 * static_cast<double>(i - start));
            load(samples);
            jscc_synchronisation sync{start, 0, 0.001, 0, false};
            CPPUNIT_ASSERT(jscc_acquire(&acquisition, &filter, &segment, true, &sync) >
                           JSCC_PILOT_THRESHOLD);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(slope, sync.doppler_rate, 6e-9);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(-120e-6, sync.clock_offset, 30e-6);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(0, sync.frequency, 5e-5);
        }
        load(white_noise(30'000, 1, random));
        jscc_synchronisation sync{start, 0, 0, 0, false};
        CPPUNIT_ASSERT(jscc_acquire(&acquisition, &filter, &segment, false, &sync) <
                       JSCC_PILOT_THRESHOLD);
    }

    void the_gains_window_fits_the_fading()
    {
        constexpr size_t periods = 3000;
        jscc_gain_estimator gain = jscc_gain_estimator_for(periods, 0, &arena);
        for (const auto &[doppler, most_error] : {std::pair(0.0, 0.002), {0.01, 0.035}}) {
            sample_vector measured = white_noise(periods, 0.3, random);
            for (size_t i = 0; i < periods; i++) {
                measured[i] += tone_at(i, doppler).real();
                gain.measurements[i] = {c_samples(measured)[i], 1};
            }
            gain.kernels->run(&gain, periods);
            double error = 0;
            for (size_t i = 0; i < periods; i++)
                error += std::norm(from_c(gain.gains[i]) - tone_at(i, doppler).real()) / periods;
            CPPUNIT_ASSERT_LESS(most_error, error);
            CPPUNIT_ASSERT_EQUAL(doppler > 0, gain.kernels->fading_db(&gain, periods) > 3);
        }
    }

    void taps_are_found_where_they_are()
    {
        jscc_symbols symbols = jscc_symbols_for(&layout, &arena);
        std::fill_n(symbols.weights, layout.symbols, 1.0F);
        sample_vector gains(layout.periods, 0.44F);
        for (const std::complex<float> echo : {std::complex(0.0F), {0, 0.6F}}) {
            const jscc_synchronisation sync{start, 0, 0, 0, false};
            load(burst({}, echo));
            jscc_matched_filter_load(&filter, &segment, &sync, layout.symbols);
            jscc_matched_filter_run(&filter, &sync, layout.symbols);
            const jscc_channel_taps channel =
                jscc_estimate_taps(filter.output, &symbols, c_samples(gains));
            CPPUNIT_ASSERT_EQUAL(size_t{echo == 0.0F ? 1U : 2U}, channel.count);
            CPPUNIT_ASSERT_EQUAL(echo == 0.0F ? 0 : 6, channel.delays[1]);
            CPPUNIT_ASSERT_LESS(
                0.12F, std::abs(from_c(channel.gains[1]) / from_c(channel.gains[0]) - echo));
        }
    }

    /* For two equal taps, the linear equaliser's SNR on the real axis is sqrt(1 + 2 s) - 1. */
    void the_equaliser_reaches_the_mmse_bound()
    {
        const jscc_channel_taps channel{
            2, {0, 4}, {static_cast<float>(M_SQRT1_2), static_cast<float>(M_SQRT1_2)}};
        for (const double snr : {0.3, 3.0}) {
            const jscc_equaliser_taps taps = jscc_design_equaliser(&channel, snr);
            const auto tap = [&](int i) {
                return std::abs(i) <= JSCC_EQUALISER_REACH ? taps.values[JSCC_EQUALISER_REACH + i]
                                                           : 0;
            };
            double disturbance = 0;
            for (int i = -30; i <= 30; i++) {
                const double response = tap(i) + (tap(i - 2) + tap(i + 2)) / 2;
                disturbance += std::pow(response - (i == 0), 2) + tap(i) * response / (2 * snr);
            }
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, (std::sqrt(1 + 4 * snr) - 1) * disturbance, 0.01);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(demodulation_test);
