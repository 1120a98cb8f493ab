/* The blocks from C++, through their public headers and the shared library. */
#include <gnuradio/jscc/burst_demodulator.h>
#include <gnuradio/jscc/burst_modulator.h>
#include <gnuradio/jscc/channel.h>
#include <gnuradio/jscc/decoder.h>
#include <gnuradio/jscc/demodulator.h>
#include <gnuradio/jscc/encoder.h>
#include <gnuradio/jscc/error_monitor.h>
#include <gnuradio/jscc/fec_coders.h>
#include <gnuradio/jscc/modulator.h>
#include <gnuradio/jscc/pdu_decoder.h>
#include <gnuradio/jscc/pdu_encoder.h>
#include <gnuradio/jscc/receiver.h>
#include <gnuradio/jscc/source.h>
#include <gnuradio/jscc/transmitter.h>
#include <gnuradio/top_block.h>

#include <cppunit/extensions/HelperMacros.h>

#include <random>
#include <thread>

using namespace gr::jscc;

class flowgraph_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(flowgraph_test);
    CPPUNIT_TEST(a_loopback_works_above_the_threshold_and_not_below);
    CPPUNIT_TEST(the_receivers_take_settings_while_their_threads_run);
    CPPUNIT_TEST(hierarchical_blocks_are_freed_with_their_flowgraph);
    CPPUNIT_TEST(a_bad_parameter_throws);
    CPPUNIT_TEST(coder_objects_stay_within_any_packet);
    CPPUNIT_TEST_SUITE_END();

    static uint64_t frame_errors(const shared_code &code, double snr_db, uint64_t frames)
    {
        const size_t k = jscc_code_k(code.get());
        const auto monitor = error_monitor::make(k, 0.04);
        const std::vector<gr::basic_block_sptr> chain = {
            source::make(k, 0.04, 1, frames),
            encoder::make(code),
            modulator::make(),
            channel::make(snr_db),
            demodulator::make(snr_db),
            decoder::make(code, jscc_decoder_defaults(), 2),
            monitor};
        const auto graph = gr::make_top_block("loopback");
        for (size_t i = 1; i < chain.size(); i++)
            graph->connect(chain[i - 1], 0, chain[i], 0);
        graph->run();
        const pmt::pmt_t report = monitor->report();
        CPPUNIT_ASSERT_EQUAL(frames, pmt::to_uint64(pmt::dict_ref(report, pmt::mp("frames"), {})));
        return pmt::to_uint64(pmt::dict_ref(report, pmt::mp("frame_errors"), {}));
    }

    void a_loopback_works_above_the_threshold_and_not_below()
    {
        const shared_code code = "ar4ja:3200";
        CPPUNIT_ASSERT_EQUAL(uint64_t{0}, frame_errors(code, -3, 101));
        CPPUNIT_ASSERT_EQUAL(uint64_t{101}, frame_errors(code, -9, 101));
    }

    static uint64_t count_in(const pmt::pmt_t &summary, const char *key)
    {
        return pmt::to_uint64(pmt::dict_ref(summary, pmt::mp(key), {}));
    }

    void the_receivers_take_settings_while_their_threads_run()
    {
        const shared_code code = "auto:3200";
        const auto framer = pdu_encoder::make(code);
        const auto shaper = burst_modulator::make(code);
        const auto whole = receiver::make(code);
        const auto bursts = burst_demodulator::make(code);
        const auto deframer = pdu_decoder::make(code);
        const auto graph = gr::make_top_block("link");
        graph->connect(framer, 0, shaper, 0);
        graph->connect(shaper, 0, whole, 0);
        graph->connect(shaper, 0, bursts, 0);
        graph->connect(bursts, 0, deframer, 0);

        std::vector<uint8_t> bytes(6000);
        std::generate(bytes.begin(), bytes.end(), std::mt19937(1));
        framer->_post(pmt::mp("in"),
                      pmt::cons(pmt::make_dict(), pmt::init_u8vector(bytes.size(), bytes)));
        whole->set_threads(3);
        deframer->set_threads(3);
        graph->start();
        const auto has_all = [&](const pmt::pmt_t &summary) {
            return count_in(summary, "arrived") == bytes.size();
        };
        for (int turn = 0;
             turn < 6000 && !(has_all(whole->summary()) && has_all(deframer->summary())); turn++) {
            whole->set_max_iterations(50 + turn % 7);
            deframer->set_max_iterations(50 + turn % 7);
            whole->set_offset(0);
            if (turn % 4 == 3) {
                whole->set_threads(2 + turn % 3);
                deframer->set_threads(2 + turn % 3);
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        graph->stop();
        graph->wait();
        for (const pmt::pmt_t &summary : {whole->summary(), deframer->summary()})
            CPPUNIT_ASSERT(has_all(summary) && count_in(summary, "failed_frames") == 0);
    }

    /* A receiver is replaced while bursts arrive, and so may be freed with work in hand. */
    void hierarchical_blocks_are_freed_with_their_flowgraph()
    {
        const shared_code code = "auto:3200";
        auto graph = gr::make_top_block("link");
        auto sender = transmitter::make(code, JSCC_P_DESIGN, 2, 0.7, 0);
        std::vector<std::weak_ptr<gr::basic_block>> made = {sender, sender->encoder()};
        sender->encoder()->_post(pmt::mp("in"),
                                 pmt::cons(pmt::make_dict(), pmt::make_u8vector(20, 1)));
        for (int turn = 0; turn < 2; turn++) {
            const auto listener = receiver::make(code);
            made.push_back(listener);
            listener->set_threads(2);
            if (turn > 0)
                graph->lock();
            graph->disconnect_all();
            graph->connect(sender, 0, listener, 0);
            turn > 0 ? graph->unlock() : graph->start();
            for (int wait = 0; wait < 6000 && count_in(listener->summary(), "frames") == 0; wait++)
                std::this_thread::sleep_for(std::chrono::milliseconds(10));
            CPPUNIT_ASSERT(count_in(listener->summary(), "frames") > 0);
        }
        graph->stop();
        graph->wait();
        graph.reset();
        sender.reset();
        for (const auto &block : made)
            CPPUNIT_ASSERT(block.expired());
    }

    void a_bad_parameter_throws()
    {
        CPPUNIT_ASSERT_THROW(encoder::make("ar4j:3200"), std::invalid_argument);
        CPPUNIT_ASSERT_THROW(decoder::make("ar4ja:64", 1.5), std::invalid_argument);
    }

    /* gr-fec sizes its buffers, and announces a packet, by multiplying by the rate and truncating.
     */
    void coder_objects_stay_within_any_packet()
    {
        for (const char *name : {"ar4ja:65", "dp01:101", "dp04:70"}) {
            const auto coder = fec_encoder::make(name);
            const auto uncoder = fec_decoder::make(name, 0.04);
            const int k = coder->get_input_size();
            const int n = coder->get_output_size();
            for (int size = 0; size < 50 * k; size++) {
                CPPUNIT_ASSERT(coder->set_frame_size(size));
                CPPUNIT_ASSERT_EQUAL(size / k * n, coder->get_output_size());
                CPPUNIT_ASSERT(coder->get_output_size() <= static_cast<int>(size * coder->rate()));
                CPPUNIT_ASSERT(
                    uncoder->set_frame_size(static_cast<unsigned>(size * uncoder->rate())));
                CPPUNIT_ASSERT_EQUAL(size / n * n, uncoder->get_input_size());
            }
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(flowgraph_test);
