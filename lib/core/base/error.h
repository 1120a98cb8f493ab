/* Filling a jscc_error, and allocation that fills one. */
#ifndef JSCC_BASE_ERROR_H
#define JSCC_BASE_ERROR_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

#define JSCC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

__attribute__((format(printf, 3, 4))) void jscc_error_set(jscc_error *error, jscc_status status,
                                                          const char *format, ...);

/* Puts "`context`: " before the message, to name the file or option at fault. */
void jscc_error_prefix(jscc_error *error, const char *context);

/* Puts `advice` after the message. */
void jscc_error_append(jscc_error *error, const char *advice);

static inline bool jscc_false(void)
{
    return false;
}

/* These set an error of bad input, and one of the system. Both are false, so that a function can
 * return them. */
#define jscc_reject(error, ...) (jscc_error_set(error, JSCC_BAD_INPUT, __VA_ARGS__), jscc_false())
#define jscc_fail(error, ...) (jscc_error_set(error, JSCC_FAILURE, __VA_ARGS__), jscc_false())

/* Returns zeroed memory for `count` items, aligned to a cache line. free() releases it. */
__attribute__((malloc)) void *jscc_allocate(size_t count, size_t size, jscc_error *error);

/* Makes room for `count` items in an array that holds `capacity` of them, by doubling that at the
 * least. Returns the array, which may have moved, or NULL, which leaves it as it was. */
void *jscc_reserve(void *items, size_t *capacity, size_t count, size_t size, jscc_error *error);

#endif
