/* The AVX-512 kernel of the 8-bit decoder, run through SIMDe, against the plain one. */
#include "support.h"

extern "C" {
#include "ldpc/decoding/engine.h"

extern const jscc_int8_kernels jscc_int8_kernels_emulated_avx512;
}

class emulated_kernel_test : public CppUnit::TestFixture {
    CPPUNIT_TEST_SUITE(emulated_kernel_test);
    CPPUNIT_TEST(every_iteration_gives_the_same_beliefs);
    CPPUNIT_TEST_SUITE_END();

    /* Returns the word's beliefs after each iteration, and whether the checks held. */
    static llr_vector trace(const jscc_code *code, const jscc_int8_kernels &kernels,
                            const llr_vector &llrs, bool wide)
    {
        jscc_engine *engine = checked(jscc_int8_engine_of_kernels, jscc_ldpc(code), &kernels);
        engine->start(engine, llrs.data(), nullptr, -3.2F);
        if (wide)
            engine->widen(engine);
        engine->shift_priors(engine, -0.25F);
        llr_vector all;
        llr_vector beliefs(code->word_length);
        for (int iteration = 0; iteration < 14; iteration++) {
            engine->iterate(engine);
            engine->word_llrs(engine, beliefs.data());
            all.insert(all.end(), beliefs.begin(), beliefs.end());
            all.push_back(engine->checks_hold(engine) ? 1 : 0);
        }
        engine->destroy(engine);
        return all;
    }

    void every_iteration_gives_the_same_beliefs()
    {
        std::mt19937 random(1);
        CPPUNIT_ASSERT_EQUAL(size_t{64}, jscc_int8_kernels_emulated_avx512.vector_bytes);
        for (const char *name : {"ar4ja:64", "ar4ja:1000", "jc04:800", "jc04-double:3200"}) {
            const owned_code code = open_code(name);
            for (const double snr_db : {-7.0, 3.0}) {
                llr_vector llrs = noisy_llrs(encode(code.get(), random_bits(code->k, 0.02, random)),
                                             snr_db, random);
                for (const float odd : {NAN, INFINITY, -INFINITY, 3e38F, -0.0F, 0.1875F})
                    llrs[random() % llrs.size()] = odd;
                for (const bool wide : {false, true})
                    CPPUNIT_ASSERT_MESSAGE(
                        name, trace(code.get(), jscc_int8_kernels_generic, llrs, wide) ==
                                  trace(code.get(), jscc_int8_kernels_emulated_avx512, llrs, wide));
            }
        }
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(emulated_kernel_test);
