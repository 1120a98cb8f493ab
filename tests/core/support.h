/* What the core's tests share. */
#ifndef JSCC_TESTS_SUPPORT_H
#define JSCC_TESTS_SUPPORT_H

#include "blocks/core.h"

extern "C" {
#include "base/arena.h"
}

#include <cppunit/extensions/HelperMacros.h>

#include <cmath>
#include <random>
#include <vector>

/* The suites are compiled as one file, where two of them may register on lines of one number. */
#undef CPPUNIT_MAKE_UNIQUE_NAME
#define CPPUNIT_MAKE_UNIQUE_NAME(prefix) CPPUNIT_JOIN(prefix, __COUNTER__)

using namespace gr::jscc;
using bit_vector = std::vector<uint8_t>;
using llr_vector = std::vector<float>;

struct owned_arena : jscc_arena {
    owned_arena() : jscc_arena{} {}
    owned_arena(const owned_arena &) = delete;
    ~owned_arena() { jscc_arena_free(this); }
};

/* How often the core has called the allocator. */
size_t allocations();

/* Lifting is slow under the sanitizers, so the build that has them takes every fifth code. */
inline std::vector<std::string> ldpc_codes()
{
    const std::vector<std::string> all = catalogue_names("ldpc");
    std::vector<std::string> names;
    for (size_t i = 0; i < all.size(); i += JSCC_SANITIZED ? 5 : 1)
        names.push_back(all[i]);
    return names;
}

/* Bits and noise come from the standard library, so they share no fault with the core's. */
inline bit_vector random_bits(size_t count, double p, std::mt19937 &random)
{
    bit_vector bits(count);
    for (uint8_t &bit : bits)
        bit = std::bernoulli_distribution(p)(random);
    return bits;
}

inline llr_vector noisy_llrs(const bit_vector &bits, double symbol_snr_db, std::mt19937 &random)
{
    const double variance = 0.5 * std::pow(10, -symbol_snr_db / 10);
    std::normal_distribution<double> noise(0, std::sqrt(variance));
    llr_vector llrs;
    for (const uint8_t bit : bits)
        llrs.push_back(static_cast<float>(2 * (2 * bit - 1 + noise(random)) / variance));
    return llrs;
}

inline bit_vector encode(const jscc_code *code, const bit_vector &source)
{
    const owned_encoder encoder(checked(jscc_encoder_create, code));
    bit_vector channel(jscc_code_n(code));
    checked(jscc_encoder_run, encoder.get(), source.data(), channel.data());
    return channel;
}

#endif
