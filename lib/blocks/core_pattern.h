/* The core's object for a test pattern, with the code that it points to. */
#ifndef JSCC_BLOCKS_CORE_PATTERN_H
#define JSCC_BLOCKS_CORE_PATTERN_H

#include "core.h"
#include "dictionary.h"
#include "frame_counts.h"

#include <gnuradio/jscc/pattern.h>

namespace gr::jscc {

class core_pattern {
public:
    core_pattern(const pattern &wanted, const jscc_decoder_settings *decoder)
        : given(wanted), settings(given.settings()),
          d_core(checked(jscc_pattern_create, &settings, decoder)),
          d_decoder(decoder ? *decoder : jscc_decoder_defaults()), d_algorithm(d_decoder.algorithm)
    {
    }

    jscc_pattern *get() const { return d_core.get(); }

    /* Returns all that it takes to simulate the same frames. */
    pmt::pmt_t describe() const
    {
        const jscc_pattern_info info = jscc_pattern_get_info(get());
        const auto unless_packets = [&](const char *(*text)(const jscc_code *)) {
            return info.code ? pmt::mp(text(info.code)) : pmt::PMT_NIL;
        };
        return dictionary({{"code", unless_packets(jscc_code_name)},
                           {"fingerprint", unless_packets(jscc_code_fingerprint)},
                           {"p", pmt::from_double(info.p)},
                           {"k", pmt::from_uint64(info.k)},
                           {"n", pmt::from_uint64(info.n * info.copies)},
                           {"mode", describe_mode(settings.mode)},
                           {"packet_mode", info.code ? pmt::PMT_NIL : pmt::mp(given.packet_mode)},
                           {"seed", pmt::from_uint64(settings.seed)},
                           {"sweep", given.sweep.empty() ? pmt::PMT_NIL : pmt::mp(given.sweep)},
                           {"frames", pmt::from_uint64(given.frames)},
                           {"decoder", pmt::mp(d_algorithm)},
                           {"max_iterations", pmt::from_long(d_decoder.max_iterations)}});
    }

    const pattern given;
    const jscc_pattern_settings settings;

private:
    const std::unique_ptr<jscc_pattern, destroyer<jscc_pattern_destroy>> d_core;
    const jscc_decoder_settings d_decoder;
    const std::string d_algorithm;
};

} // namespace gr::jscc

#endif
