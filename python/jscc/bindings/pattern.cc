/* The test pattern and its two blocks, for Python. */
#include "bindings.h"
#include "docstrings.h"

#include "blocks/core_pattern.h"
#include "blocks/error_report.h"

#include <gnuradio/jscc/pattern_receiver.h>
#include <gnuradio/jscc/pattern_transmitter.h>

namespace gr::jscc {

using namespace py::literals;

static pattern make_pattern(const py::object &code, const py::object &p,
                            std::optional<double> snr_db,
                            const std::optional<std::string> &packet_mode,
                            whole<size_t> packet_bytes, whole<uint64_t> seed,
                            const std::optional<std::string> &sweep, whole<uint64_t> frames)
{
    pattern made = {
        std::nullopt, packing_p_from(p),  snr_db, packet_mode.value_or(""), packet_bytes,
        seed,         sweep.value_or(""), frames};
    if (made.packet_mode.empty())
        made.code = code_from(code);
    made.settings();
    return made;
}

static std::vector<double> attenuations_of(const pattern &self)
{
    const jscc_sweep sweep = self.settings().sweep;
    std::vector<double> values;
    for (size_t step = 0; step < sweep.steps; step++)
        values.push_back(jscc_sweep_attenuation(&sweep, step));
    return values;
}

/* The decoder is told the pattern's p in place of any that is not JSCC_P_AUTO. */
static jscc_decoder_settings decoder_for_pattern(const python_settings &own,
                                                 bool estimate_p = false)
{
    return own.with_p(estimate_p ? JSCC_P_AUTO : 0.5);
}

/* It runs in short chunks, so that Ctrl-C is heard. */
static py::object simulate_pattern(const pattern &self, double snr_db, whole<uint64_t> frames,
                                   whole<uint64_t> errors, const given_settings &given,
                                   const py::object &goes_on)
{
    const python_settings own = given.value_or(python_settings{});
    const jscc_decoder_settings decoder = decoder_for_pattern(own);
    const core_pattern core(self, &decoder);
    jscc_point point{};
    point.attenuation_db = NAN;
    point.snr_db = snr_db;
    const auto is_done = [&] {
        return point.counts.frames >= frames || (errors > 0 && point.counts.frame_errors >= errors);
    };
    while (!is_done() && (goes_on.is_none() || py::bool_(goes_on()))) {
        if (PyErr_CheckSignals() != 0)
            throw py::error_already_set();
        const gil_release unlocked;
        for (int chunk = 0; chunk < 32 && !is_done(); chunk++)
            checked(jscc_pattern_simulate, core.get(), &point, 1);
    }
    return as_dict(describe_point(point));
}

static void bind_pattern_receiver(py::module_ &module)
{
    const auto make = [](const pattern &sent, double sps, double symbol_rate, double offset,
                         double search, double clock_ppm, whole<uint64_t> errors, double timeout,
                         double interval, bool estimate_p, const given_settings &given) {
        jscc_pattern_receiver_settings settings{};
        settings.samples_per_symbol = sps;
        settings.symbol_rate = symbol_rate;
        settings.uncertainty = {search, clock_ppm};
        settings.max_frame_errors = errors;
        settings.timeout_samples = timeout * symbol_rate * sps;
        const python_settings own = given.value_or(python_settings{});
        auto made =
            pattern_receiver::make(sent, settings, decoder_for_pattern(own, estimate_p), interval);
        made->set_offset(offset);
        return made;
    };
    const auto read = [](pmt::pmt_t (pattern_receiver::*member)() const) {
        return [member](const pattern_receiver &self) {
            std::optional<gil_release> unlocked(std::in_place);
            const pmt::pmt_t entries = (self.*member)();
            unlocked.reset();
            return as_dict(entries);
        };
    };
    bind<pattern_receiver, block>(module, "pattern_receiver", doc::pattern_receiver)
        .def(py::init(make), "pattern"_a, "sps"_a = 2, "symbol_rate"_a = 500e3, "offset"_a = 0,
             "search"_a = 0, "clock_ppm"_a = 0, "errors"_a = 0, "timeout"_a = 0,
             "interval"_a = 0.25, "estimate_p"_a = false, "settings"_a = py::none())
        .def("narrow", &pattern_receiver::narrow, "search"_a, doc::narrow)
        .def("set_offset", &pattern_receiver::set_offset, "offset"_a, py::call_guard<gil_release>(),
             "Tunes to a signal this many symbol rates above the samples' centre.")
        .def("reset", &pattern_receiver::reset, py::call_guard<gil_release>(),
             "Sets the counts to zero, unless there is a sweep.")
        .def("report", read(&pattern_receiver::report),
             "Returns the counts, the rates and the curve's points so far, as a dict.")
        .def("summary", read(&pattern_receiver::summary),
             "Returns a dict of the bursts' counts and estimates so far.");
}

void bind_pattern(py::module_ &module)
{
    py::class_<pattern>(module, "Pattern", doc::pattern)
        .def(py::init(&make_pattern), "code"_a = "auto", "p"_a = py::none(),
             "snr_db"_a = py::none(), "packet_mode"_a = py::none(), "packet_bytes"_a = 32,
             "seed"_a = 1, "sweep"_a = py::none(), "frames"_a = 0)
        .def("attenuations", attenuations_of, "Returns each step's attenuation in dB.")
        .def(
            "describe",
            [](const pattern &self) { return as_dict(core_pattern(self, nullptr).describe()); },
            "Returns a dict with the frames' code, p, k and n, as a curve file has it.")
        .def("simulate", simulate_pattern, "snr_db"_a, "frames"_a = 1000, "errors"_a = 0,
             "settings"_a = py::none(), "goes_on"_a = py::none(),
             "Simulates the frames in Gaussian noise at an Es/N0 per symbol, with perfect "
             "synchronisation, and returns their point as a dict. It ends after `errors` frame "
             "errors, unless that is 0, and when the function `goes_on` returns False.");
    bind<pattern_transmitter, sync_block>(module, "pattern_transmitter", doc::pattern_transmitter)
        .def(py::init(&pattern_transmitter::make), "pattern"_a, "sps"_a = 2, "peak"_a = 0.7,
             "length_tag"_a = "")
        .def("set_scaling", &pattern_transmitter::set_scaling, "attenuations_db"_a,
             "Scales each step by so many dB, for a caller who does the rest with a radio's gain.")
        .def("burst_samples", &pattern_transmitter::burst_samples,
             "Returns the number of samples in a burst.")
        .def("power", &pattern_transmitter::power,
             "Returns the mean power of a burst's samples, without silence or attenuation.");
    bind_pattern_receiver(module);
}

} // namespace gr::jscc
