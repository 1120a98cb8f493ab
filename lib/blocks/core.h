/* The C core for C++: ownership, and errors as exceptions. */
#ifndef JSCC_BLOCKS_CORE_H
#define JSCC_BLOCKS_CORE_H

#include <jscc/jscc.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace gr::jscc {

/* Calls a core function whose last argument is the error, and throws if it fails. */
template <class Function, class... Arguments>
auto checked(Function function, Arguments... arguments)
{
    jscc_error error{};
    auto result = function(arguments..., &error);
    if (result)
        return result;
    if (error.status == JSCC_BAD_INPUT)
        throw std::invalid_argument(error.message);
    throw std::runtime_error(error.message);
}

template <auto destroy>
struct destroyer {
    template <class Object>
    void operator()(Object *object) const
    {
        destroy(object);
    }
};

using owned_code = std::unique_ptr<jscc_code, destroyer<jscc_code_destroy>>;
using owned_encoder = std::unique_ptr<jscc_encoder, destroyer<jscc_encoder_destroy>>;
using owned_decoder = std::unique_ptr<jscc_decoder, destroyer<jscc_decoder_destroy>>;
using owned_frame_codec = std::unique_ptr<jscc_frame_codec, destroyer<jscc_frame_codec_destroy>>;
using owned_framer = std::unique_ptr<jscc_packer, destroyer<jscc_packer_destroy>>;
using owned_deframer = std::unique_ptr<jscc_unpacker, destroyer<jscc_unpacker_destroy>>;
using owned_source = std::unique_ptr<jscc_source, destroyer<jscc_source_destroy>>;
using owned_channel = std::unique_ptr<jscc_channel, destroyer<jscc_channel_destroy>>;
using owned_packet_sender =
    std::unique_ptr<jscc_packet_sender, destroyer<jscc_packet_sender_destroy>>;
using owned_packet_receiver =
    std::unique_ptr<jscc_packet_receiver, destroyer<jscc_packet_receiver_destroy>>;
using owned_packet_log = std::unique_ptr<jscc_packet_log, destroyer<jscc_packet_log_destroy>>;
using owned_source_model = std::unique_ptr<jscc_source_model, destroyer<jscc_source_model_destroy>>;
using owned_output = std::unique_ptr<jscc_output, destroyer<jscc_output_discard>>;

inline owned_output open_output(const std::string &path)
{
    return owned_output(checked(jscc_output_open, path.c_str()));
}

inline owned_code open_code(const std::string &name)
{
    return owned_code(checked(jscc_code_open, name.c_str()));
}

inline std::vector<std::string> catalogue_names(const std::optional<std::string> &family)
{
    std::vector<std::string> names;
    jscc_catalogue_entry entry;
    for (size_t i = 0; jscc_catalogue_get(i, &entry); i++)
        if (!family || *family == entry.family)
            names.emplace_back(entry.name);
    if (family && names.empty())
        throw std::invalid_argument("no code is of the family \"" + *family + "\"");
    return names;
}

/* The settings point into `algorithm`. */
inline jscc_decoder_settings decoder_settings(double p, int max_iterations,
                                              const std::string &algorithm)
{
    jscc_decoder_settings settings = jscc_decoder_defaults();
    settings.p = p;
    settings.max_iterations = max_iterations;
    settings.algorithm = algorithm.c_str();
    return settings;
}

inline jscc_receiver_settings receiver_settings(double p, double samples_per_symbol,
                                                const jscc_decoder_settings &decoder)
{
    jscc_receiver_settings settings = jscc_receiver_defaults();
    settings.p = p;
    settings.samples_per_symbol = samples_per_symbol;
    settings.decoder = decoder;
    return settings;
}

inline jscc_packet_receiver_settings packet_receiver_settings(double samples_per_symbol,
                                                              double symbol_rate, double start_time,
                                                              jscc_uncertainty uncertainty = {})
{
    jscc_packet_receiver_settings settings = jscc_packet_receiver_defaults();
    settings.samples_per_symbol = samples_per_symbol;
    settings.symbol_rate = symbol_rate;
    settings.start_time = start_time;
    settings.uncertainty = uncertainty;
    return settings;
}

inline jscc_packet_mode packet_mode(const std::string &name)
{
    jscc_packet_mode mode = JSCC_PACKET_ROBUST;
    checked(jscc_packet_mode_parse, name.c_str(), &mode);
    return mode;
}

inline jscc_packer_settings framer_settings(double p)
{
    jscc_packer_settings settings = jscc_packer_defaults();
    settings.p = p;
    return settings;
}

inline owned_decoder create_decoder(const jscc_code *code, const jscc_decoder_settings &settings)
{
    return owned_decoder(checked(jscc_decoder_create, code, &settings));
}

inline owned_channel create_channel(const std::string &model, jscc_sample_type type, uint64_t seed)
{
    const jscc_channel_settings settings = {model.c_str(), type, seed};
    return owned_channel(checked(jscc_channel_create, &settings));
}

inline double noise_variance(double snr_db, double rate)
{
    double variance = 0;
    checked(jscc_noise_variance, snr_db, rate, &variance);
    return variance;
}

inline jscc_sample_type sample_type(bool complex)
{
    return complex ? JSCC_COMPLEX : JSCC_REAL;
}

/* GNU Radio's default of 8192 samples would have threads switch every few microseconds. */
inline constexpr long sample_buffer_items = 1 << 16;

inline int sample_bytes(bool complex)
{
    return sample_type(complex) * static_cast<int>(sizeof(float));
}

} // namespace gr::jscc

#endif
