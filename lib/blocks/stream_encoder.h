/* A core encoder for a stream, which cannot stop for bad input. */
#ifndef JSCC_BLOCKS_STREAM_ENCODER_H
#define JSCC_BLOCKS_STREAM_ENCODER_H

#include "core.h"

#include <gnuradio/jscc/shared_code.h>
#include <gnuradio/jscc/tags.h>
#include <gnuradio/logger.h>

#include <utility>

namespace gr::jscc {

class stream_encoder {
public:
    explicit stream_encoder(shared_code code)
        : d_code(std::move(code)), d_encoder(checked(jscc_encoder_create, d_code.get()))
    {
    }

    /* Returns the key of the tag for a faulty frame, or null. Logs the first fault of each kind. */
    const char *run(const uint8_t *source, uint8_t *channel, gr::logger &log)
    {
        jscc_error error;
        if (jscc_encoder_run(d_encoder.get(), source, channel, &error))
            return nullptr;
        if (error.status == JSCC_DOES_NOT_FIT && !std::exchange(d_warned, true))
            log.warn("{}; later such frames are not logged", error.message);
        if (error.status == JSCC_BAD_INPUT && !std::exchange(d_complained, true))
            log.error("{}; sending each byte's lowest bit", error.message);
        return error.status == JSCC_DOES_NOT_FIT ? tags::unfit : tags::bad_input;
    }

private:
    const shared_code d_code;
    const owned_encoder d_encoder;
    bool d_warned = false;
    bool d_complained = false;
};

} // namespace gr::jscc

#endif
