/* Error rates at one SNR. simulation.py makes this pleasant to call. */
#include "bindings.h"

#include <optional>

namespace gr::jscc {

static bool is_uninterrupted(const jscc_counts * /* counts */, void * /* context */)
{
    const py::gil_scoped_acquire locked;
    return PyErr_CheckSignals() == 0;
}

/* `separate` is 0 for joint coding, and empty for the baseline of 5G. */
static py::dict simulate_point(const shared_code &given, double p, const py::object &decoder_p,
                               double snr_db, const std::string &channel, whole<uint64_t> frames,
                               whole<uint64_t> errors, whole<uint64_t> seed, whole<int> threads,
                               const python_settings &settings, std::optional<size_t> separate)
{
    using namespace pybind11::literals;
    jscc_simulation simulation = jscc_simulation_defaults();
    simulation.p = p;
    simulation.snr_db = snr_db;
    simulation.channel = channel.c_str();
    simulation.decoder = settings.with_p(separate == 0U ? p_from(decoder_p) : 0.5);
    simulation.max_frames = frames;
    simulation.max_frame_errors = errors;
    simulation.seed = seed;
    simulation.threads = threads;
    simulation.separate_bits = separate.value_or(0);
    simulation.progress = is_uninterrupted;
    jscc_counts counts = {};
    size_t symbols = 0;
    {
        const gil_release unlocked;
        const owned_code baseline(separate ? nullptr
                                           : checked(jscc_nr_baseline, given.get(), &simulation));
        const jscc_code *code = baseline ? baseline.get() : given.get();
        checked(jscc_simulate, code, &simulation, &counts);
        symbols = jscc_simulated_symbols(code, &simulation);
    }
    if (PyErr_Occurred())
        throw py::error_already_set();
    const jscc_rates rates = jscc_counts_rates(&counts);
    return py::dict("n"_a = symbols, "frames"_a = counts.frames,
                    "frame_errors"_a = counts.frame_errors,
                    "undetected_errors"_a = counts.undetected, "bit_errors"_a = counts.bit_errors,
                    "fer"_a = rates.fer, "fer_low"_a = rates.fer_low, "fer_high"_a = rates.fer_high,
                    "ber"_a = rates.ber, "sent_ber"_a = rates.sent_ber,
                    "mean_iterations"_a = rates.mean_iterations);
}

void bind_simulate(py::module_ &module)
{
    module.def("simulate", simulate_point);
}

} // namespace gr::jscc
