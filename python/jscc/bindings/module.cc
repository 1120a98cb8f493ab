/* The extension gnuradio.jscc._native. */
#include "bindings.h"

PYBIND11_MODULE(_native, module)
{
    /* These register the base classes of the blocks and the coder objects. */
    pybind11::module_::import("gnuradio.gr");
    pybind11::module_::import("gnuradio.fec");
    module.attr("version") = jscc_version();
    pybind11::module_::import("os").attr("register_at_fork")(
        pybind11::arg("before") = pybind11::cpp_function(jscc_release_threads));
    gr::jscc::bind_settings(module);
    gr::jscc::bind_arrays(module);
    gr::jscc::bind_blocks(module);
    gr::jscc::bind_design(module);
    gr::jscc::bind_frames(module);
    gr::jscc::bind_packets(module);
    gr::jscc::bind_pattern(module);
    gr::jscc::bind_refine(module);
    gr::jscc::bind_search(module);
    gr::jscc::bind_simulate(module);
    gr::jscc::bind_sound_file(module);
}
