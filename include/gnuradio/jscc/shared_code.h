/**
 * @file
 * A code that blocks can share, so that it is opened once.
 */
#ifndef GNURADIO_JSCC_SHARED_CODE_H
#define GNURADIO_JSCC_SHARED_CODE_H

#include <jscc/modes.h>

#include <memory>
#include <string>

/** The blocks of gr-jscc. */
namespace gr::jscc {

/** A shared pointer to a code. A name converts to one, so a block takes either. */
class JSCC_API shared_code {
public:
    /**
     * Opens a code, or throws std::invalid_argument.
     * @param name As for jscc_code_open().
     */
    shared_code(const std::string &name);

    /**
     * Opens a code, or throws std::invalid_argument.
     * @param name As for jscc_code_open().
     */
    shared_code(const char *name);

    /**
     * Shares a code that is open already.
     * @param code The code, with a deleter that destroys it.
     */
    explicit shared_code(std::shared_ptr<const jscc_code> code) : d_code(std::move(code)) {}

    /**
     * Gives access for the C functions.
     * @return The code, which lives as long as any copy of this object.
     */
    const jscc_code *get() const { return d_code.get(); }

    /**
     * Gives the code that carries the test pattern and link format 1.
     * @return "jc04:K" for "auto:K", and any other code itself.
     */
    shared_code fixed() const
    {
        return shared_code(std::shared_ptr<const jscc_code>(d_code, jscc_code_fixed(get())));
    }

private:
    std::shared_ptr<const jscc_code> d_code;
};

} // namespace gr::jscc

#endif
