/**
 * @file
 * How the library reports a failure.
 *
 * A function that can fail returns false or NULL, and fills the jscc_error that it was given. That
 * may be NULL, and is left alone on success.
 */
#ifndef JSCC_ERROR_H
#define JSCC_ERROR_H

#include <jscc/api.h>

JSCC_BEGIN_DECLS

/** The kind of a failure. */
typedef enum {
    JSCC_OK,        /**< Nothing has failed. */
    JSCC_BAD_INPUT, /**< An argument or a file is at fault. */

    /** The system is at fault: it lacks memory, or a disk is full. */
    JSCC_FAILURE,

    /** A frame is too far from the source that its polar code was made for. */
    JSCC_DOES_NOT_FIT,
} jscc_status;

/** The cause of a failure. */
typedef struct {
    jscc_status status; /**< Its kind. */

    /** A text for the user, which names the offending value. */
    char message[512];
} jscc_error;

/**
 * Explains why a text that looks like a number is not one.
 * @param text The text that could not be read.
 * @return A static clause to append to an error, such as "; write a decimal point, and no commas";
 *     or "" if there is no advice.
 */
JSCC_API const char *jscc_number_advice(const char *text);

JSCC_END_DECLS
#endif
