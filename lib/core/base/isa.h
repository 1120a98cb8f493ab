/* Choosing among the instruction sets that each kernel file is compiled for.
 *
 * A file in a kernels/ folder is compiled once for each set, and defines one table of functions
 * named JSCC_KERNELS(family). Its header declares all of them with JSCC_DECLARE_KERNELS, and
 * callers take one with JSCC_PICK_KERNELS.
 */
#ifndef JSCC_BASE_ISA_H
#define JSCC_BASE_ISA_H

#include <jscc/error.h>
#include <stdbool.h>

typedef enum {
    JSCC_ISA_GENERIC,
    JSCC_ISA_AVX2,
    JSCC_ISA_AVX512,
    JSCC_ISA_NEON,
    JSCC_ISA_COUNT
} jscc_isa;

/* Finds the instruction set called `name`. For NULL that is the one that JSCC_KERNEL names, or else
 * the fastest. */
bool jscc_isa_select(const char *name, jscc_isa *isa, jscc_error *error);
const char *jscc_isa_name(jscc_isa isa);

#define JSCC_PASTE_NOW(family, suffix) family##_##suffix
#define JSCC_PASTE(family, suffix) JSCC_PASTE_NOW(family, suffix)
#define JSCC_KERNELS(family) JSCC_PASTE(family, JSCC_ISA_SUFFIX)

#ifdef __x86_64__
#define JSCC_DECLARE_KERNELS(family)                                                               \
    extern const family family##_generic, family##_avx2, family##_avx512
#define JSCC_PICK_KERNELS(family, isa)                                                             \
    ((isa) == JSCC_ISA_AVX512 ? &family##_avx512                                                   \
     : (isa) == JSCC_ISA_AVX2 ? &family##_avx2                                                     \
                              : &family##_generic)
#elif defined(__AARCH64EL__)
#define JSCC_DECLARE_KERNELS(family) extern const family family##_generic, family##_neon
#define JSCC_PICK_KERNELS(family, isa) ((isa) == JSCC_ISA_NEON ? &family##_neon : &family##_generic)
#else
#define JSCC_DECLARE_KERNELS(family) extern const family family##_generic
#define JSCC_PICK_KERNELS(family, isa) ((void)(isa), &family##_generic)
#endif

#endif
