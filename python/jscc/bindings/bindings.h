/* The parts of the extension, and the conversions that they share. */
#ifndef JSCC_PYTHON_BINDINGS_H
#define JSCC_PYTHON_BINDINGS_H

#include "blocks/core.h"
#include "gil.h"
#include "settings.h"
#include "whole.h"

#include <gnuradio/jscc/shared_code.h>
#include <pmt/pmt.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::jscc {

namespace py = pybind11;

void bind_arrays(py::module_ &module);
void bind_blocks(py::module_ &module);
void bind_design(py::module_ &module);
void bind_frames(py::module_ &module);
void bind_packets(py::module_ &module);
void bind_pattern(py::module_ &module);
void bind_refine(py::module_ &module);
void bind_search(py::module_ &module);
void bind_simulate(py::module_ &module);
void bind_sound_file(py::module_ &module);

template <class Block, class Base>
auto bind(py::module_ &module, const char *name, const char *help)
{
    return py::class_<Block, Base, std::shared_ptr<Block>>(module, name, help,
                                                           py::multiple_inheritance());
}

/* Wraps the pointer, which pybind11 would otherwise take for a holder of its own. */
struct native_protograph {
    std::shared_ptr<jscc_protograph> pointer;
    const jscc_protograph *get() const { return pointer.get(); }
};

inline native_protograph own(jscc_protograph *protograph)
{
    return {{protograph, jscc_protograph_destroy}};
}

/* A number or "auto", with the same errors as on the command line. */
inline double p_from(const py::handle &value)
{
    double p = 0;
    checked(jscc_parse_p, std::string(py::str(value)).c_str(), &p);
    return p;
}

inline double packing_p_from(const py::object &p)
{
    if (!p.is_none() && p_from(p) == JSCC_P_AUTO)
        throw std::invalid_argument("both ends must pack for the same p: give a number, or None "
                                    "for the code's own");
    return p.is_none() ? JSCC_P_DESIGN : p_from(p);
}

/* A threshold's target is a number, "all", or None for the default. */
inline double target_from(const py::handle &target)
{
    if (target.is_none())
        return 0;
    if (py::str(target).equal(py::str("all")))
        return JSCC_TARGET_ALL;
    if (py::isinstance<py::str>(target) || !(target.cast<double>() > 0))
        throw std::invalid_argument("the target must be a number above 0, or 'all'; not " +
                                    std::string(py::repr(target)));
    return target.cast<double>();
}

inline py::object as_dict(const pmt::pmt_t &dictionary)
{
    if (pmt::is_null(dictionary))
        return py::dict();
    return py::module_::import("pmt").attr("to_python")(dictionary);
}

inline std::string path_from(const py::handle &path)
{
    return py::bytes(py::module_::import("os").attr("fsencode")(path));
}

/* For a C interface in which NULL means none. */
class optional_path {
public:
    explicit optional_path(const py::handle &path)
        : d_given(!path.is_none()), d_path(d_given ? path_from(path) : "")
    {
    }

    const char *get() const { return d_given ? d_path.c_str() : nullptr; }

private:
    bool d_given;
    std::string d_path;
};

inline void warn_unless_clear(const std::string &name, const char *roles)
{
    jscc_error warning;
    if (!jscc_name_is_clear(name.c_str(), roles, &warning))
        py::module_::import("warnings")
            .attr("warn")(py::bytes(warning.message).attr("decode")("utf-8", "replace"));
}

/* A name, a path, or a jscc.Code. */
inline shared_code code_from(const py::handle &code)
{
    if (py::hasattr(code, "_shared"))
        return code.attr("_shared").cast<shared_code>();
    if (py::isinstance<shared_code>(code))
        return code.cast<shared_code>();
    const std::string name = path_from(code);
    warn_unless_clear(name, nullptr);
    const gil_release unlocked;
    return name;
}

} // namespace gr::jscc

#endif
