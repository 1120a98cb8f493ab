/* The whole receiver, and a synchroniser that listens for several kinds of burst. */
#include "burst_stages.h"
#include "messages.h"

class receiver_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(receiver_test);
    CPPUNIT_TEST(bursts_of_any_description_are_told_apart);
    CPPUNIT_TEST(both_lengths_arrive_in_turn);
    CPPUNIT_TEST(a_short_burst_does_not_wait_for_a_long_ones_time);
    CPPUNIT_TEST(threads_change_no_result);
    CPPUNIT_TEST_SUITE_END();

    struct listener {
        std::vector<bit_vector> messages;
        std::vector<std::tuple<double, double, int, int, bool>> bursts;
        std::unique_ptr<jscc_receiver, destroyer<jscc_receiver_destroy>> receiver;

        listener(const jscc_code *code, int threads)
        {
            jscc_receiver_settings settings = jscc_receiver_defaults();
            settings.context = this;
            settings.on_message = [](const jscc_message *message, void *self) {
                if (message->whole)
                    static_cast<listener *>(self)->messages.emplace_back(
                        message->bytes, message->bytes + message->length);
            };
            settings.on_burst = [](const jscc_burst *burst, const jscc_frame_result *frame,
                                   void *self) {
                static_cast<listener *>(self)->bursts.emplace_back(
                    burst->position, burst->snr_db, frame->iterations, frame->passes, frame->good);
            };
            receiver.reset(checked(jscc_receiver_create, code, &settings));
            checked(jscc_receiver_set_threads, receiver.get(), threads);
        }

        void write(const sample_vector &samples, size_t chunk) const
        {
            for (size_t done = 0; done < samples.size(); done += chunk)
                jscc_receiver_write(receiver.get(), reinterpret_cast<const float *>(&samples[done]),
                                    std::min(chunk, samples.size() - done));
        }
    };

    std::mt19937 random{1};
    owned_code codes[2] = {open_code("auto"), open_code("auto:3200")};
    std::vector<bit_vector> sent_messages;
    double power = 0;

    /* Each message comes from its own sender, with the code that `lengths` gives it. */
    sample_vector send(const std::vector<int> &lengths, double snr_db, int passes = 1)
    {
        sample_vector samples;
        for (const int length : lengths) {
            const jscc_code *code = codes[length].get();
            const auto id = static_cast<int32_t>(sent_messages.size());
            const owned_sender sender(checked(jscc_burst_sender_create, code, 2.0, 0.7));
            power = jscc_burst_sender_power(sender.get());
            sent_messages.push_back(random_bytes(40, 0.5, random));
            const frame_list frames =
                test_sender(code, {JSCC_P_DESIGN, snr_db, NAN, id}).pack(sent_messages.back());
            for (int pass = 0; pass < passes; pass++) {
                for (const bit_vector &frame : frames) {
                    const sample_vector burst = send_burst(sender.get(), frame);
                    samples.insert(samples.end(), burst.begin(), burst.end());
                }
            }
        }
        return samples;
    }

    /* Two of the kinds share a preamble, and nothing reads their heads, so only pilots tell. */
    void bursts_of_any_description_are_told_apart()
    {
        const jscc_synchroniser_settings settings = {
            2,       0,      3, {{260, 20, 3000, {}}, {260, 20, 9000, {}}, {128, 8, 1000, {}}},
            nullptr, nullptr};
        const std::vector<size_t> kinds = {2, 0, 1, 2, 2, 1, 0, 0, 2};
        frame_list frames;
        sample_vector samples;
        for (const size_t kind : kinds) {
            const owned_sender sender(
                checked(jscc_burst_sender_for, settings.descriptions[kind], 2.0, 0.7));
            power = jscc_burst_sender_power(sender.get());
            frames.push_back(random_bits(settings.descriptions[kind].frame_bits, 0.5, random));
            const sample_vector burst = send_burst(sender.get(), frames.back());
            samples.insert(samples.end(), burst.begin(), burst.end());
        }
        samples = radio_path::any(0, random).carry(samples, power, random);

        owned_arena arena;
        jscc_synchroniser *synchroniser = jscc_synchroniser_create(&settings, &arena);
        jscc_acquired_burst acquired = jscc_synchroniser_new_burst(synchroniser, &arena);
        CPPUNIT_ASSERT_EQUAL(samples.size(),
                             jscc_synchroniser_write(synchroniser,
                                                     reinterpret_cast<float *>(samples.data()),
                                                     samples.size()));
        jscc_input_end(jscc_synchroniser_input(synchroniser));
        for (size_t i = 0; i < kinds.size(); i++) {
            CPPUNIT_ASSERT(jscc_synchroniser_read(synchroniser, &acquired));
            CPPUNIT_ASSERT_EQUAL(kinds[i], acquired.kind);
            llr_vector llrs(frames[i].size());
            llr_vector symbols(2 * llrs.size());
            jscc_demodulator_run(
                jscc_demodulator_create(jscc_synchroniser_layouts(synchroniser) + kinds[i], &arena),
                &acquired, llrs.data(), symbols.data());
            double errors = 0;
            for (size_t bit = 0; bit < llrs.size(); bit++)
                errors += (llrs[bit] > 0) != frames[i][bit];
            CPPUNIT_ASSERT_DOUBLES_EQUAL(std::erfc(1) / 2,
                                         errors / static_cast<double>(llrs.size()), 0.03);
        }
        CPPUNIT_ASSERT(!jscc_synchroniser_read(synchroniser, &acquired));
    }

    void both_lengths_arrive_in_turn()
    {
        for (const double snr_db : {-9.0, 1.0}) {
            sent_messages.clear();
            const sample_vector sent = send({0, 1, 1, 0, 0, 1, 0, 1}, snr_db);
            const sample_vector samples =
                radio_path::any(snr_db + 1, random).carry(sent, power, random);
            for (const owned_code &code : codes) {
                listener heard(code.get(), 1);
                heard.write(samples, 5000);
                jscc_receiver_end(heard.receiver.get());
                CPPUNIT_ASSERT(heard.messages == sent_messages);
            }
        }
    }

    void a_short_burst_does_not_wait_for_a_long_ones_time()
    {
        listener heard(codes[0].get(), 1);
        heard.write(send({1}, -5), 100);
        CPPUNIT_ASSERT(heard.messages == sent_messages);
    }

    /* At this SNR most frames need the sum of two passes, which depends on their order. */
    void threads_change_no_result()
    {
        const sample_vector sent = send({0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1}, -5, 3);
        const sample_vector samples = radio_path::any(-6.5, random).carry(sent, power, random);
        listener alone(codes[0].get(), 1);
        alone.bursts.reserve(100);
        const size_t before = allocations();
        alone.write(samples, 777);
        CPPUNIT_ASSERT_EQUAL(before, allocations());
        jscc_receiver_end(alone.receiver.get());
        CPPUNIT_ASSERT(alone.messages == sent_messages);

        listener together(codes[0].get(), 3);
        together.write(samples, 100'000);
        jscc_receiver_end(together.receiver.get());
        CPPUNIT_ASSERT(together.messages == sent_messages && together.bursts == alone.bursts);
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(receiver_test);
