/* jscc.DecoderSettings, which every decoder takes. A new setting needs a line here, and no other
 * change to the bindings. */
#ifndef JSCC_PYTHON_SETTINGS_H
#define JSCC_PYTHON_SETTINGS_H

#include "blocks/core.h"
#include "whole.h"

#include <pybind11/stl.h>

namespace gr::jscc {

struct python_settings {
    int max_iterations = 0;
    std::string algorithm = "auto";
    std::optional<std::string> kernel = std::nullopt;
    int list_size = 0;

    /* The result points into this struct. */
    jscc_decoder_settings with_p(double p) const
    {
        jscc_decoder_settings settings = decoder_settings(p, max_iterations, algorithm);
        settings.kernel = kernel ? kernel->c_str() : nullptr;
        settings.list_size = list_size;
        return settings;
    }
};

using given_settings = std::optional<python_settings>;

/* Every decoder also has two arguments of its own for the first two settings. */
inline python_settings settings_from(int max_iterations, const std::string &algorithm,
                                     const given_settings &given)
{
    if (given && (max_iterations != 0 || algorithm != "auto"))
        throw std::invalid_argument("give max_iterations and algorithm inside the settings, and "
                                    "not beside them");
    return given.value_or(python_settings{max_iterations, algorithm});
}

inline void bind_settings(pybind11::module_ &module)
{
    using namespace pybind11::literals;
    const auto make = [](whole<int> max_iterations, const std::string &algorithm,
                         const std::optional<std::string> &kernel, whole<int> list_size) {
        return python_settings{max_iterations, algorithm, kernel, list_size};
    };
    pybind11::class_<python_settings>(
        module, "DecoderSettings",
        "A decoder's settings as one value, for the `settings` of any decoder or receiver.\n\n"
        "max_iterations: the iteration limit, or 0 for the algorithm's own.\n"
        "algorithm: 'auto', 'thorough', or another that `jscc simulate --help` lists.\n"
        "kernel: the instruction set, or None for the fastest.\n"
        "list_size: the paths of the polar list decoder, or 0 for 32.\n")
        .def(pybind11::init(make), "max_iterations"_a = 0, "algorithm"_a = "auto",
             "kernel"_a = pybind11::none(), "list_size"_a = 0)
        .def_readonly("list_size", &python_settings::list_size,
                      "The paths of the polar list decoder, or 0 for 32.")
        .def_readonly("max_iterations", &python_settings::max_iterations,
                      "The iteration limit, or 0 for the algorithm's own.")
        .def_readonly("algorithm", &python_settings::algorithm,
                      "'auto', 'thorough', or another that `jscc simulate --help` lists.")
        .def_readonly("kernel", &python_settings::kernel,
                      "The instruction set, or None for the fastest.");
}

} // namespace gr::jscc

#endif
