/**
 * @file
 * The kernels, which are the library's inner loops, compiled for each instruction set. Every kernel
 * gives the same bits.
 */
#ifndef JSCC_KERNEL_H
#define JSCC_KERNEL_H

#include <jscc/error.h>
#include <stddef.h>

JSCC_BEGIN_DECLS

/**
 * Names the kernel that new objects use: the one in the environment variable JSCC_KERNEL, or else
 * the fastest.
 * @param[out] error Receives the cause of a failure.
 * @return A static name such as "avx2", or NULL if JSCC_KERNEL names one that cannot run here.
 */
JSCC_API const char *jscc_kernel_default(jscc_error *error);

/**
 * Lists the kernels that can run on this processor, the slowest first.
 * @param index The kernel's number, from 0.
 * @return A static name, or NULL past the last.
 */
JSCC_API const char *jscc_kernel_available(size_t index);

/**
 * Ends the calling thread's idle OpenMP workers. Call it before fork(), or else the child's first
 * parallel work waits for ever for workers that it does not have.
 */
JSCC_API void jscc_release_threads(void);

JSCC_END_DECLS
#endif
