/* Protographs and their analysis. design.py makes them pleasant to call. */
#include "bindings.h"

#include <optional>

namespace gr::jscc {

using optional_text = std::optional<std::string>;

static const char *text_or_null(const optional_text &text)
{
    return text ? text->c_str() : nullptr;
}

static native_protograph
from_matrix(const py::array_t<double, py::array::c_style | py::array::forcecast> &matrix,
            const optional_text &roles, double design_p)
{
    return own(checked(jscc_protograph_create, matrix.data(), static_cast<size_t>(matrix.shape(0)),
                       static_cast<size_t>(matrix.shape(1)), text_or_null(roles), design_p));
}

static py::tuple describe(const native_protograph &self)
{
    const std::string roles = jscc_protograph_roles(self.get());
    std::vector<std::vector<unsigned>> matrix(jscc_protograph_rows(self.get()));
    for (size_t row = 0; row < matrix.size(); row++)
        for (size_t column = 0; column < roles.size(); column++)
            matrix[row].push_back(jscc_protograph_entry(self.get(), row, column));
    return py::make_tuple(jscc_protograph_name(self.get()), roles, matrix,
                          jscc_protograph_design_p(self.get()), jscc_protograph_rate(self.get()));
}

static shared_code lift(const native_protograph &self, whole<size_t> k, const std::string &method,
                        whole<uint64_t> seed)
{
    const jscc_lifting_settings settings = {method.c_str(), seed};
    return shared_code(owned_code(checked(jscc_protograph_lift, self.get(), k, &settings)));
}

/* The channel threshold for a p, and the source threshold without one. */
static double find_threshold(const native_protograph &self, std::optional<double> p,
                             const std::string &method, const std::string &channel,
                             whole<int> iterations, const py::object &target)
{
    const jscc_analysis analysis = {method.c_str(), channel.c_str(), iterations,
                                    target_from(target)};
    const gil_release unlocked;
    double threshold = 0;
    if (p)
        checked(jscc_channel_threshold, self.get(), *p, &analysis, &threshold);
    else
        checked(jscc_source_threshold, self.get(), &analysis, &threshold);
    return threshold;
}

template <size_t count>
static py::array_t<double> array_of(const double (&values)[count])
{
    return py::array_t<double>(count, values);
}

static py::tuple chart(const native_protograph &self, double p, const std::string &method,
                       std::optional<double> snr_db, const std::string &channel)
{
    jscc_analysis analysis = jscc_analysis_defaults();
    analysis.method = method.c_str();
    analysis.channel = channel.c_str();
    jscc_exit_chart found;
    if (snr_db)
        checked(jscc_chart_exit_at, self.get(), p, *snr_db, &analysis, &found);
    else
        checked(jscc_chart_exit, self.get(), p, &analysis, &found);
    return py::make_tuple(array_of(found.a_priori), array_of(found.inner), array_of(found.outer));
}

/* The core refuses a limit that is out of range before it writes anything. */
static std::vector<double> trajectory_for(whole<int> iterations)
{
    return std::vector<double>(std::clamp(iterations.value, 0, JSCC_MAX_ITERATIONS) + 1);
}

static std::vector<double> predict(const native_protograph &self, double p, double snr_db,
                                   const std::string &method, const std::string &channel,
                                   whole<int> iterations)
{
    const jscc_analysis analysis = {method.c_str(), channel.c_str(), iterations, 0};
    std::vector<double> information = trajectory_for(iterations);
    checked(jscc_predict_trajectory, self.get(), p, snr_db, &analysis, information.data());
    return information;
}

static jscc_simulation simulation_of(double p, double snr_db, const std::string &algorithm,
                                     const std::string &channel, whole<int> iterations,
                                     whole<uint64_t> frames, whole<uint64_t> seed)
{
    jscc_simulation simulation = jscc_simulation_defaults();
    simulation.p = p;
    simulation.snr_db = snr_db;
    simulation.channel = channel.c_str();
    simulation.decoder = decoder_settings(p, iterations, algorithm);
    simulation.max_frames = frames;
    simulation.seed = seed;
    return simulation;
}

static std::pair<std::vector<double>, std::vector<double>>
measure_b_exit(const shared_code &code, double p, double snr_db, const std::string &channel,
               whole<int> iterations, whole<uint64_t> frames, whole<uint64_t> seed)
{
    const std::string algorithm = "bp";
    const jscc_simulation simulation =
        simulation_of(p, snr_db, algorithm, channel, iterations, frames, seed);
    std::vector<double> from_channel(trajectory_for(iterations).size() - 1);
    std::vector<double> from_source(from_channel.size());
    checked(jscc_measure_b_exit, code.get(), &simulation, from_channel.data(), from_source.data());
    return {from_channel, from_source};
}

static std::vector<double> measure(const shared_code &code, double p, double snr_db,
                                   const std::string &algorithm, const std::string &channel,
                                   whole<int> iterations, whole<uint64_t> frames,
                                   whole<uint64_t> seed)
{
    const jscc_simulation simulation =
        simulation_of(p, snr_db, algorithm, channel, iterations, frames, seed);
    std::vector<double> information = trajectory_for(iterations);
    checked(jscc_measure_trajectory, code.get(), &simulation, information.data());
    return information;
}

static py::tuple distribute(const native_protograph &self, const std::string &counted)
{
    jscc_weight_distribution found;
    {
        const gil_release unlocked;
        checked(jscc_distribute_weights, self.get(), counted.c_str(), &found);
    }
    return py::make_tuple(array_of(found.weights), array_of(found.exponents), found.tmdr,
                          found.marginal);
}

void bind_design(py::module_ &module)
{
    const py::call_guard<gil_release> unlocked;
    py::class_<native_protograph>(module, "Protograph")
        .def_static("open",
                    [](const py::object &name, const optional_text &roles) {
                        warn_unless_clear(path_from(name), text_or_null(roles));
                        return own(checked(jscc_protograph_open, path_from(name).c_str(),
                                           text_or_null(roles)));
                    })
        .def_static("of_code",
                    [](const shared_code &code) {
                        return own(checked(jscc_protograph_of_code, code.get()));
                    })
        .def_static("from_matrix", from_matrix)
        .def("describe", describe)
        .def("save",
             [](const native_protograph &self, const py::object &path) {
                 checked(jscc_protograph_save, self.get(), path_from(path).c_str());
             })
        .def("lift", lift, unlocked)
        .def("find_threshold", find_threshold)
        .def("check_encodable",
             [](const native_protograph &self) {
                 checked(jscc_protograph_check_encodable, self.get());
             })
        .def("chart", chart)
        .def("predict", predict, unlocked)
        .def("distribute", distribute);
    module.def("measure_trajectory", measure, unlocked);
    module.def("measure_b_exit", measure_b_exit, unlocked);
}

} // namespace gr::jscc
