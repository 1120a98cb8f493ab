/* Filling a jscc_error, and allocation that fills one. */
#include "base/error.h"

#include "base/bits.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void jscc_error_set(jscc_error *error, jscc_status status, const char *format, ...)
{
    if (!error)
        return;
    error->status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void jscc_error_prefix(jscc_error *error, const char *context)
{
    if (!error)
        return;
    const jscc_error cause = *error;
    /* A long path is shortened, so that the cause is never cut off. */
    const size_t longest = 160;
    const size_t length = strlen(context);
    const size_t skipped = length > longest ? length - longest : 0;
    jscc_error_set(error, cause.status, "%s%s: %s", skipped ? "..." : "", context + skipped,
                   cause.message);
}

void jscc_error_append(jscc_error *error, const char *advice)
{
    if (!error)
        return;
    const size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used, "%s", advice);
}

void *jscc_allocate(size_t count, size_t size, jscc_error *error)
{
    const size_t cache_line = 64;
    void *memory = NULL;
    if (count < SIZE_MAX / 2 / size) {
        const size_t bytes = jscc_round_up(count * size + 1, cache_line);
        memory = aligned_alloc(cache_line, bytes);
        if (memory)
            memset(memory, 0, bytes);
    }
    if (!memory)
        jscc_fail(error, "out of memory for %zu items of %zu bytes", count, size);
    return memory;
}

void *jscc_reserve(void *items, size_t *capacity, size_t count, size_t size, jscc_error *error)
{
    if (items && count <= *capacity)
        return items;
    const size_t larger = jscc_max(count, 2 * *capacity + 16);
    void *moved = larger < SIZE_MAX / 2 / size ? realloc(items, larger * size) : NULL;
    if (moved)
        *capacity = larger;
    else
        jscc_fail(error, "out of memory for %zu items of %zu bytes", larger, size);
    return moved;
}
