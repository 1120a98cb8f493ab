/* The tags that carry the errors before decoding to the error monitor. */
#ifndef JSCC_BLOCKS_RAW_ERRORS_H
#define JSCC_BLOCKS_RAW_ERRORS_H

#include <gnuradio/jscc/tags.h>
#include <gnuradio/tags.h>

#include <array>

namespace gr::jscc {

inline std::array<tag_t, 2> raw_error_tags(uint64_t offset, uint64_t bits, uint64_t errors)
{
    std::array<tag_t, 2> made;
    made[0].key = pmt::mp(tags::raw_bits);
    made[0].value = pmt::from_uint64(bits);
    made[1].key = pmt::mp(tags::raw_errors);
    made[1].value = pmt::from_uint64(errors);
    made[0].offset = made[1].offset = offset;
    return made;
}

} // namespace gr::jscc

#endif
