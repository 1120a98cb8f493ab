/* The stages of link format 2, each alone. */
#include "messages.h"

extern "C" {
#include "link/frame/combiner.h"
#include "link/frame/matcher.h"
#include "link/frame/modes.h"
#include "link/transport/compression/compression.h"
#include "link/transport/erasure.h"
}

#include <numeric>

class message_stages_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(message_stages_test);
    CPPUNIT_TEST(each_mode_has_just_enough_frames_for_its_bytes);
    CPPUNIT_TEST(the_matcher_is_one_to_one_and_keeps_the_weight);
    CPPUNIT_TEST(each_codec_wins_on_its_own_kind_of_data);
    CPPUNIT_TEST(sparse_bits_compress_to_their_entropy);
    CPPUNIT_TEST(a_block_must_expand_to_exactly_its_length);
    CPPUNIT_TEST(a_brotli_window_beyond_a_block_is_refused);
    CPPUNIT_TEST(a_later_block_of_a_picture_is_still_a_picture);
    CPPUNIT_TEST(any_segments_of_a_group_restore_it);
    CPPUNIT_TEST(a_file_larger_than_the_store_still_gains_from_passes);
    CPPUNIT_TEST(frames_that_agree_only_in_part_are_not_combined);
    CPPUNIT_TEST_SUITE_END();

    std::mt19937 random{1};

    struct compressed_block {
        jscc_compressed how;
        bit_vector bytes;

        bool expands_to(const bit_vector &plain) const
        {
            bit_vector expanded(plain.size());
            return jscc_expand_block(how, bytes.data(), expanded.data(), expanded.size()) &&
                   expanded == plain;
        }
    };

    static compressed_block compress(const bit_vector &message, size_t block = 0)
    {
        bit_vector bytes(jscc_block_length(message.size(), block));
        bit_vector scratch(bytes.size());
        const jscc_compressed how = jscc_compress_block(message.data(), message.size(), block,
                                                        bytes.data(), scratch.data());
        return {how, {bytes.data(), bytes.data() + how.size}};
    }

    /* Bars whose edges wander. The bits that pad each row are not zero, and must come back too. */
    bit_vector picture(size_t width, size_t height)
    {
        const std::string header =
            "P4\n# 99 bars\n" + std::to_string(width) + " " + std::to_string(height) + "\n";
        bit_vector file(header.begin(), header.end());
        std::vector<size_t> shifts(width / 50 + 1, 1000);
        for (size_t y = 0; y < height; y++) {
            for (size_t &shift : shifts)
                shift += random() % 3 - 1;
            for (size_t x = 0; x < jscc_round_up(width, 8); x++) {
                if (x % 8 == 0)
                    file.push_back(0);
                file.back() |= (x >= width || (x + shifts[x / 50]) % 50 < 20) << (7 - x % 8);
            }
        }
        return file;
    }

    std::vector<std::pair<jscc_codec, bit_vector>> samples()
    {
        const std::string text = "The receiver keeps the frames that failed, and adds up the same "
                                 "information from different passes of the message.";
        bit_vector table;
        for (unsigned row = 0; row < 3000; row++)
            for (const unsigned value : {row, row >> 8, 0U, 7U, row * 3, 1U, row % 5, 0U})
                table.push_back(static_cast<uint8_t>(value));
        return {{JSCC_CODEC_NONE, random_bytes(5000, 0.5, random)},
                {JSCC_CODEC_BROTLI, {text.begin(), text.end()}},
                {JSCC_CODEC_LZMA, table},
                {JSCC_CODEC_JBIG, picture(501, 300)},
                {JSCC_CODEC_ARITHMETIC, random_bytes(5000, 0.04, random)}};
    }

    /* The matcher's rounding costs less than 0.01 bits. */
    void each_mode_has_just_enough_frames_for_its_bytes()
    {
        for (size_t i = 0; const jscc_mode *mode = jscc_mode_get(i); i++) {
            double bits = 0;
            for (size_t one = 0; one < mode->weight; one++)
                bits +=
                    std::log2(static_cast<double>(mode->k - one) / static_cast<double>(one + 1));
            const double spare = bits - 8.0 * static_cast<double>(mode->bytes);
            CPPUNIT_ASSERT(spare > 0.01 && spare < 8);
            CPPUNIT_ASSERT(mode->bytes >= JSCC_MIN_MODE_BYTES &&
                           mode->bytes <= JSCC_MAX_MODE_BYTES);
        }
    }

    void the_matcher_is_one_to_one_and_keeps_the_weight()
    {
        for (size_t i = 0; const jscc_mode *mode = jscc_mode_get(i); i++) {
            for (const double density : {0.0, 0.002, 0.5, 0.5, 0.5, 0.998, 1.0}) {
                const bit_vector bytes = random_bytes(mode->bytes, density, random);
                bit_vector bits(mode->k);
                bit_vector back(mode->bytes);
                jscc_match(mode, bytes.data(), bits.data());
                CPPUNIT_ASSERT_EQUAL(mode->weight,
                                     std::accumulate(bits.begin(), bits.end(), size_t{0}));
                CPPUNIT_ASSERT(jscc_dematch(mode, bits.data(), back.data()) && back == bytes);
                bits[random() % mode->k] ^= 1;
                CPPUNIT_ASSERT(!jscc_dematch(mode, bits.data(), back.data()));
            }
        }
    }

    void each_codec_wins_on_its_own_kind_of_data()
    {
        for (const auto &[codec, plain] : samples()) {
            const compressed_block block = compress(plain);
            CPPUNIT_ASSERT_EQUAL(codec, block.how.codec);
            CPPUNIT_ASSERT(block.expands_to(plain));
        }
    }

    void sparse_bits_compress_to_their_entropy()
    {
        for (const double p : {0.005, 0.04, 0.96}) {
            const bit_vector one_a_byte = random_bits(80000, p, random);
            bit_vector packed(one_a_byte.size() / 8);
            for (size_t i = 0; i < one_a_byte.size(); i++)
                packed[i / 8] |= one_a_byte[i] << (i % 8);
            const double share = std::accumulate(one_a_byte.begin(), one_a_byte.end(), 0.0) / 80000;
            const double entropy = -share * std::log2(share) - (1 - share) * std::log2(1 - share);
            for (const bit_vector &plain : {packed, one_a_byte}) {
                const compressed_block block = compress(plain);
                CPPUNIT_ASSERT(block.expands_to(plain));
                CPPUNIT_ASSERT_DOUBLES_EQUAL(10000 * entropy, block.how.size, 25);
            }
        }
    }

    /* The sanitizers' build also shows that nothing is written past the stated length. JBIG and
     * arithmetic coding do not know their own end, so with them only the block's CRC can tell. */
    void a_block_must_expand_to_exactly_its_length()
    {
        for (const auto &[codec, plain] : samples()) {
            compressed_block block = compress(plain);
            for (const size_t length : {size_t{1}, plain.size() / 2, 2 * plain.size()}) {
                bit_vector output(length);
                const bool expanded =
                    jscc_expand_block(block.how, block.bytes.data(), output.data(), length);
                if (codec != JSCC_CODEC_ARITHMETIC && codec != JSCC_CODEC_JBIG)
                    CPPUNIT_ASSERT(!expanded);
            }
            block.how.size /= 2;
            CPPUNIT_ASSERT(!block.expands_to(plain));
        }
    }

    /* Each stream is one uncompressed meta-block with the byte 'A', and then an empty last one. */
    void a_brotli_window_beyond_a_block_is_refused()
    {
        for (const int bits : {18, 20, 21, 24}) {
            const bit_vector stream = {static_cast<uint8_t>((bits - 17) << 1 | 1), 0, 0x80, 'A', 3};
            const compressed_block block = {{JSCC_CODEC_BROTLI, stream.size()}, stream};
            CPPUNIT_ASSERT_EQUAL(bits <= 20, block.expands_to({'A'}));
        }
    }

    void a_later_block_of_a_picture_is_still_a_picture()
    {
        const bit_vector file = picture(4001, 2200);
        const compressed_block block = compress(file, 1);
        CPPUNIT_ASSERT_EQUAL(JSCC_CODEC_JBIG, block.how.codec);
        CPPUNIT_ASSERT(block.expands_to({file.begin() + JSCC_BLOCK_BYTES, file.end()}));
    }

    void restore_group(size_t segments, size_t group_limit, size_t lost)
    {
        const size_t size = 37;
        const bit_vector block = random_bytes(segments * size, 0.5, random);
        const jscc_partition partition = jscc_partition_of(block.size(), size, group_limit);
        const size_t group = random() % partition.groups;
        std::vector<size_t> data;
        std::vector<size_t> repairs;
        for (size_t i = group; i < segments + partition.max_repair_segments; i += partition.groups)
            (i < segments ? data : repairs).push_back(i);
        jscc_erasures erasures = {lost, {}, {}, {}};
        std::sample(data.begin(), data.end(), erasures.missing, lost, random);
        std::sample(repairs.begin(), repairs.end(), erasures.repairs, lost, random);
        bit_vector damaged = block;
        bit_vector received(lost * size);
        for (size_t i = 0; i < lost; i++) {
            std::fill_n(&damaged[erasures.missing[i] * size], size, 0xA5);
            erasures.segments[i] = &received[i * size];
            jscc_erasure_encode(&partition, block.data(), erasures.repairs[i],
                                erasures.segments[i]);
        }
        CPPUNIT_ASSERT(jscc_erasure_decode(&partition, damaged.data(), &erasures));
        for (size_t i = 0; i < lost; i++)
            CPPUNIT_ASSERT(std::equal(erasures.segments[i], erasures.segments[i] + size,
                                      &block[erasures.missing[i] * size]));
    }

    void any_segments_of_a_group_restore_it()
    {
        restore_group(1, JSCC_LARGE_GROUP, 1);
        restore_group(204, JSCC_LARGE_GROUP, 52);
        restore_group(1000, JSCC_LARGE_GROUP, 9);
        restore_group(128, JSCC_SMALL_GROUP, 128);
        restore_group(300, JSCC_SMALL_GROUP, 60);
    }

    /* Returns how many frames of the second pass find their first copy. */
    size_t matches_in_second_pass(size_t frames, size_t memory)
    {
        const size_t n = 1000;
        owned_arena arena;
        jscc_combiner *combiner = jscc_combiner_create(n, memory, &arena);
        frame_list file;
        while (file.size() < frames)
            file.push_back(random_bits(JSCC_MODE_WORD_BITS + n, 0.5, random));
        size_t matches = 0;
        for (size_t i = 0; i < 2 * frames; i++) {
            const llr_vector llrs = noisy_llrs(file[i % frames], -5, random);
            const size_t before = allocations();
            const int passes = jscc_combiner_add(combiner, llrs.data()).passes;
            CPPUNIT_ASSERT(allocations() == before && passes <= (i < frames ? 1 : 2));
            if (passes == 2)
                jscc_combiner_mark_decoded(combiner);
            matches += passes == 2;
        }
        return matches;
    }

    /* 220 kB hold about 100 frames. First in, first out would match none of 150. */
    void a_file_larger_than_the_store_still_gains_from_passes()
    {
        CPPUNIT_ASSERT_EQUAL(size_t{100}, matches_in_second_pass(100, 220000));
        const size_t matches = matches_in_second_pass(150, 220000);
        CPPUNIT_ASSERT(matches > 20 && matches <= 102);
    }

    void frames_that_agree_only_in_part_are_not_combined()
    {
        constexpr size_t n = 12800;
        owned_arena arena;
        jscc_combiner *combiner = jscc_combiner_create(n, 1 << 20, &arena);
        const bit_vector first = random_bits(JSCC_MODE_WORD_BITS + n, 0.5, random);
        bit_vector similar = first;
        for (size_t i = 0; i < similar.size(); i += 3)
            similar[i] ^= 1;
        const auto passes = [&](const bit_vector &bits) {
            return jscc_combiner_add(combiner, noisy_llrs(bits, -5, random).data()).passes;
        };
        CPPUNIT_ASSERT_EQUAL(1, passes(first));
        CPPUNIT_ASSERT_EQUAL(1, passes(similar));
        CPPUNIT_ASSERT_EQUAL(2, passes(first));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(message_stages_test);
