/* Link format 2, from a framer to a deframer. */
#include "messages.h"

extern "C" {
#include "link/frame/signalling.h"
#include "link/transport/erasure.h"
#include "link/transport/header.h"
}

class format2_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(format2_test);
    CPPUNIT_TEST(every_length_around_a_frame_arrives);
    CPPUNIT_TEST(seventy_five_bytes_take_one_frame);
    CPPUNIT_TEST(each_mode_works_at_its_snr_and_names_itself);
    CPPUNIT_TEST(the_rate_may_change_within_a_message);
    CPPUNIT_TEST(repair_frames_bridge_an_outage);
    CPPUNIT_TEST(failed_repair_frames_are_no_lost_message);
    CPPUNIT_TEST(passes_add_up);
    CPPUNIT_TEST(a_misread_mode_word_costs_no_frame);
    CPPUNIT_TEST(an_unknown_mode_is_named_and_not_decoded);
    CPPUNIT_TEST(an_incomplete_file_keeps_its_whole_blocks);
    CPPUNIT_TEST(another_sender_fills_the_holes_at_another_rate);
    CPPUNIT_TEST(a_message_reported_missing_is_finished_when_it_comes_again);
    CPPUNIT_TEST(a_restarted_senders_messages_are_new);
    CPPUNIT_TEST(senders_may_take_turns_frame_by_frame);
    CPPUNIT_TEST(a_senders_lost_messages_are_reported_once);
    CPPUNIT_TEST(a_damaged_block_is_missing_until_a_good_pass);
    CPPUNIT_TEST(a_header_beyond_the_limits_is_a_failed_frame);
    CPPUNIT_TEST(each_format_is_read_on_the_others_code);
    CPPUNIT_TEST_SUITE_END();

    static constexpr double clean = INFINITY;
    owned_code code;
    std::mt19937 random{1};

    test_sender new_sender(double snr_db = NAN, double repair = NAN)
    {
        const auto id = static_cast<int32_t>(random() % JSCC_MAX_SENDER);
        return test_sender(code.get(), {JSCC_P_DESIGN, snr_db, repair, id});
    }

    bit_vector bytes(size_t length, double density = 0.5)
    {
        return random_bytes(length, density, random);
    }

    reception receive(const frame_list &frames, double snr_db = clean)
    {
        return receive_frames(code.get(), frames, snr_db, random);
    }

    static frame_list without(frame_list frames, long first, long count)
    {
        frames.erase(frames.begin() + first, frames.begin() + first + count);
        return frames;
    }

    /* Encodes any header in the default mode, under a true CRC. Its segment is all `filling`. */
    bit_vector forge(const jscc_header &header, uint8_t filling)
    {
        const owned_frame_codec codec = create_codec(code.get());
        const jscc_frame_mode *mode = jscc_frame_codec_mode(
            codec.get(), checked(jscc_mode_select, code.get(), JSCC_DEFAULT_SNR_DB)->word);
        bit_vector payload(mode->payload_bytes, filling);
        jscc_write_long_header(&header, payload.data());
        bit_vector frame(mode->frame_bits);
        checked(jscc_frame_codec_encode, codec.get(), mode, payload.data(), frame.data());
        return frame;
    }

    jscc_header header_of(const bit_vector &frame)
    {
        const owned_frame_codec codec = create_codec(code.get());
        const llr_vector llrs = noisy_llrs(frame, 0, random);
        const jscc_frame_mode *mode = jscc_frame_codec_detect(codec.get(), llrs.data());
        bit_vector payload(mode->payload_bytes);
        jscc_frame_decoding decoding{};
        decoding.llrs = llrs.data();
        decoding.payload = payload.data();
        checked(jscc_frame_codec_decode, codec.get(), mode, &decoding);
        jscc_message_segment segment;
        CPPUNIT_ASSERT(decoding.good && jscc_read_segment(mode, payload.data(), &segment));
        return segment.header;
    }

    /* Trailing zeros and 0x80 look like padding. */
    void every_length_around_a_frame_arrives()
    {
        const test_sender sender = new_sender();
        std::vector<bit_vector> messages = {{}, {0}, {0x80}, {0x80, 0}, bit_vector(5000)};
        for (const size_t length : {73, 74, 75, 76, 127, 128, 130, 131, 132, 255, 256, 257})
            for (const double density : {0.5, 0.05})
                messages.push_back(bytes(length, density));
        frame_list frames;
        for (const bit_vector &message : messages) {
            const frame_list own = sender.pack(message);
            CPPUNIT_ASSERT_EQUAL(own.size(), jscc_packer_frames(sender.get()));
            frames = joined({frames, own});
        }
        receive(frames).assert_delivers(messages);
    }

    void seventy_five_bytes_take_one_frame()
    {
        CPPUNIT_ASSERT_EQUAL(size_t{1}, new_sender().pack(bytes(75)).size());
        CPPUNIT_ASSERT(jscc_burst_symbols(code.get()) <= 4100);
    }

    void each_mode_works_at_its_snr_and_names_itself()
    {
        for (size_t i = 0; const jscc_mode *mode = jscc_mode_get(i); i++) {
            code = open_code("auto:" + std::to_string(mode->k));
            const bit_vector message = bytes(5 * mode->bytes);
            const reception got = receive(new_sender(mode->snr_db).pack(message), mode->snr_db);
            got.assert_delivers({message});
            CPPUNIT_ASSERT(got.frames.back().mode == mode);
        }
    }

    void the_rate_may_change_within_a_message()
    {
        const bit_vector message = bytes(3000);
        const test_sender sender = new_sender(-3, 10);
        frame_list frames = sender.pack(message, 5);
        for (const double snr_db : {-10.0, 1.5, -7.0}) {
            checked(jscc_packer_set_snr_db, sender.get(), snr_db);
            frames = joined({frames, sender.more(snr_db == -7 ? SIZE_MAX : 3)});
        }
        receive(frames).assert_delivers({message});
        receive(without(frames, 1, 1)).assert_delivers({message});
    }

    void repair_frames_bridge_an_outage()
    {
        const bit_vector message = bytes(30000);
        for (const double percent : {4.0, 25.0, 100.0}) {
            const test_sender sender = new_sender(1.5, percent);
            const frame_list frames = sender.pack(message);
            const auto data = static_cast<long>(jscc_packer_get_summary(sender.get()).data_frames);
            const long repair = static_cast<long>(frames.size()) - data;
            CPPUNIT_ASSERT_EQUAL(std::lround(std::ceil(data * percent / 100)), repair);
            receive(without(frames, 7, repair)).assert_delivers({message});
            const reception got = receive(without(frames, 7, repair + 1));
            CPPUNIT_ASSERT(got.reports.size() == 1 && !got.reports[0].message.whole);
        }
    }

    void failed_repair_frames_are_no_lost_message()
    {
        const bit_vector message = bytes(3000);
        frame_list frames = new_sender().pack(message);
        std::fill(frames.back().begin() + JSCC_MODE_WORD_BITS, frames.back().end(), 1);
        receive(frames).assert_delivers({message});
    }

    /* The fifth pass has nothing left to add, and must not look like a lost message. */
    void passes_add_up()
    {
        const bit_vector message = bytes(2000);
        const frame_list pass = new_sender().pack(message);
        CPPUNIT_ASSERT_EQUAL(size_t{0}, receive(pass, -8.5).count(&jscc_frame_result::good));
        receive(joined({pass, pass}), -8.5).assert_delivers({message});
        const reception got = receive(joined({pass, pass, pass, pass, pass}), -10);
        got.assert_delivers({message});
        CPPUNIT_ASSERT_EQUAL(pass.size(), got.count(&jscc_frame_result::combined));
    }

    /* Each word is moved a little over half of the way to that of a mode of format 1. */
    void a_misread_mode_word_costs_no_frame()
    {
        const bit_vector message = bytes(500);
        const frame_list frames = new_sender(-5.9, 0).pack(message);
        bit_vector other(JSCC_MODE_WORD_BITS);
        jscc_signalling_write(9, other.data());
        size_t whole = 0;
        const jscc_message_handler count = [](const jscc_message *outcome, void *sum) {
            *static_cast<size_t *>(sum) += outcome->whole;
        };
        const jscc_decoder_settings settings = jscc_decoder_defaults();
        const owned_deframer deframer(
            checked(jscc_unpacker_create, code.get(), JSCC_P_DESIGN, &settings, count, &whole));
        for (const bit_vector &frame : frames) {
            llr_vector llrs = noisy_llrs(frame, 0, random);
            for (size_t i = 0; i < JSCC_MODE_WORD_BITS; i++)
                llrs[i] = (other[i] ? 0.24F : -0.24F) + (frame[i] ? 0.16F : -0.16F);
            CPPUNIT_ASSERT(jscc_unpacker_run(deframer.get(), llrs.data()).good);
        }
        CPPUNIT_ASSERT_EQUAL(size_t{1}, whole);
    }

    void an_unknown_mode_is_named_and_not_decoded()
    {
        frame_list frames = new_sender().pack(bytes(10));
        jscc_signalling_write(JSCC_MODE_WORDS - 1, frames[0].data());
        const jscc_frame_result frame = receive(frames, -5).frames[0];
        CPPUNIT_ASSERT(frame.kind == JSCC_FRAME_UNKNOWN_KIND && !frame.good && !frame.iterations);
    }

    void an_incomplete_file_keeps_its_whole_blocks()
    {
        bit_vector file(2 * JSCC_BLOCK_BYTES + 1000);
        for (size_t i = 0; i < file.size(); i += 2000)
            file[i] = static_cast<uint8_t>(random() | 1);
        const frame_list frames = new_sender(1.5, 0).pack(file);
        receive(frames).assert_delivers({file});
        const reception got = receive(without(frames, static_cast<long>(frames.size()) - 2, 1));
        CPPUNIT_ASSERT(got.reports.size() == 1 && got.reports[0].holes.size() == 1);
        const jscc_byte_range hole = got.reports[0].holes[0];
        CPPUNIT_ASSERT(hole.start == JSCC_BLOCK_BYTES && hole.length == JSCC_BLOCK_BYTES);
        std::fill_n(&file[hole.start], hole.length, 0);
        CPPUNIT_ASSERT(got.reports[0].bytes == file);
    }

    void another_sender_fills_the_holes_at_another_rate()
    {
        const bit_vector message = bytes(8000, 0.1);
        const frame_list first = without(new_sender(-3).pack(message), 2, 10);
        const frame_list second = new_sender(-7).pack(message, 50);
        CPPUNIT_ASSERT(!receive(first).reports[0].message.whole);
        CPPUNIT_ASSERT(!receive(second).reports[0].message.whole);
        receive(joined({first, second})).assert_delivers({message});
    }

    void a_message_reported_missing_is_finished_when_it_comes_again()
    {
        const test_sender sender = new_sender(NAN, 0);
        const bit_vector message = bytes(500);
        const frame_list first = without(sender.pack(message), 1, 1);
        const frame_list between = sender.pack({7});
        const reception got = receive(joined({first, between, sender.pack(message, 2)}));
        CPPUNIT_ASSERT(got.reports.size() == 3 && got.reports[0].holes.size() == 1);
        CPPUNIT_ASSERT_EQUAL(got.reports[0].holes[0].start, got.reports[0].holes[0].length);
        CPPUNIT_ASSERT(got.reports[2].message.whole && got.reports[2].bytes == message);
    }

    void a_restarted_senders_messages_are_new()
    {
        for (const bit_vector &message : {bytes(4), bytes(300)}) {
            const auto run = [&] { return test_sender(code.get()).pack(message); };
            receive(joined({run(), run(), run()})).assert_delivers({message, message, message});
        }
    }

    void senders_may_take_turns_frame_by_frame()
    {
        std::vector<frame_list> streams;
        std::vector<bit_vector> messages;
        for (size_t index = 0; index < 10; index++) {
            const test_sender sender = new_sender();
            for (size_t earlier = 0; earlier < 37 * index; earlier++)
                sender.pack({}, 0);
            messages.insert(messages.end(), {bytes(200), bytes(20)});
            const frame_list first = sender.pack(messages[2 * index]);
            const frame_list second = sender.pack(messages[2 * index + 1]);
            streams.push_back(joined({first, first, second, second}));
        }
        frame_list frames;
        for (size_t turn = 0; turn < streams[0].size(); turn++)
            for (const frame_list &stream : streams)
                frames.push_back(stream[turn]);
        std::stable_sort(messages.begin(), messages.end(),
                         [](const auto &a, const auto &b) { return a.size() > b.size(); });
        receive(frames).assert_delivers(messages);
    }

    /* The numbers wrap around, and the recording is played twice. */
    void a_senders_lost_messages_are_reported_once()
    {
        const test_sender sender = new_sender();
        for (int earlier = 0; earlier < 4094; earlier++)
            sender.pack({}, 0);
        frame_list frames;
        for (uint8_t number = 0; number < 5; number++)
            frames.push_back(sender.pack({number})[0]);
        const frame_list heard = without(frames, 1, 2);
        const reception got = receive(joined({heard, heard}));
        CPPUNIT_ASSERT_EQUAL(size_t{5}, got.reports.size());
        for (unsigned i = 0; i < 5; i++) {
            CPPUNIT_ASSERT_EQUAL((4094 + i) % 4096, got.reports[i].message.sequence);
            CPPUNIT_ASSERT_EQUAL(i != 1 && i != 2, got.reports[i].message.seen);
        }
    }

    /* A wrong segment under a true frame CRC, also as a repair segment, must never come out. */
    void a_damaged_block_is_missing_until_a_good_pass()
    {
        for (const bit_vector &message : {bytes(900), bytes(3000, 0.04)}) {
            const frame_list good = new_sender().pack(message);
            for (const size_t index : {size_t{2}, good.size() - 1}) {
                frame_list bad = good;
                bad[index] = forge(header_of(good[index]), 0x55);
                bad = without(bad, 4, 1);
                const reception got = receive(bad);
                CPPUNIT_ASSERT(got.reports.size() == 1 && got.reports[0].holes.size() == 1);
                CPPUNIT_ASSERT_EQUAL(message.size(), got.reports[0].holes[0].length);
                CPPUNIT_ASSERT(got.reports[0].bytes == bit_vector(message.size()));
                receive(joined({bad, good})).assert_delivers({message});
            }
        }
    }

    void a_header_beyond_the_limits_is_a_failed_frame()
    {
        const size_t length = 3 * JSCC_BLOCK_BYTES;
        const jscc_header sound = {1, 0, JSCC_CODEC_LZMA,  length, 900, true,
                                   5, 2, JSCC_LARGE_GROUP, 3,      0};
        std::vector<jscc_header> headers(5, sound);
        headers[1].length = JSCC_MAX_MESSAGE_BYTES + 1;
        headers[2].block = 3;
        headers[3].size = JSCC_BLOCK_BYTES + 1;
        headers[4].segment = 100;
        for (size_t i = 0; i < headers.size(); i++) {
            const reception got = receive({forge(headers[i], 0)});
            CPPUNIT_ASSERT_EQUAL(i == 0, got.frames[0].good);
            CPPUNIT_ASSERT(got.reports.size() == 1 && !got.reports[0].message.whole);
        }
    }

    void each_format_is_read_on_the_others_code()
    {
        const owned_code named = open_code("jc04:3200");
        const std::vector<bit_vector> messages = {bytes(300), bytes(300)};
        const frame_list frames =
            joined({test_sender(named.get()).pack(messages[0]), new_sender().pack(messages[1])});
        for (const jscc_code *receiver : {named.get(), code.get()}) {
            const reception got = receive_frames(receiver, frames, -3, random);
            got.assert_delivers(messages);
            CPPUNIT_ASSERT(got.reports[0].message.format == 1 &&
                           got.reports[1].message.format == 2);
        }
    }

public:
    void setUp() override { code = open_code("auto:3200"); }
};

CPPUNIT_TEST_SUITE_REGISTRATION(format2_test);
