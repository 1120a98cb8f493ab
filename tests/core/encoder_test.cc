/* Lifting and encoding: every frame gets a codeword. */
#include "support.h"

extern "C" {
#include "ldpc/code.h"
}

#include <set>
#include <thread>

class encoder_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(encoder_test);
    CPPUNIT_TEST(every_catalogue_code_gives_codewords);
    CPPUNIT_TEST(awkward_lengths_give_codewords_at_the_exact_rate);
    CPPUNIT_TEST(peg_lifting_gives_codewords);
    CPPUNIT_TEST(a_large_code_gives_codewords);
    CPPUNIT_TEST(liftings_have_no_cycle_of_four);
    CPPUNIT_TEST(threads_open_the_same_code);
    CPPUNIT_TEST(a_byte_that_is_no_bit_is_named);
    CPPUNIT_TEST_SUITE_END();

    static bool satisfies(const jscc_matrix &matrix, const bit_vector &word)
    {
        const size_t size = matrix.circulant;
        for (size_t check = 0; check < matrix.rows * size; check++) {
            int sum = 0;
            for (size_t i = matrix.row_start[check / size]; i < matrix.row_start[check / size + 1];
                 i++)
                sum ^= word[matrix.edges[i].node * size + (check + matrix.edges[i].shift) % size];
            if (sum != 0)
                return false;
        }
        return true;
    }

    static bit_vector with_role(const jscc_code *code, const bit_vector &word, char role)
    {
        bit_vector bits;
        for (size_t i = 0; i < word.size(); i++)
            if (jscc_ldpc(code)->layout.roles[i] == role)
                bits.push_back(word[i]);
        return bits;
    }

    static owned_code check_codewords(const std::string &name, int frames)
    {
        owned_code code = open_code(name);
        const owned_encoder encoder(checked(jscc_encoder_create, code.get()));
        std::mt19937 random(1);
        bit_vector channel(code->n);
        bit_vector word(code->word_length);
        for (int frame = 0; frame < frames; frame++) {
            const bit_vector source = random_bits(code->k, frame % 2 ? 0.04 : 0.5, random);
            checked(jscc_encoder_run, encoder.get(), source.data(), channel.data());
            jscc_encoder_word(encoder.get(), word.data());
            const bit_vector zeros = with_role(code.get(), word, 'z');
            CPPUNIT_ASSERT_MESSAGE(name, satisfies(jscc_ldpc(code.get())->matrix, word));
            CPPUNIT_ASSERT_MESSAGE(name, with_role(code.get(), word, 's') == source);
            CPPUNIT_ASSERT_MESSAGE(name, with_role(code.get(), word, 't') == channel);
            CPPUNIT_ASSERT_MESSAGE(name, zeros == bit_vector(zeros.size(), 0));
        }
        return code;
    }

    void every_catalogue_code_gives_codewords()
    {
        for (const std::string &name : ldpc_codes())
            for (const char *length : {":64", ":65", ":300", ":3200"})
                check_codewords(name + length, 20);
    }

    void awkward_lengths_give_codewords_at_the_exact_rate()
    {
        for (const size_t k : {1000, 1008, 1009, 1023, 1025, 2049}) {
            const std::string length = ":" + std::to_string(k);
            CPPUNIT_ASSERT_EQUAL(k, check_codewords("dp04-link" + length, 6)->n);
            CPPUNIT_ASSERT_EQUAL(k, check_codewords("gp47-2" + length, 6)->n);
            CPPUNIT_ASSERT_EQUAL((k + 1) / 2, check_codewords("dp01" + length, 6)->n);
        }
    }

    void peg_lifting_gives_codewords()
    {
        for (const std::string &name : ldpc_codes())
            check_codewords(name + ":256,lifting=peg", 20);
    }

    void a_large_code_gives_codewords() { check_codewords("ar4ja:131072", 2); }

    void liftings_have_no_cycle_of_four()
    {
        for (const char *name :
             {"ar4ja:512", "ar4ja:512,lifting=peg", "dp04-link:3200", "gp47-2:800"}) {
            const owned_code code = open_code(name);
            const jscc_matrix *matrix = &jscc_ldpc(code.get())->matrix;
            std::set<std::pair<size_t, size_t>> pairs;
            for (size_t check = 0; check < matrix->rows * matrix->circulant; check++) {
                const size_t row = check / matrix->circulant;
                const jscc_edge *links = jscc_matrix_row(matrix, row);
                for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++)
                    for (size_t j = 0; j < i; j++)
                        CPPUNIT_ASSERT_MESSAGE(
                            name, pairs
                                      .emplace(jscc_matrix_position(matrix, links[i], check),
                                               jscc_matrix_position(matrix, links[j], check))
                                      .second);
            }
        }
    }

    void threads_open_the_same_code()
    {
        std::vector<std::string> fingerprints(6);
        std::vector<std::thread> threads;
        threads.reserve(fingerprints.size());
        for (std::string &own : fingerprints)
            threads.emplace_back([&own] { own = open_code("ar3a:200,lifting=peg")->fingerprint; });
        for (std::thread &thread : threads)
            thread.join();
        CPPUNIT_ASSERT(fingerprints == std::vector(fingerprints.size(), fingerprints[0]));
    }

    void a_byte_that_is_no_bit_is_named()
    {
        const owned_code code = open_code("ar4ja:64");
        const owned_encoder encoder(checked(jscc_encoder_create, code.get()));
        bit_vector source(64, 0);
        bit_vector channel(code->n);
        source[63] = '1';
        jscc_error error;
        CPPUNIT_ASSERT(!jscc_encoder_run(encoder.get(), source.data(), channel.data(), &error));
        CPPUNIT_ASSERT_EQUAL(size_t{0},
                             std::string(error.message).find("byte 63 of the frame is 49"));
        source[63] = 1;
        CPPUNIT_ASSERT(channel == encode(code.get(), source));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(encoder_test);
