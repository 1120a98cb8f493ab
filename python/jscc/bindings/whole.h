/* Arguments that must be whole numbers, with an error that says so in words. */
#ifndef JSCC_PYTHON_WHOLE_H
#define JSCC_PYTHON_WHOLE_H

#include <pybind11/pybind11.h>

#include <limits>
#include <string>

namespace gr::jscc {

/* It also takes a float that is whole, such as 1e6. */
template <class Integer>
struct whole {
    Integer value;
    operator Integer() const { return value; }
};

/* The error is a ValueError. It is also a TypeError, which older programs expect. */
[[noreturn]] inline void refuse_number(const std::string &message)
{
    static PyObject *const kind = PyErr_NewException(
        "gnuradio.jscc.NumberError",
        pybind11::make_tuple(pybind11::handle(PyExc_ValueError), pybind11::handle(PyExc_TypeError))
            .ptr(),
        nullptr);
    PyErr_SetString(kind, message.c_str());
    throw pybind11::error_already_set();
}

} // namespace gr::jscc

template <class Integer>
struct pybind11::detail::type_caster<gr::jscc::whole<Integer>> {
    PYBIND11_TYPE_CASTER(gr::jscc::whole<Integer>, const_name("int"));

    bool load(handle given, bool /*convert*/)
    {
        using limits = std::numeric_limits<Integer>;
        object number = reinterpret_borrow<object>(given);
        if (PyFloat_Check(given.ptr()) && given.attr("is_integer")().cast<bool>())
            number = int_(number);
        make_caster<Integer> plain;
        if (PyIndex_Check(number.ptr()) && plain.load(number, true)) {
            value.value = cast_op<Integer>(plain);
            return true;
        }
        gr::jscc::refuse_number(std::string(repr(given)) +
                                " was given for a count or a seed, which "
                                "must be a whole number from 0 to " +
                                std::to_string(limits::max()));
    }
};

#endif
