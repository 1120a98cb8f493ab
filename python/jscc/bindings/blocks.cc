/* The blocks and coder objects, for Python. */
#include "bindings.h"
#include "docstrings.h"

#include "blocks/frame_counts.h"
#include "blocks/pdu.h"

#include <gnuradio/jscc/burst_demodulator.h>
#include <gnuradio/jscc/burst_modulator.h>
#include <gnuradio/jscc/channel.h>
#include <gnuradio/jscc/decoder.h>
#include <gnuradio/jscc/demodulator.h>
#include <gnuradio/jscc/doppler_correction.h>
#include <gnuradio/jscc/encoder.h>
#include <gnuradio/jscc/error_monitor.h>
#include <gnuradio/jscc/fec_coders.h>
#include <gnuradio/jscc/file_to_pdu.h>
#include <gnuradio/jscc/modulator.h>
#include <gnuradio/jscc/packet_receiver.h>
#include <gnuradio/jscc/packet_transmitter.h>
#include <gnuradio/jscc/pattern_decoder.h>
#include <gnuradio/jscc/pattern_encoder.h>
#include <gnuradio/jscc/pdu_decoder.h>
#include <gnuradio/jscc/pdu_encoder.h>
#include <gnuradio/jscc/pdu_to_file.h>
#include <gnuradio/jscc/receiver.h>
#include <gnuradio/jscc/source.h>
#include <gnuradio/jscc/transmitter.h>

#include <cmath>

namespace gr::jscc {

using namespace py::literals;

template <class Block, class Class>
static Class &bind_decoding(Class &&bound)
{
    return bound
        .def(
            "set_max_iterations",
            [](Block &self, whole<int> limit) { self.set_max_iterations(limit); },
            "max_iterations"_a,
            "Changes the iteration limit from the next frame on; 0 is the algorithm's own.")
        .def(
            "max_iterations", [](const Block &self) { return self.max_iterations(); },
            "Returns the iteration limit in force.")
        .def(
            "algorithm", [](const Block &self) { return self.algorithm(); },
            "Returns the name of the decoding algorithm.")
        .def(
            "kernel", [](const Block &self) { return self.kernel(); },
            "Returns the name of the instruction set in use.");
}

template <class Block, class Base>
static void bind_encoder(py::module_ &module, const char *name, const char *help)
{
    bind<Block, Base>(module, name, help)
        .def(py::init([](const py::object &code) { return Block::make(code_from(code)); }),
             "code"_a);
}

template <class Block, class Base>
static auto bind_decoder(py::module_ &module, const char *name, const char *help)
{
    auto bound = bind<Block, Base>(module, name, help);
    return bind_decoding<Block>(bound).def(
        "set_p", [](Block &self, const py::object &p) { self.set_p(p_from(p)); }, "p"_a,
        "Changes the probability of a one from the next frame on.");
}

template <class Block, class Base>
static void bind_unthreaded_decoder(py::module_ &module, const char *name, const char *help)
{
    const auto make = [](const py::object &code, const py::object &p, whole<int> max_iterations,
                         const std::string &algorithm, const given_settings &given) {
        return Block::make(code_from(code),
                           settings_from(max_iterations, algorithm, given).with_p(p_from(p)));
    };
    bind_decoder<Block, Base>(module, name, help)
        .def(py::init(make), "code"_a, "p"_a, "max_iterations"_a = 0, "algorithm"_a = "auto",
             "settings"_a = py::none());
}

using optional_number = std::optional<double>;

static jscc_packer_settings packing_from(const py::object &p, optional_number snr_db,
                                         optional_number repair, std::optional<int64_t> sender_id)
{
    /* The core takes NaN and -1 for "not given", which None says here. */
    if (std::isnan(snr_db.value_or(0) + repair.value_or(0)))
        throw std::invalid_argument("the SNR and the share of repair frames must be numbers");
    if (sender_id && (*sender_id < 0 || *sender_id > JSCC_MAX_SENDER))
        throw std::invalid_argument("the sender ID " + std::to_string(*sender_id) +
                                    " is out of the range 0 to " + std::to_string(JSCC_MAX_SENDER));
    return {packing_p_from(p), snr_db.value_or(NAN), repair.value_or(NAN),
            static_cast<int32_t>(sender_id.value_or(JSCC_RANDOM_SENDER))};
}

/* None takes the default, as it does when the block is made. */
template <class Block>
static void set_sending_snr(Block &self, optional_number snr_db)
{
    self.set_snr_db(snr_db.value_or(JSCC_DEFAULT_SNR_DB));
}

/* The function gets the metadata, whether the message is whole, and a view that lasts until it
 * returns. The caller keeps the function alive. */
static void set_message_handler(receiver &block, py::handle function)
{
    block.set_handler([function](const pmt::pmt_t &metadata, const jscc_message &message) {
        const py::gil_scoped_acquire locked;
        const void *bytes = message.bytes ? static_cast<const void *>(message.bytes) : "";
        try {
            function(metadata, message.whole,
                     py::memoryview::from_memory(bytes, static_cast<py::ssize_t>(message.length)));
        } catch (py::error_already_set &error) {
            error.discard_as_unraisable("a message handler");
        }
    });
}

/* pmt's own conversions make a Python object of every byte. */
static void bind_pdu_helpers(py::module_ &module)
{
    module.def("make_pdu", [](const py::buffer &data) {
        const py::buffer_info bytes = data.request();
        return make_pdu(pmt::make_dict(), static_cast<const uint8_t *>(bytes.ptr), bytes.size);
    });
    module.def("read_pdu", [](const py::object &file, size_t length) {
        const pmt::pmt_t payload = pmt::make_u8vector(length, 0);
        if (length > 0) {
            uint8_t *bytes = pmt::u8vector_writable_elements(payload, length);
            const auto view =
                py::memoryview::from_memory(bytes, static_cast<py::ssize_t>(length), false);
            if (file.attr("readinto")(view).cast<size_t>() != length)
                throw std::invalid_argument("it became shorter while it was read");
        }
        return pmt::cons(pmt::make_dict(), payload);
    });
    module.def("set_message_handler", set_message_handler);
    module.def("pdu_bytes", [](const pmt::pmt_t &pdu) {
        size_t length = 0;
        const uint8_t *bytes = pdu_bytes(pdu, length);
        return py::bytes(reinterpret_cast<const char *>(bytes), length);
    });
}

static void bind_pdu_blocks(py::module_ &module)
{
    const auto make_encoder = [](const py::object &code, const py::object &p,
                                 const std::string &tag, whole<uint64_t> passes,
                                 optional_number snr_db, optional_number repair,
                                 std::optional<int64_t> sender_id) {
        return pdu_encoder::make(code_from(code), packing_from(p, snr_db, repair, sender_id), tag,
                                 passes);
    };
    bind<pdu_encoder, sync_block>(module, "pdu_encoder", doc::pdu_encoder)
        .def(py::init(make_encoder), "code"_a, "p"_a = py::none(), "length_tag"_a = "packet_len",
             "passes"_a = 1, "snr_db"_a = py::none(), "repair"_a = py::none(),
             "sender_id"_a = py::none())
        .def("set_snr_db", set_sending_snr<pdu_encoder>, "snr_db"_a,
             "Changes the SNR in dB while the block runs.")
        .def(
            "summary", [](const pdu_encoder &self) { return as_dict(self.summary()); },
            "Returns a dict of counts and estimates so far.")
        .def("frame_bits", &pdu_encoder::frame_bits,
             "Returns the number of bits in a packed frame.")
        .def("pass_frames", &pdu_encoder::pass_frames,
             "Returns the number of frames in one pass of the latest message.");

    const auto make_decoder = [](const py::object &code, const py::object &p,
                                 whole<int> max_iterations, const std::string &algorithm,
                                 whole<int> threads, const given_settings &given) {
        auto made =
            pdu_decoder::make(code_from(code), packing_p_from(p),
                              settings_from(max_iterations, algorithm, given).with_p(JSCC_P_AUTO));
        made->set_threads(threads);
        return made;
    };
    bind_decoding<pdu_decoder>(bind<pdu_decoder, block>(module, "pdu_decoder", doc::pdu_decoder))
        .def(py::init(make_decoder), "code"_a, "p"_a = py::none(), "max_iterations"_a = 0,
             "algorithm"_a = "auto", "threads"_a = 1, "settings"_a = py::none())
        .def("frames", &pdu_decoder::frames, "Returns the number of frames so far.")
        .def("failed_frames", &pdu_decoder::failed_frames,
             "Returns the number of frames that did not decode.")
        .def(
            "summary", [](const pdu_decoder &self) { return as_dict(self.summary()); },
            "Returns a dict of counts and estimates so far.")
        .def(
            "last_frame", [](const pdu_decoder &self) { return as_dict(self.last_frame()); },
            "Returns the latest frame's report as a dict.")
        .def("flush", &pdu_decoder::flush, py::call_guard<gil_release>(),
             "Reports the incomplete messages, as the end of the stream would.")
        .def("busy_seconds", &pdu_decoder::busy_seconds,
             "Returns the time spent decoding and unpacking.");
}

template <class Pointer>
static Pointer tuned(Pointer block, double offset)
{
    block->set_offset(offset);
    return block;
}

static void bind_burst_blocks(py::module_ &module)
{
    const auto make_modulator = [](const py::object &code, double sps, double peak,
                                   const std::string &length_tag) {
        return burst_modulator::make(code_from(code), sps, peak, length_tag);
    };
    bind<burst_modulator, block>(module, "burst_modulator", doc::burst_modulator)
        .def(py::init(make_modulator), "code"_a, "sps"_a = 2, "peak"_a = 0.7, "length_tag"_a = "")
        .def("burst_samples", &burst_modulator::burst_samples,
             "Returns the number of samples in a burst.")
        .def("power", &burst_modulator::power,
             "Returns the mean power of a burst's samples, without its silence.");

    const auto make_demodulator = [](const py::object &code, double sps, double offset,
                                     double search, double clock_ppm) {
        return tuned(burst_demodulator::make(code_from(code), sps, {search, clock_ppm}), offset);
    };
    bind<burst_demodulator, block>(module, "burst_demodulator", doc::burst_demodulator)
        .def(py::init(make_demodulator), "code"_a, "sps"_a = 2, "offset"_a = 0, "search"_a = 0,
             "clock_ppm"_a = 0)
        .def("narrow", &burst_demodulator::narrow, "search"_a, doc::narrow)
        .def("set_offset", &burst_demodulator::set_offset, "offset"_a,
             py::call_guard<gil_release>(),
             "Tunes to a signal this many symbol rates above the samples' centre.")
        .def(
            "summary", [](const burst_demodulator &self) { return as_dict(self.summary()); },
            "Returns a dict of counts and estimates so far.");
}

static void bind_link_blocks(py::module_ &module)
{
    const auto make_transmitter = [](const py::object &code, const py::object &p, double sps,
                                     double peak, whole<uint64_t> passes, optional_number snr_db,
                                     optional_number repair, std::optional<int64_t> sender_id,
                                     const std::string &length_tag) {
        return transmitter::make(code_from(code), packing_from(p, snr_db, repair, sender_id), sps,
                                 peak, passes, length_tag);
    };
    bind<transmitter, hier_block2>(module, "transmitter", doc::transmitter)
        .def(py::init(make_transmitter), "code"_a, "p"_a = py::none(), "sps"_a = 2, "peak"_a = 0.7,
             "passes"_a = 1, "snr_db"_a = py::none(), "repair"_a = py::none(),
             "sender_id"_a = py::none(), "length_tag"_a = "")
        .def("set_snr_db", set_sending_snr<transmitter>, "snr_db"_a,
             "Changes the SNR in dB while the block runs.")
        .def("encoder", &transmitter::encoder, "Returns the pdu_encoder inside.");

    const auto make_receiver = [](const py::object &code, const py::object &p, double sps,
                                  whole<int> max_iterations, const std::string &algorithm,
                                  double offset, whole<int> threads, const given_settings &given,
                                  double search, double clock_ppm) {
        const python_settings own = settings_from(max_iterations, algorithm, given);
        jscc_receiver_settings settings =
            receiver_settings(packing_p_from(p), sps, own.with_p(JSCC_P_AUTO));
        settings.uncertainty = {search, clock_ppm};
        const auto made = receiver::make(code_from(code), settings);
        made->set_threads(threads);
        return tuned(made, offset);
    };
    bind_decoding<receiver>(bind<receiver, hier_block2>(module, "receiver", doc::receiver))
        .def(
            "summary", [](const receiver &self) { return as_dict(self.summary()); },
            "Returns a dict of counts and estimates so far.")
        .def("flush", &receiver::flush, py::call_guard<gil_release>(),
             "Reports the incomplete messages, as the end of the stream would.")
        .def(py::init(make_receiver), "code"_a, "p"_a = py::none(), "sps"_a = 2,
             "max_iterations"_a = 0, "algorithm"_a = "auto", "offset"_a = 0, "threads"_a = 1,
             "settings"_a = py::none(), "search"_a = 0, "clock_ppm"_a = 0)
        .def("narrow", &receiver::narrow, "search"_a, doc::narrow)
        .def("set_offset", &receiver::set_offset, "offset"_a, py::call_guard<gil_release>(),
             "Tunes to a signal this many symbol rates above the samples' centre.");
}

static void bind_packet_blocks(py::module_ &module)
{
    bind<packet_transmitter, sync_block>(module, "packet_transmitter", doc::packet_transmitter)
        .def(py::init(&packet_transmitter::make), "mode"_a = "robust", "sps"_a = 2, "peak"_a = 0.7,
             "length_tag"_a = "packet_len", "fills_gaps"_a = false)
        .def("set_mode", &packet_transmitter::set_mode, "mode"_a,
             "Changes the mode, from the next packet on.")
        .def("power", &packet_transmitter::power,
             "Returns the mean power of a burst's samples, without its silence.")
        .def(
            "summary", [](const packet_transmitter &self) { return as_dict(self.summary()); },
            "Returns a dict of counts so far.");

    const auto make_receiver = [](double sps, double symbol_rate, bool learning,
                                  const py::object &model_file, double offset,
                                  optional_number start_time, double search, double clock_ppm,
                                  optional_number doppler_rate) {
        jscc_packet_receiver_settings settings = packet_receiver_settings(
            sps, symbol_rate, start_time.value_or(NAN), {search, clock_ppm});
        settings.doppler_rate = doppler_rate.value_or(settings.doppler_rate);
        return tuned(packet_receiver::make(settings, learning,
                                           model_file.is_none() ? "" : path_from(model_file)),
                     offset);
    };
    const auto learn = [](packet_receiver &self, const py::object &path) {
        return as_dict(self.learn(path_from(path)));
    };
    bind<packet_receiver, block>(module, "packet_receiver", doc::packet_receiver)
        .def(py::init(make_receiver), "sps"_a = 2, "symbol_rate"_a = 9600, "learning"_a = true,
             "model_file"_a = py::none(), "offset"_a = 0, "start_time"_a = py::none(),
             "search"_a = 0, "clock_ppm"_a = 0, "doppler_rate"_a = py::none())
        .def("narrow", &packet_receiver::narrow, "search"_a, doc::narrow)
        .def("learn", learn, "path"_a,
             "Learns from a log of packets, and returns a dict of its counts.")
        .def("save_model", &packet_receiver::save_model, py::call_guard<gil_release>(),
             "Saves the model now, if it has a file and has changed.")
        .def("set_offset", &packet_receiver::set_offset, "offset"_a, py::call_guard<gil_release>(),
             "Tunes to a signal this many symbol rates above the samples' centre.")
        .def(
            "summary", [](const packet_receiver &self) { return as_dict(self.summary()); },
            "Returns a dict of counts and estimates so far.");
}

static void bind_doppler_correction(py::module_ &module)
{
    const auto make = [](double sample_rate, const py::object &path, optional_number start_time,
                         double centre) {
        return doppler_correction::make(sample_rate, path.is_none() ? "" : path_from(path),
                                        start_time.value_or(NAN), centre);
    };
    const auto extent = [](const doppler_correction &self) {
        const jscc_doppler_extent own = self.extent();
        return py::dict("first_time"_a = own.first_time, "last_time"_a = own.last_time,
                        "largest_shift"_a = own.largest_shift);
    };
    bind<doppler_correction, sync_block>(module, "doppler_correction", doc::doppler_correction)
        .def(py::init(make), "sample_rate"_a, "path"_a = py::none(), "start_time"_a = py::none(),
             "centre"_a = 0)
        .def("extent", extent, "Returns a dict of the times and the shifts that the file covers.");
    module.attr("relative_times") = JSCC_RELATIVE_TIMES;
    module.attr("max_search") = JSCC_MAX_SEARCH;
    module.attr("max_clock_ppm") = JSCC_MAX_CLOCK_PPM;
}

template <class Block>
static void bind_file_block(py::module_ &module, const char *name, const char *help)
{
    bind<Block, block>(module, name, help)
        .def(py::init([](const py::object &path) { return Block::make(path_from(path)); }),
             "path"_a);
}

static std::optional<double> snr_from(const py::object &snr_db)
{
    if (snr_db.is_none() || snr_db.equal(py::str("auto")))
        return std::nullopt;
    return py::float_(snr_db);
}

static void bind_simulation_blocks(py::module_ &module)
{
    bind<source, sync_block>(module, "source", doc::source)
        .def(py::init(
                 [](whole<size_t> frame_bits, double p, whole<uint64_t> seed,
                    whole<uint64_t> frames) { return source::make(frame_bits, p, seed, frames); }),
             "frame_bits"_a, "p"_a, "seed"_a = 1, "frames"_a = 0)
        .def("set_p", &source::set_p, "p"_a,
             "Changes the probability of a one from the next frame on.");

    bind<modulator, sync_block>(module, "modulator", doc::modulator)
        .def(py::init(&modulator::make), "complex"_a = false);

    const auto make_channel = [](double snr_db, double rate, const std::string &model,
                                 whole<uint64_t> seed, bool complex) {
        return channel::make(snr_db, rate, model, seed, complex);
    };
    bind<channel, sync_block>(module, "channel", doc::channel)
        .def(py::init(make_channel), "snr_db"_a, "rate"_a = 1.0, "model"_a = "awgn", "seed"_a = 1,
             "complex"_a = false)
        .def("set_snr_db", &channel::set_snr_db, "snr_db"_a,
             "Changes the SNR in dB while the block runs.");

    const auto make_demodulator = [](const py::object &snr_db, double rate, bool complex) {
        return demodulator::make(snr_from(snr_db), rate, complex);
    };
    const auto set_snr = [](demodulator &self, const py::object &snr_db) {
        self.set_snr_db(snr_from(snr_db));
    };
    bind<demodulator, sync_block>(module, "demodulator", doc::demodulator)
        .def(py::init(make_demodulator), "snr_db"_a, "rate"_a = 1.0, "complex"_a = false)
        .def("set_snr_db", set_snr, "snr_db"_a, "Changes the SNR in dB while the block runs.");

    const auto report = [](const error_monitor &self) { return as_dict(self.report()); };
    const auto make_monitor = [](whole<size_t> frame_bits, double p, whole<uint64_t> seed,
                                 double interval) {
        return error_monitor::make(frame_bits, p, seed, interval);
    };
    bind<error_monitor, block>(module, "error_monitor", doc::error_monitor)
        .def(py::init(make_monitor), "frame_bits"_a, "p"_a, "seed"_a = 1, "interval"_a = 0.25)
        .def("set_p", &error_monitor::set_p, "p"_a,
             "Changes the probability of a one from the next frame on.")
        .def("reset", &error_monitor::reset, "Sets the counts to zero.")
        .def("report", report, "Returns the counts and rates so far, as a dict.");
}

void bind_blocks(py::module_ &module)
{
    bind_encoder<encoder, block>(module, "encoder", doc::encoder);
    const auto make_threaded = [](const py::object &code, const py::object &p,
                                  whole<int> max_iterations, const std::string &algorithm,
                                  whole<int> threads, const given_settings &given) {
        return decoder::make(code_from(code),
                             settings_from(max_iterations, algorithm, given).with_p(p_from(p)),
                             threads);
    };
    bind_decoder<decoder, block>(module, "decoder", doc::decoder)
        .def(py::init(make_threaded), "code"_a, "p"_a, "max_iterations"_a = 0,
             "algorithm"_a = "auto", "threads"_a = 1, "settings"_a = py::none());
    bind_encoder<fec_encoder, fec::generic_encoder>(module, "fec_encoder", doc::fec_encoder);
    bind_unthreaded_decoder<fec_decoder, fec::generic_decoder>(module, "fec_decoder",
                                                               doc::fec_decoder);
    bind_encoder<pattern_encoder, block>(module, "pattern_encoder", doc::pattern_encoder);
    bind_unthreaded_decoder<pattern_decoder, block>(module, "pattern_decoder",
                                                    doc::pattern_decoder);
    module.def("select_mode", [](const py::object &code, double snr_db) {
        return as_dict(describe_mode(checked(jscc_mode_select, code_from(code).get(), snr_db)));
    });
    bind_pdu_helpers(module);
    bind_pdu_blocks(module);
    bind_burst_blocks(module);
    bind_link_blocks(module);
    bind_packet_blocks(module);
    bind_doppler_correction(module);
    bind_file_block<file_to_pdu>(module, "file_to_pdu", doc::file_to_pdu);
    bind_file_block<pdu_to_file>(module, "pdu_to_file", doc::pdu_to_file);
    bind_simulation_blocks(module);
}

} // namespace gr::jscc
