/* The block that decodes the test pattern. */
#include <gnuradio/jscc/pattern_decoder.h>

#include "frame_decoder.h"
#include "raw_errors.h"

namespace gr::jscc {

class pattern_decoder_impl final : public frame_decoder<pattern_decoder> {
public:
    pattern_decoder_impl(const shared_code &code, const jscc_decoder_settings &settings)
        : block("jscc_pattern_decoder", io_signature::make(1, 1, sizeof(float)),
                io_signature::make(1, 1, 1)),
          frame_decoder(code, settings, 1, JSCC_MODE_WORD_BITS),
          d_encoder(checked(jscc_encoder_create, code.get())), d_codeword(jscc_code_n(code.get()))
    {
        set_tag_propagation_policy(TPP_DONT);
    }

private:
    size_t work_frames(const void *input, size_t first, size_t frames, gr_vector_void_star &output,
                       size_t to) override
    {
        size_t kept = 0;
        for (size_t from = first; from < first + frames * d_in; from += d_in) {
            const float *llrs = static_cast<const float *>(input) + from;
            /* A frame whose signalling field has faded is taken to be of the same kind as the last.
             */
            const bool is_clear = jscc_mode_word_is_clear(llrs);
            if (is_clear)
                d_is_pattern = jscc_frame_kind_of(llrs) == JSCC_FRAME_PATTERN;
            if (!d_is_pattern)
                continue;
            const size_t place = to + kept++ * d_out;
            const uint64_t offset = nitems_written(0) + place;
            decode(llrs + JSCC_MODE_WORD_BITS, nullptr, 1, output, place);
            if (latest_checks_hold())
                tag_raw_errors(static_cast<uint8_t *>(output[0]) + place, llrs, offset);
            if (jscc_pattern_word_number(llrs).modulus == JSCC_PATTERN_NUMBERS)
                add_item_tag(0, offset, d_number_modulo_64_key,
                             pmt::from_long(jscc_pattern_word_read(llrs)));
            get_tags_in_window(d_tags, 0, from, from + d_in);
            for (const tag_t &tag : d_tags)
                add_item_tag(0, offset, tag.key, tag.value);
        }
        return kept;
    }

    /* This block does not know what was sent, so it encodes the decoded bits again. */
    void tag_raw_errors(const uint8_t *bits, const float *llrs, uint64_t offset)
    {
        jscc_encoder_run(d_encoder.get(), bits, d_codeword.data(), nullptr);
        const size_t errors =
            jscc_count_raw_errors(d_codeword.data(), llrs + JSCC_MODE_WORD_BITS, d_codeword.size());
        for (const tag_t &tag : raw_error_tags(offset, d_codeword.size(), errors))
            add_item_tag(0, tag);
    }

    const owned_encoder d_encoder;
    std::vector<uint8_t> d_codeword;
    const pmt::pmt_t d_number_modulo_64_key = pmt::mp(tags::remainder);
    bool d_is_pattern = false;
    std::vector<tag_t> d_tags;
};

pattern_decoder::sptr pattern_decoder::make(const shared_code &code,
                                            const jscc_decoder_settings &settings)
{
    return gnuradio::make_block_sptr<pattern_decoder_impl>(code.fixed(), settings);
}

pattern_decoder::sptr pattern_decoder::make(const shared_code &code, double p, int max_iterations,
                                            const std::string &algorithm)
{
    return make(code, decoder_settings(p, max_iterations, algorithm));
}

} // namespace gr::jscc
