/* The stream decoder block. */
#include <gnuradio/jscc/decoder.h>

#include "frame_decoder.h"

namespace gr::jscc {

class decoder_impl final : public frame_decoder<decoder> {
public:
    decoder_impl(const shared_code &code, const jscc_decoder_settings &settings)
        : block("jscc_decoder", io_signature::make(1, 1, sizeof(float)),
                io_signature::makev(1, 2, {1, sizeof(float)})),
          frame_decoder(code, settings, 0)
    {
    }
};

decoder::sptr decoder::make(const shared_code &code, double p, int max_iterations,
                            const std::string &algorithm)
{
    return gnuradio::make_block_sptr<decoder_impl>(code,
                                                   decoder_settings(p, max_iterations, algorithm));
}

} // namespace gr::jscc
