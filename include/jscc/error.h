/* How the library reports a failure.
 *
 * A function that can fail returns false or NULL, and fills the jscc_error that it was given.
 * The error may be NULL, and is left alone on success.
 */
#ifndef JSCC_ERROR_H
#define JSCC_ERROR_H

#include <jscc/api.h>

typedef enum {
    JSCC_OK,
    JSCC_BAD_INPUT,   /* an argument or a file is at fault */
    JSCC_FAILURE,     /* the system is: memory, a full disk */
    JSCC_DOES_NOT_FIT /* a frame is too far from the source that its code was made for */
} jscc_status;

typedef struct {
    jscc_status status;
    char message[512];
} jscc_error;

JSCC_BEGIN_DECLS

/* Returns a clause to append to an error about a number, such as "; write a decimal point, and no
 * commas", or "" if there is no such advice. It is static. */
JSCC_API const char *jscc_number_advice(const char *text);

JSCC_END_DECLS
#endif
