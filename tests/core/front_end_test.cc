/* Each stage of the burst receiver's front end, alone. */
#include "burst_stages.h"

class front_end_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(front_end_test);
    CPPUNIT_TEST(the_resampler_keeps_the_band_and_stops_the_rest);
    CPPUNIT_TEST(clipping_is_measured_and_coarse_steps_are_not_clipping);
    CPPUNIT_TEST(dc_is_measured_where_it_is_quiet_and_lost_samples_stay_zero);
    CPPUNIT_TEST(the_blanker_takes_impulses_and_nothing_else);
    CPPUNIT_TEST(the_excisor_removes_tones_and_leaves_the_noise);
    CPPUNIT_TEST(the_excisor_leaves_a_strong_burst_alone);
    CPPUNIT_TEST(packets_get_a_weight_and_steps_a_gain);
    CPPUNIT_TEST_SUITE_END();

    static constexpr size_t length = 16384;
    std::mt19937 random{1};
    owned_arena arena;
    jscc_segment segment = jscc_segment_for(length, &arena);
    sample_vector noise = white_noise(length, 1, random);

    void load(sample_vector samples)
    {
        std::copy_n(c_samples(samples), samples.size(), segment.samples);
        jscc_segment_load(&segment, samples.size());
        jscc_segment_measure(&segment);
    }

    /* Returns the mean power of the segment's difference from some samples. */
    double error_from(const sample_vector &expected, size_t first, size_t end) const
    {
        double sum = 0;
        for (size_t i = first; i < end; i++)
            sum += std::norm(from_c(segment.samples[i]) - expected[i]);
        return sum / static_cast<double>(end - first);
    }

    jscc_excision excise()
    {
        return jscc_excisor_run(jscc_excisor_create(length, &arena), &segment);
    }

    void the_resampler_keeps_the_band_and_stops_the_rest()
    {
        for (const double sps : {1.7, 2.0, 4.8, 100.0, 2000.0, 24000.0}) {
            jscc_input input = jscc_input_for(sps, 0, 1000, &arena);
            jscc_input_restart(&input);
            const double offset = sps > 4 ? 0.9 : 0.1;
            checked(jscc_input_tune, &input, offset);
            sample_vector in(static_cast<size_t>(200 * sps));
            for (size_t i = 0; i < in.size(); i++)
                in[i] = tone_at(i, (offset + 0.5) / sps) + tone_at(i, -0.4, sps > 4 ? 100 : 0);
            for (size_t done = 0; done < in.size();)
                done += jscc_input_write(&input, reinterpret_cast<float *>(in.data() + done),
                                         std::min<size_t>(777, in.size() - done), 0);
            jscc_input_end(&input);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(400, input.end, 1);
            for (size_t i = 20; i < 380; i++)
                CPPUNIT_ASSERT_LESS(0.02F, std::abs(from_c(input.samples[i]) - tone_at(i, 0.25)));
        }
    }

    void clipping_is_measured_and_coarse_steps_are_not_clipping()
    {
        const auto measure = [this](float limit, float step) {
            sample_vector samples = white_noise(200'000, 2, random);
            for (std::complex<float> &sample : samples)
                sample = {std::clamp(step * std::round(sample.real() / step), -limit, limit),
                          std::clamp(step * std::round(sample.imag() / step), -limit, limit)};
            jscc_clipping_meter meter{};
            meter.kernels = segment.kernels;
            meter.memory = 30'000;
            jscc_clipping_meter_add(&meter, reinterpret_cast<float *>(samples.data()),
                                    samples.size());
            return meter.recent;
        };
        CPPUNIT_ASSERT_DOUBLES_EQUAL(std::erfc(std::sqrt(2)), measure(2, 0.01F), 0.004);
        for (const float step : {1e-4F, 0.3F, 2.5F})
            CPPUNIT_ASSERT_EQUAL(0.0, measure(100, step));
    }

    void dc_is_measured_where_it_is_quiet_and_lost_samples_stay_zero()
    {
        sample_vector samples = noise;
        for (size_t i = 0; i < length; i++)
            samples[i] = i < 1000 ? 0 : i < 9000 ? 1000.0F * noise[i] + 900.0F : noise[i] + 30.0F;
        samples[12'000] = 0;
        load(samples);
        jscc_remove_dc(&segment);
        CPPUNIT_ASSERT_EQUAL(0.0, error_from(samples, 0, 1000));
        CPPUNIT_ASSERT_LESS(1e-3, error_from(noise, 9000, 12'000));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-30, from_c(segment.samples[12'000]).real(), 0.05);
    }

    void the_blanker_takes_impulses_and_nothing_else()
    {
        sample_vector samples = noise;
        for (size_t i = 333; i < length; i += 333)
            samples[i] = samples[i + 1] = 50;
        load(samples);
        jscc_blank_impulses(&segment);
        size_t others = 0;
        for (size_t i = 0; i < length; i++) {
            const bool is_blank = segment.weights[i] == 0 && from_c(segment.samples[i]) == 0.0F;
            const bool is_impulse = samples[i] == 50.0F;
            CPPUNIT_ASSERT(is_blank || !is_impulse);
            others += is_blank && !is_impulse;
        }
        CPPUNIT_ASSERT_LESS(size_t{8}, others);
    }

    void the_excisor_removes_tones_and_leaves_the_noise()
    {
        sample_vector samples = noise;
        for (size_t i = 0; i < length; i++)
            samples[i] += tone_at(i, -0.1234, 1000) + tone_at(i, 0.3, 0.03);
        load(samples);
        const jscc_excision result = excise();
        CPPUNIT_ASSERT_EQUAL(2U, result.tones);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-0.2468, result.frequency, 0.002);
        CPPUNIT_ASSERT_LESS(0.025, error_from(noise, 600, length - 600));
    }

    void the_excisor_leaves_a_strong_burst_alone()
    {
        const owned_code code = open_code("ar4ja:3200");
        const owned_sender sender(checked(jscc_burst_sender_create, code.get(), 2.0, 0.7));
        for (size_t delay = 0; delay < 1024; delay += 64) {
            sample_vector samples = send_burst(
                sender.get(), random_bits(jscc_packed_frame_bits(code.get()), 0.5, random));
            samples.insert(samples.begin(), delay, 0);
            load(samples);
            CPPUNIT_ASSERT_EQUAL(0U, excise().tones);
            CPPUNIT_ASSERT_LESS(1e-4, error_from(samples, delay + 1100, samples.size()));
        }
    }

    void packets_get_a_weight_and_steps_a_gain()
    {
        sample_vector samples = noise;
        for (size_t i = 0; i < length; i++)
            samples[i] *= i >= 15'800             ? 0.1F
                          : i >= 8000             ? 10.0F
                          : i >= 3000 && i < 4000 ? 30.0F
                                                  : 1.0F;
        load(samples);
        jscc_weighting weighting = jscc_weighting_for(length, &arena);
        jscc_weighting_run(&weighting, &segment, JSCC_MAXIMUM_RATIO);
        CPPUNIT_ASSERT(segment.gain_varies);
        for (const auto &[at, gain, weight] : {std::tuple(1500, 1.0, 1.0),
                                               {3500, 1, 1 / 900.0},
                                               {6000, 1, 1},
                                               {12'000, 0.1, 1},
                                               {16'100, 10, 1}}) {
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, segment.gains[at / JSCC_GAIN_CELL] / gain, 0.1);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, segment.weights[at] / weight, 0.4);
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(front_end_test);
