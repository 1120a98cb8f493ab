/* Coder objects for gr-fec's stream, tagged and async blocks. */
#include <gnuradio/jscc/fec_coders.h>

#include "locked_decoder.h"
#include "stream_encoder.h"

#include <cmath>
#include <utility>

namespace gr::jscc {

/* The type of generic_work()'s input, which is const from GNU Radio 3.10.11 on. */
template <class Input>
Input input_of(void (fec::generic_encoder::*)(Input, void *));
using fec_input = decltype(input_of(&fec::generic_encoder::generic_work));

/* Counts the frames in the packet that gr-fec has announced.
 *
 * It accepts any size. gr-fec's tagged blocks announce their MTU when they are made, so no size may
 * throw. Most of its blocks ignore a refusal, and the unpacked async decoder overruns its buffer
 * after one. Their buffers hold the packet's size times the rate, so a partial frame cannot be
 * padded.
 */
class fec_packet {
public:
    explicit fec_packet(shared_code own) : code(std::move(own)) {}

    bool resize(size_t source_bits)
    {
        frames = source_bits / k;
        d_rest = source_bits % k;
        return true;
    }

    void report_partial_frame(gr::logger &log) const
    {
        if (d_rest > 0)
            log.error("partial last frame left out: it has {} of {} source bits", d_rest, k);
    }

    int source_bits() const { return static_cast<int>(frames * k); }
    int channel_bits() const { return static_cast<int>(frames * n); }

    const shared_code code;
    const size_t k = jscc_code_k(code.get());
    const size_t n = jscc_code_n(code.get());
    size_t frames = 1;

private:
    size_t d_rest = 0;
};

/* gr-fec multiplies sizes by a rate and truncates, so the quotient must not be rounded down. */
static double quotient_from_above(size_t top, size_t bottom)
{
    const auto divisor = static_cast<double>(bottom);
    const double quotient = static_cast<double>(top) / divisor;
    const bool below = std::fma(quotient, divisor, -static_cast<double>(top)) < 0;
    return below ? std::nextafter(quotient, INFINITY) : quotient;
}

class fec_encoder_impl final : public fec_encoder {
public:
    explicit fec_encoder_impl(const shared_code &code)
        : fec_encoder("jscc_fec_encoder"), d_packet(code), d_encoder(code)
    {
    }

    double rate() override { return quotient_from_above(d_packet.n, d_packet.k); }
    int get_input_size() override { return d_packet.source_bits(); }
    int get_output_size() override { return d_packet.channel_bits(); }
    bool set_frame_size(unsigned int bits) override { return d_packet.resize(bits); }

    void generic_work(fec_input in, void *out) override
    {
        d_packet.report_partial_frame(*d_logger);
        for (size_t i = 0; i < d_packet.frames; i++)
            d_encoder.run(static_cast<const uint8_t *>(in) + i * d_packet.k,
                          static_cast<uint8_t *>(out) + i * d_packet.n, *d_logger);
    }

private:
    fec_packet d_packet;
    stream_encoder d_encoder;
};

class fec_decoder_impl final : public fec_decoder, public locked_decoder {
public:
    fec_decoder_impl(const shared_code &code, const jscc_decoder_settings &settings)
        : fec_decoder("jscc_fec_decoder"), d_packet(code),
          d_decoder(create_decoder(d_packet.code.get(), settings))
    {
    }

    double rate() override { return quotient_from_above(d_packet.k, d_packet.n); }
    int get_input_size() override { return d_packet.channel_bits(); }
    int get_output_size() override { return d_packet.source_bits(); }
    bool set_frame_size(unsigned int bits) override { return d_packet.resize(bits); }
    float get_iterations() override { return static_cast<float>(d_iterations); }
    void set_p(double p) override { change_p(p); }

    void generic_work(fec_input in, void *out) override
    {
        d_packet.report_partial_frame(*d_logger);
        for (size_t i = 0; i < d_packet.frames; i++) {
            const auto lock = lock_for_frame();
            const jscc_decode_result result =
                jscc_decoder_run(d_decoder.get(), static_cast<const float *>(in) + i * d_packet.n,
                                 nullptr, static_cast<uint8_t *>(out) + i * d_packet.k);
            d_iterations = result.iterations;
        }
    }

private:
    jscc_decoder *core_decoder() const override { return d_decoder.get(); }

    fec_packet d_packet;
    const owned_decoder d_decoder;
    std::atomic<int> d_iterations{0};
};

fec_encoder::sptr fec_encoder::make(const shared_code &code)
{
    return std::make_shared<fec_encoder_impl>(code);
}

fec_decoder::sptr fec_decoder::make(const shared_code &code, const jscc_decoder_settings &settings)
{
    return std::make_shared<fec_decoder_impl>(code, settings);
}

fec_decoder::sptr fec_decoder::make(const shared_code &code, double p, int max_iterations,
                                    const std::string &algorithm)
{
    return make(code, decoder_settings(p, max_iterations, algorithm));
}

} // namespace gr::jscc
