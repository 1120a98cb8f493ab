/* The burst receiver: known faults go in, and its estimates and LLRs must come out right. */
#include "radio_path.h"
#include "support.h"

class burst_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(burst_test);
    CPPUNIT_TEST(estimates_match_the_faults_at_any_snr);
    CPPUNIT_TEST(llrs_are_true_and_lose_little);
    CPPUNIT_TEST(any_sample_rate_and_length_works);
    CPPUNIT_TEST(clocks_may_be_far_apart);
    CPPUNIT_TEST(the_whole_frequency_range_is_searched);
    CPPUNIT_TEST(a_burst_does_not_depend_on_what_came_before);
    CPPUNIT_TEST(a_burst_without_its_preamble_is_found_from_a_neighbour);
    CPPUNIT_TEST(a_cut_burst_comes_out_at_the_end);
    CPPUNIT_TEST(noise_and_carriers_are_no_bursts);
    CPPUNIT_TEST(any_pieces_give_the_same_bursts_without_allocating);
    CPPUNIT_TEST(llrs_stay_true_where_the_noise_rises);
    CPPUNIT_TEST_SUITE_END();

    struct heard {
        jscc_burst burst;
        llr_vector llrs;
    };

    std::mt19937 random{1};
    owned_code code;
    owned_sender sender;
    owned_receiver receiver;
    bit_vector bits;
    sample_vector sent;

    void prepare(const std::string &name, double samples_per_symbol)
    {
        code = open_code(name);
        sender.reset(checked(jscc_burst_sender_create, code.get(), samples_per_symbol, 0.7));
        receiver.reset(checked(jscc_burst_receiver_create, code.get(), samples_per_symbol));
        bits = random_bits(jscc_packed_frame_bits(code.get()), 0.5, random);
        sent = send_burst(sender.get(), bits);
    }

    sample_vector over(const radio_path &path)
    {
        return path.carry(sent, jscc_burst_sender_power(sender.get()), random);
    }

    std::vector<heard> receive(const sample_vector &samples, size_t piece = 5000)
    {
        std::vector<heard> bursts;
        feed(receiver.get(), samples, piece, [&](const jscc_burst &burst) {
            bursts.push_back({burst, {burst.llrs, burst.llrs + bits.size()}});
        });
        return bursts;
    }

    heard receive_one(const radio_path &path)
    {
        receiver.reset(checked(jscc_burst_receiver_create, code.get(), path.samples_per_symbol));
        const std::vector<heard> bursts = receive(over(path));
        CPPUNIT_ASSERT_EQUAL(size_t{1}, bursts.size());
        return bursts[0];
    }

    /* The Es/N0 that the LLRs really have, and their mean over what true ones would have. */
    std::pair<double, double> quality(const llr_vector &llrs) const
    {
        double mean = 0;
        double square = 0;
        for (size_t i = 0; i < bits.size(); i++) {
            mean += (bits[i] ? llrs[i] : -llrs[i]) / static_cast<double>(bits.size());
            square += llrs[i] * llrs[i] / static_cast<double>(bits.size());
        }
        const double variance = square - mean * mean;
        return {10 * std::log10(mean * mean / (2 * variance)), 2 * mean / variance};
    }

    void estimates_match_the_faults_at_any_snr()
    {
        for (const double snr_db : {-7.0, -5.5, 0.0, 10.0, 30.0, HUGE_VAL}) {
            for (int i = 0; i < 5; i++) {
                const radio_path path = radio_path::any(snr_db, random);
                const heard one = receive_one(path);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(path.frequency, one.burst.frequency, 3e-5);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(path.clock_ppm, one.burst.clock_ppm, 10);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(path.delay + 32, one.burst.position, 0.2);
                if (snr_db <= 30)
                    CPPUNIT_ASSERT_DOUBLES_EQUAL(snr_db, one.burst.snr_db, snr_db < 30 ? 0.8 : 1.5);
                for (size_t bit = 0; snr_db >= 30 && bit < bits.size(); bit++)
                    CPPUNIT_ASSERT_EQUAL(bits[bit] ? 20.0F : -20.0F, one.llrs[bit]);
            }
        }
    }

    void llrs_are_true_and_lose_little()
    {
        constexpr int bursts = 60;
        double snr_db = 0;
        double scale = 0;
        for (int i = 0; i < bursts; i++) {
            const auto [own_db, own_scale] =
                quality(receive_one(radio_path::any(-5.5, random)).llrs);
            snr_db += own_db / bursts;
            scale += own_scale / bursts;
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(-5.5, snr_db, 0.1);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, scale, 0.02);
    }

    void any_sample_rate_and_length_works()
    {
        for (const auto &[name, samples_per_symbol] : {std::pair("ar4ja:12800", 1.5),
                                                       {"ar4ja:12800", 2.0833},
                                                       {"dp01:12800", 5},
                                                       {"ar4ja:4000", 32},
                                                       {"ar4ja:200000", 2}}) {
            prepare(name, samples_per_symbol);
            radio_path path = radio_path::any(-3, random);
            path.samples_per_symbol = samples_per_symbol;
            path.clock_ppm = -40;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(-3, quality(receive_one(path).llrs).first, 0.5);
        }
    }

    void clocks_may_be_far_apart()
    {
        for (int ppm = -180; ppm <= 180; ppm += 20) {
            radio_path path = radio_path::any(ppm % 40 ? -5 : 20, random);
            path.clock_ppm = ppm;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(ppm, receive_one(path).burst.clock_ppm, 10);
        }
    }

    void the_whole_frequency_range_is_searched()
    {
        prepare("ar4ja:64", 2);
        for (int step = -50; step <= 50; step++) {
            radio_path path = radio_path::any(step % 2 ? -5 : 30, random);
            path.frequency = JSCC_MAX_FREQUENCY_OFFSET * step / 50;
            CPPUNIT_ASSERT_DOUBLES_EQUAL(path.frequency, receive_one(path).burst.frequency, 3e-4);
        }
    }

    void a_burst_does_not_depend_on_what_came_before()
    {
        for (int i = 0; i < 24; i++) {
            radio_path loud = radio_path::any(i % 2 ? -5 : 30, random);
            radio_path quiet = radio_path::any(-5, random);
            loud.gain = 1;
            quiet.gain = 0.001;
            quiet.delay = 0;
            sample_vector samples = over(loud);
            if (i % 3 > 0)
                samples.resize(random() % samples.size());
            if (i % 3 == 2)
                std::fill(samples.begin() + samples.size() / 2, samples.end(),
                          std::complex(i % 2 ? NAN : INFINITY, 1e30F));
            const sample_vector next = over(quiet);
            samples.insert(samples.end(), next.begin(), next.end());
            const std::vector<heard> bursts = receive(samples);
            CPPUNIT_ASSERT(bursts.size() == 1 || bursts.size() == 2);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(-5, quality(bursts.back().llrs).first, 0.5);
        }
    }

    void a_burst_without_its_preamble_is_found_from_a_neighbour()
    {
        const size_t period = sent.size();
        const sample_vector whole = sent;
        sent.clear();
        for (const bool has_preamble : {false, true, false, false, true, false}) {
            sent.insert(sent.end(), whole.begin(), whole.end());
            std::fill_n(sent.end() - static_cast<long>(period), has_preamble ? 0 : 1100, 0);
        }
        sent.resize(12 * period);
        const radio_path path = radio_path::any(-5, random);
        const std::vector<heard> bursts = receive(over(path));
        CPPUNIT_ASSERT_EQUAL(size_t{6}, bursts.size());
        for (size_t i = 0; i < bursts.size(); i++) {
            CPPUNIT_ASSERT_DOUBLES_EQUAL(path.delay + 32 + i * period, bursts[i].burst.position, 4);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(-5, quality(bursts[i].llrs).first, 0.5);
        }
    }

    void a_cut_burst_comes_out_at_the_end()
    {
        sample_vector samples = over(radio_path::any(10, random));
        samples.resize(samples.size() - 1000);
        CPPUNIT_ASSERT(receive(samples).empty());
        jscc_burst_receiver_end(receiver.get());
        const jscc_burst *burst = jscc_burst_receiver_read(receiver.get());
        CPPUNIT_ASSERT(burst && (burst->llrs[0] > 0) == bits[0] &&
                       burst->llrs[bits.size() - 1] == 0);
        CPPUNIT_ASSERT(!jscc_burst_receiver_read(receiver.get()));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(32, receive(sent).at(0).burst.position, 0.01);
    }

    void noise_and_carriers_are_no_bursts()
    {
        for (const double snr_db : {-100.0, 10.0, HUGE_VAL}) {
            sent.assign(500'000, 1);
            radio_path path = radio_path::any(snr_db, random);
            CPPUNIT_ASSERT(receive(over(path)).empty());
        }
        CPPUNIT_ASSERT(receive(sample_vector(100'000)).empty());
    }

    void any_pieces_give_the_same_bursts_without_allocating()
    {
        prepare("ar4ja:1000", 2);
        sample_vector samples;
        for (int i = 0; i < 20; i++)
            samples.insert(samples.end(), sent.begin(), sent.end());
        for (const size_t piece : {1, 777, 1'000'000}) {
            size_t count = 0;
            const size_t before = allocations();
            feed(receiver.get(), samples, piece, [&](const jscc_burst &burst) {
                const double place = std::fmod(burst.position, static_cast<double>(sent.size()));
                count += std::abs(place - 32) < 0.01;
            });
            CPPUNIT_ASSERT_EQUAL(size_t{20}, count);
            CPPUNIT_ASSERT_EQUAL(before, allocations());
        }
    }

public:
    void setUp() override { prepare("ar4ja:12800", 2); }

    void llrs_stay_true_where_the_noise_rises()
    {
        const size_t half = sent.size() / 2;
        const double power = jscc_burst_sender_power(sender.get());
        std::normal_distribution<float> noise(0, static_cast<float>(std::sqrt(0.5 * power)));
        for (size_t i = half; i < sent.size(); i++)
            sent[i] += std::complex(noise(random), noise(random));
        const llr_vector llrs = receive_one(radio_path::any(3, random)).llrs;
        const auto mean_size = [&](size_t from) {
            double sum = 0;
            for (size_t i = from; i < from + 2000; i++)
                sum += (bits[i] ? llrs[i] : -llrs[i]) / 2000;
            return sum;
        };
        /* The mean of true LLRs is 4 Es/N0, and the second half has twice the noise. */
        CPPUNIT_ASSERT_DOUBLES_EQUAL(8, mean_size(2000), 0.6);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(4, mean_size(9000), 0.3);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(burst_test);
