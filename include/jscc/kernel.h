/* Which vector instructions the library uses. Every kernel gives the same bits. */
#ifndef JSCC_KERNEL_H
#define JSCC_KERNEL_H

#include <jscc/error.h>
#include <stddef.h>

JSCC_BEGIN_DECLS

/* The kernel that new objects use: the one that the environment variable JSCC_KERNEL names, or
 * else the fastest. NULL if JSCC_KERNEL names one that cannot run here. */
JSCC_API const char *jscc_kernel_default(jscc_error *error);

/* The kernels that can run here, slowest first; NULL past the last. */
JSCC_API const char *jscc_kernel_available(size_t index);

/* Ends the calling thread's idle OpenMP workers. Call it before fork(), or else the child's first
 * parallel work waits for ever for workers that it does not have. */
JSCC_API void jscc_release_threads(void);

JSCC_END_DECLS
#endif
