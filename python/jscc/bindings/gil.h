/* Releasing Python's global interpreter lock (GIL) during a call into the core. */
#ifndef JSCC_PYTHON_GIL_H
#define JSCC_PYTHON_GIL_H

#include <pybind11/pybind11.h>

#include <unistd.h>

namespace gr::jscc {

/* Use this in place of pybind11's gil_scoped_release. While Python exits, it ends a daemon thread
 * that asks for the GIL with pthread_exit(), and unwinding through a destructor aborts the process.
 * Here such a thread sleeps until the process ends, as it does from Python 3.14 on. */
class gil_release {
public:
    gil_release() = default;
    gil_release(const gil_release &) = delete;
    gil_release &operator=(const gil_release &) = delete;

    ~gil_release()
    {
        try {
            PyEval_RestoreThread(d_state);
        } catch (...) {
            for (;;)
                pause();
        }
    }

private:
    PyThreadState *d_state = PyEval_SaveThread();
};

} // namespace gr::jscc

#endif
