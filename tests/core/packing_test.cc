/* Link format 1: messages arrive whole, or are reported as missing. */
#include "messages.h"

class packing_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(packing_test);
    CPPUNIT_TEST(any_density_and_length_arrives);
    CPPUNIT_TEST(dense_data_takes_more_frames);
    CPPUNIT_TEST(frames_may_come_in_any_order);
    CPPUNIT_TEST(a_failed_frame_is_reported_with_its_hole);
    CPPUNIT_TEST(a_message_that_vanishes_is_reported);
    CPPUNIT_TEST(two_messages_with_one_number_are_not_mixed);
    CPPUNIT_TEST(two_senders_frames_may_alternate);
    CPPUNIT_TEST(later_passes_fill_the_holes_and_deliver_once);
    CPPUNIT_TEST(passes_that_fail_alone_add_up);
    CPPUNIT_TEST(nearly_equal_frames_are_not_added_together);
    CPPUNIT_TEST(noise_delivers_nothing);
    CPPUNIT_TEST_SUITE_END();

    using frames = frame_list;
    using report = message_report;

    owned_code code;
    std::unique_ptr<test_sender> sender;
    std::mt19937 random{1};

    bit_vector random_bytes(size_t length, double density)
    {
        return ::random_bytes(length, density, random);
    }

    frames pack(const bit_vector &message) { return sender->pack(message); }

    std::vector<report> unpack(const frames &packed, double snr_db = -3)
    {
        return receive_frames(code.get(), packed, snr_db, random).reports;
    }

    void assert_arrives(const frames &packed, const bit_vector &message, double snr_db = -3)
    {
        receive_frames(code.get(), packed, snr_db, random).assert_delivers({message});
    }

    void any_density_and_length_arrives()
    {
        for (const double density :
             {0.0, 0.003, 0.02, 0.04, 0.07, 0.15, 0.3, 0.5, 0.8, 0.97, 1.0}) {
            for (const size_t length : {0, 1, 63, 64, 65, 66, 67, 68, 69, 380, 381, 384, 3000}) {
                const bit_vector message = random_bytes(length, density);
                assert_arrives(pack(message), message);
            }
        }
    }

    /* A frame of 3200 bits at p = 0.04 has 775 bits of entropy, and its header takes 128. */
    void dense_data_takes_more_frames()
    {
        const size_t sparse = pack(random_bytes(40000, 0.01)).size();
        CPPUNIT_ASSERT_EQUAL(size_t{40004 / ((3200 - 128) / 8) + 1}, sparse);
        CPPUNIT_ASSERT(pack(random_bytes(40000, 0.99)).size() <= sparse + 1);
        const size_t dense = pack(random_bytes(40000, 0.5)).size();
        CPPUNIT_ASSERT(dense > 320000 / (775 - 128) && dense < 1.25 * 320000 / (775 - 128));
    }

    void frames_may_come_in_any_order()
    {
        const bit_vector message = random_bytes(2000, 0.1);
        frames packed = pack(message);
        std::shuffle(packed.begin(), packed.end(), random);
        packed.insert(packed.begin(), packed[1]);
        assert_arrives(packed, message);
    }

    void a_failed_frame_is_reported_with_its_hole()
    {
        bit_vector message = random_bytes(2000, 0.5);
        frames packed = pack(message);
        packed[3] = random_bits(packed[3].size(), 0.5, random);
        const std::vector<report> reports = unpack(packed);
        CPPUNIT_ASSERT_EQUAL(size_t{1}, reports.size());
        CPPUNIT_ASSERT(!reports[0].message.whole && reports[0].holes.size() == 1);
        CPPUNIT_ASSERT_EQUAL(size_t{1}, reports[0].message.failed_frames);
        const jscc_byte_range hole = reports[0].holes[0];
        CPPUNIT_ASSERT_EQUAL(3 * hole.length, hole.start);
        std::fill_n(&message[hole.start], hole.length, 0);
        CPPUNIT_ASSERT(reports[0].bytes == message);
    }

    void a_message_that_vanishes_is_reported()
    {
        const frames three = {pack({1})[0], pack({2})[0], pack({3})[0]};
        const std::vector<report> reports = unpack({three[0], three[2]});
        CPPUNIT_ASSERT_EQUAL(size_t{3}, reports.size());
        CPPUNIT_ASSERT(reports[0].message.whole && reports[2].message.whole);
        CPPUNIT_ASSERT(!reports[1].message.seen && reports[1].message.sequence == 1);
    }

    void two_messages_with_one_number_are_not_mixed()
    {
        frames mixed = pack(random_bytes(500, 0.5));
        sender = std::make_unique<test_sender>(code.get());
        mixed[2] = pack(random_bytes(500, 0.5))[2];
        const std::vector<report> reports = unpack(mixed);
        CPPUNIT_ASSERT(reports.size() == 2 && !reports[0].message.whole);
        CPPUNIT_ASSERT(reports[0].holes.size() == 1 && reports[1].holes.size() == 2);
        CPPUNIT_ASSERT_EQUAL(reports[0].holes[0].start, reports[1].holes[0].length);
    }

    void two_senders_frames_may_alternate()
    {
        const bit_vector messages[] = {random_bytes(500, 0.5), random_bytes(500, 0.5)};
        const frames first = pack(messages[0]);
        sender = std::make_unique<test_sender>(code.get());
        const frames second = pack(messages[1]);
        frames both;
        for (size_t i = 0; i < first.size(); i++)
            both.insert(both.end(), {first[i], second.at(i)});
        const std::vector<report> reports = unpack(both);
        CPPUNIT_ASSERT_EQUAL(size_t{2}, reports.size());
        for (const size_t i : {0, 1})
            CPPUNIT_ASSERT(reports[i].message.whole && reports[i].bytes == messages[i]);
    }

    void later_passes_fill_the_holes_and_deliver_once()
    {
        const bit_vector message = random_bytes(1000, 0.3);
        frames passes = pack(message);
        CPPUNIT_ASSERT_EQUAL(passes.size(), jscc_packer_frames(sender->get()));
        passes.erase(passes.begin() + 1);
        for (int pass = 0; pass < 2 && jscc_packer_rewind(sender->get()); pass++)
            for (bit_vector frame = passes[0]; jscc_packer_next(sender->get(), frame.data());)
                passes.push_back(frame);
        assert_arrives(passes, message);
    }

    /* Three passes gain 4.8 dB, and the code needs about -4.5. */
    void passes_that_fail_alone_add_up()
    {
        const bit_vector message = random_bytes(2000, 0.5);
        const frames pass = pack(message);
        CPPUNIT_ASSERT_EQUAL(
            size_t{0},
            receive_frames(code.get(), pass, -8, random).count(&jscc_frame_result::good));
        assert_arrives(joined({pass, pass, pass}), message, -8);
    }

    /* These frames differ only in their headers. */
    void nearly_equal_frames_are_not_added_together()
    {
        const bit_vector message(40000);
        const frames pass = pack(message);
        for (const jscc_frame_result &frame : receive_frames(code.get(), pass, -11, random).frames)
            CPPUNIT_ASSERT_EQUAL(1, frame.passes);
        assert_arrives(joined({pass, pass, pass, pass}), message, -11);
    }

    void noise_delivers_nothing()
    {
        const std::vector<report> reports = unpack(pack(random_bytes(10000, 0.5)), -30);
        CPPUNIT_ASSERT(reports.size() == 1 && !reports[0].message.seen &&
                       !reports[0].message.whole);
    }

public:
    void setUp() override
    {
        code = open_code("ar4ja:3200");
        sender = std::make_unique<test_sender>(code.get());
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(packing_test);
