/* The block that decodes the test pattern. */
#include <gnuradio/jscc/pattern_decoder.h>

#include "frame_decoder.h"

namespace gr::jscc {

class pattern_decoder_impl final : public frame_decoder<pattern_decoder> {
public:
    pattern_decoder_impl(const shared_code &code, const jscc_decoder_settings &settings)
        : block("jscc_pattern_decoder", io_signature::make(1, 1, sizeof(float)),
                io_signature::make(1, 1, 1)),
          frame_decoder(code, settings, JSCC_MODE_WORD_BITS)
    {
        set_tag_propagation_policy(TPP_DONT);
    }

private:
    bool takes(const void *input, size_t from) const override
    {
        return jscc_frame_kind_of(static_cast<const float *>(input) + from) == JSCC_FRAME_PATTERN;
    }

    void work_frame(const void *input, size_t from, gr_vector_void_star &output, size_t to) override
    {
        frame_decoder::work_frame(input, from, output, to);
        const uint64_t offset = nitems_written(0) + to;
        const unsigned remainder = jscc_pattern_word_read(static_cast<const float *>(input) + from);
        add_item_tag(0, offset, d_remainder_key, pmt::from_long(remainder));
        get_tags_in_window(d_tags, 0, from, from + 1);
        for (const tag_t &tag : d_tags)
            add_item_tag(0, offset, tag.key, tag.value);
    }

    const pmt::pmt_t d_remainder_key = pmt::mp(tags::remainder);
    std::vector<tag_t> d_tags;
};

pattern_decoder::sptr pattern_decoder::make(const shared_code &code, double p, int max_iterations,
                                            const std::string &algorithm)
{
    return gnuradio::make_block_sptr<pattern_decoder_impl>(
        code, decoder_settings(p, max_iterations, algorithm));
}

} // namespace gr::jscc
