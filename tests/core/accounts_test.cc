/* The transport's accounts against a model that knows what was sent. No frame is encoded, so a run
 * can hold outages of thousands of messages. */
#include "messages.h"

extern "C" {
#include "link/frame/checksum.h"
#include "link/transport/account.h"
#include "link/transport/digest.h"
#include "link/transport/erasure.h"
#include "link/transport/header.h"
#include "link/transport/receiver.h"
}

#include <deque>

namespace {

struct sent_message {
    unsigned sequence;
    bit_vector bytes;
    frame_list arrived = {}; /* the payloads that got through */
    bool all_arrived = false;
    bool is_knowable = false; /* It arrived in part, or lies in a gap that the receiver can see. */
    bool came_again = false;
    int deliveries = 0;
    int reports = 0;
};

struct model_sender {
    std::vector<sent_message> messages;
    size_t run = 0;
    size_t run_start = 0;         /* the index of this run's message 0 */
    size_t gap = 0;               /* the messages since the last one that arrived */
    std::deque<bit_vector> queue; /* the payloads that are on their way */
};

/* Senders that lose frames, repeat themselves, go out of range and restart. */
class account_model {
public:
    account_model(const jscc_frame_mode *mode, size_t senders, unsigned seed)
        : d_mode(mode), d_senders(senders), d_random(seed),
          d_receiver(jscc_transport_receiver_create(take_report, this, &d_arena))
    {
    }

    void run(int steps)
    {
        for (; steps > 0; steps--) {
            const auto id = static_cast<uint32_t>(below(d_senders.size()));
            while (d_senders[id].queue.empty())
                plan(id);
            send_frame(d_senders[id]);
        }
        for (uint32_t id = 0; id < d_senders.size(); id++) {
            while (!d_senders[id].queue.empty())
                send_frame(d_senders[id]);
            add_message(id, 0, true);
            while (!d_senders[id].queue.empty())
                send_frame(d_senders[id]);
        }
        jscc_transport_receiver_flush(d_receiver);
    }

    void check(const std::string &label) const
    {
        for (const model_sender &sender : d_senders) {
            for (const sent_message &message : sender.messages) {
                const int outcomes = message.deliveries + message.reports;
                const bool came_late = message.came_again && message.deliveries == 1;
                if ((outcomes != message.is_knowable && !(came_late && outcomes == 2)) ||
                    (message.all_arrived && message.deliveries != 1))
                    CPPUNIT_FAIL(label + ": message " + std::to_string(message.sequence) + " of " +
                                 std::to_string(message.bytes.size()) + " bytes" +
                                 " was delivered " + std::to_string(message.deliveries) +
                                 " times, and reported " + std::to_string(message.reports));
            }
        }
    }

private:
    static constexpr size_t longest_outage = 3071;
    static constexpr size_t repeat_window = 1024;
    static constexpr size_t anonymous_gap = 16;

    const jscc_frame_mode *d_mode;
    std::vector<model_sender> d_senders;
    std::mt19937 d_random;
    owned_arena d_arena;
    jscc_transport_receiver *d_receiver;

    size_t below(size_t limit) { return d_random() % limit; }

    static void take_report(const jscc_message *report, void *model)
    {
        auto &messages = static_cast<account_model *>(model)->d_senders.at(report->sender).messages;
        const auto message = std::find_if(messages.rbegin(), messages.rend(), [&](const auto &one) {
            return one.sequence == report->sequence &&
                   (!report->seen || one.bytes.size() == report->length);
        });
        CPPUNIT_ASSERT(message != messages.rend());
        CPPUNIT_ASSERT_EQUAL(!message->arrived.empty(), report->seen);
        CPPUNIT_ASSERT(!report->whole ||
                       std::equal(message->bytes.begin(), message->bytes.end(), report->bytes));
        (report->whole ? message->deliveries : message->reports)++;
    }

    frame_list cut(uint32_t id, const sent_message &message) const
    {
        bit_vector bytes = message.bytes;
        jscc_header header{};
        header.sender = id;
        header.sequence = message.sequence;
        header.length = header.size = bytes.size();
        header.digest = jscc_message_digest(bytes.data(), bytes.size());
        header.group_limit = JSCC_LARGE_GROUP;
        bytes.resize(header.length + JSCC_CRC_BYTES + d_mode->payload_bytes);
        jscc_crc_write(bytes.data(), header.length, &bytes[header.length]);
        frame_list payloads;
        for (bit_vector payload(d_mode->payload_bytes);
             header.offset < header.size + JSCC_CRC_BYTES; header.segment++) {
            if (d_mode->format == 1) {
                jscc_write_format1_payload(d_mode, &header, &bytes[header.offset], payload.data());
                header.offset += payload.size() - 12;
            } else if (header.length < 60) {
                jscc_write_short_payload(&header, bytes.data(), payload.data(), payload.size());
                return {payload};
            } else {
                uint8_t *segment = jscc_write_long_header(&header, payload.data());
                const auto length = static_cast<size_t>(payload.data() + payload.size() - segment);
                std::copy_n(&bytes[header.offset], length, segment);
                header.offset += length;
            }
            payloads.push_back(payload);
        }
        return payloads;
    }

    /* The contents come from a pool of four, which all senders share. Each run has its own lengths.
     */
    void add_message(uint32_t id, double loss, bool must_arrive)
    {
        model_sender &sender = d_senders[id];
        const size_t index = sender.messages.size();
        const size_t kind = below(4);
        sender.messages.push_back(
            {static_cast<unsigned>((index - sender.run_start) % JSCC_SEQUENCES),
             bit_vector((kind < 3 ? 150 : 0) + sender.run, kind)});
        sent_message &message = sender.messages.back();
        const frame_list payloads = loss < 1 ? cut(id, message) : frame_list{};
        for (const bit_vector &payload : payloads)
            if (!std::bernoulli_distribution(loss)(d_random) ||
                (must_arrive && message.arrived.empty()))
                message.arrived.push_back(payload);
        if (message.arrived.empty()) {
            sender.gap++;
            return;
        }
        message.all_arrived = message.arrived == payloads;
        /* A jump to number 0 is a restart, which hides the gap before it. */
        for (size_t i = message.sequence == 0 ? index : index - sender.gap; i <= index; i++)
            sender.messages[i].is_knowable = true;
        if (message.sequence == 0 && sender.gap > 0)
            sender.run_start = index;
        sender.gap = 0;
        for (size_t pass = below(2); pass < 2; pass++)
            for (const bit_vector &payload : message.arrived)
                sender.queue.push_back(payload);
    }

    void repeat(model_sender &sender)
    {
        const size_t end = sender.messages.size() - sender.gap;
        const size_t reach = below(8) ? 10 : repeat_window;
        const size_t count = std::min(end - sender.run_start, 1 + below(reach));
        for (size_t index = end - count; index < end; index++) {
            sender.messages[index].came_again = true;
            for (const bit_vector &payload : sender.messages[index].arrived)
                sender.queue.push_back(payload);
        }
    }

    void plan(uint32_t id)
    {
        model_sender &sender = d_senders[id];
        const size_t longest = d_mode->format == 1 ? anonymous_gap : longest_outage;
        const size_t choice = sender.messages.empty() ? SIZE_MAX : below(100);
        if (choice < 2 && sender.run < 50) {
            sender.run++;
            sender.run_start = sender.messages.size();
            add_message(id, 0.3, true);
        } else if (choice < 8) {
            for (const size_t gap = below(2) ? longest : below(longest); sender.gap < gap;)
                add_message(id, 1, false);
        } else if (choice < 14) {
            repeat(sender);
        } else {
            add_message(id, 0.3, sender.messages.empty() || sender.gap == longest);
        }
    }

    void send_frame(model_sender &sender)
    {
        jscc_frame_result result{};
        jscc_transport_receiver_add(d_receiver, d_mode, sender.queue.front().data(), &result);
        CPPUNIT_ASSERT(result.good);
        sender.queue.pop_front();
    }
};

} // namespace

class accounts_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(accounts_test);
    CPPUNIT_TEST(every_message_of_format_2_has_one_outcome);
    CPPUNIT_TEST(every_message_of_format_1_has_one_outcome);
    CPPUNIT_TEST(a_restart_is_found_while_the_sender_repeats_itself);
    CPPUNIT_TEST_SUITE_END();

    static void try_seeds(unsigned word, size_t most_senders, int steps)
    {
        const owned_code code = open_code("auto:3200");
        const owned_frame_codec codec = create_codec(code.get());
        for (unsigned seed = 0; seed < (JSCC_SANITIZED ? 4 : 24); seed++) {
            account_model model(jscc_frame_codec_mode(codec.get(), word), 1 + seed % most_senders,
                                seed);
            model.run(steps);
            model.check("seed " + std::to_string(seed));
        }
    }

    void every_message_of_format_2_has_one_outcome() { try_seeds(165, 4, 1500); }
    void every_message_of_format_1_has_one_outcome() { try_seeds(62, 1, 1500); }

    /* The sender goes back to message 3 of 10. Then it restarts unheard, and reaches number 6. */
    void a_restart_is_found_while_the_sender_repeats_itself()
    {
        const auto account = std::make_unique<jscc_account>();
        const auto step = std::make_unique<jscc_account_step>();
        for (const unsigned sequence : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 3}) {
            jscc_account_follow(account.get(), {sequence, 100 + sequence}, 0, step.get());
            jscc_account_mark_delivered(account.get(), {sequence, 100 + sequence});
        }
        CPPUNIT_ASSERT(step->is_repeat);
        jscc_account_follow(account.get(), {6, 206}, 0, step.get());
        CPPUNIT_ASSERT(step->is_new);
        CPPUNIT_ASSERT((std::vector<uint16_t>(step->lost, step->lost + step->lost_count) ==
                        std::vector<uint16_t>{4, 5}));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(accounts_test);
