/* A code that blocks can share, so that it is opened once. */
#ifndef GNURADIO_JSCC_SHARED_CODE_H
#define GNURADIO_JSCC_SHARED_CODE_H

#include <jscc/modes.h>

#include <memory>
#include <string>

namespace gr::jscc {

/* A name converts to one, so a block takes either. */
class JSCC_API shared_code {
public:
    shared_code(const std::string &name);
    shared_code(const char *name);
    explicit shared_code(std::shared_ptr<const jscc_code> code) : d_code(std::move(code)) {}

    const jscc_code *get() const { return d_code.get(); }

    /* Returns "jc04:K" for "auto:K", and any other code itself. */
    shared_code fixed() const
    {
        return shared_code(std::shared_ptr<const jscc_code>(d_code, jscc_code_fixed(get())));
    }

private:
    std::shared_ptr<const jscc_code> d_code;
};

} // namespace gr::jscc

#endif
