/* Calling back into Python from a search that runs without the GIL. */
#ifndef JSCC_PYTHON_CALLBACK_H
#define JSCC_PYTHON_CALLBACK_H

#include "bindings.h"

#include <exception>

namespace gr::jscc {

/* No exception may pass through the core, so one is kept until the search has ended. */
class callback {
public:
    explicit callback(py::object function) : d_function(std::move(function)) {}

    /* Whether the search should go on. */
    template <class... Arguments>
    bool operator()(Arguments... arguments)
    {
        const py::gil_scoped_acquire locked;
        try {
            return d_function(arguments...).template cast<bool>();
        } catch (py::error_already_set &error) {
            d_by_keyboard = error.matches(PyExc_KeyboardInterrupt);
            d_raised = std::current_exception();
            return false;
        }
    }

    /* `search` fills `result`. Ctrl-C raises nothing if that has a best so far. */
    template <class Result, class Search>
    void run(Result &result, Search search) const
    {
        try {
            const gil_release unlocked;
            result.reset(search());
        } catch (const std::runtime_error &) {
            if (!d_raised)
                throw;
        }
        if (d_raised && !(result && d_by_keyboard))
            std::rethrow_exception(d_raised);
    }

private:
    py::object d_function;
    std::exception_ptr d_raised;
    bool d_by_keyboard = false;
};

} // namespace gr::jscc

#endif
