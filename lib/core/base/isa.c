/* Finds out which instruction sets this processor runs. */
#include "base/isa.h"

#include "base/error.h"
#include "base/names.h"

#include <jscc/kernel.h>
#include <stdlib.h>

static const char *const names[JSCC_ISA_COUNT] = {"generic", "avx2", "avx512", "neon"};

static bool runs_here(jscc_isa isa)
{
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("pclmul");
    if (isa == JSCC_ISA_AVX2)
        return avx2;
    if (isa == JSCC_ISA_AVX512)
        return avx2 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#elif defined(__AARCH64EL__)
    if (isa == JSCC_ISA_NEON)
        return true;
#endif
    return isa == JSCC_ISA_GENERIC;
}

static jscc_isa fastest(void)
{
    jscc_isa isa = JSCC_ISA_COUNT - 1;
    while (!runs_here(isa))
        isa--;
    return isa;
}

static bool select_named(const char *name, jscc_isa *isa, jscc_error *error)
{
    size_t index;
    if (!jscc_name_find("kernel", name, names, JSCC_ISA_COUNT, &index, error))
        return false;
    if (!runs_here((jscc_isa)index))
        return jscc_reject(error, "the %s kernel cannot run here; the fastest that can is %s", name,
                           names[fastest()]);
    *isa = (jscc_isa)index;
    return true;
}

bool jscc_isa_select(const char *name, jscc_isa *isa, jscc_error *error)
{
    if (name)
        return select_named(name, isa, error);
    const char *forced = getenv("JSCC_KERNEL");
    *isa = fastest();
    if (!forced || !*forced || select_named(forced, isa, error))
        return true;
    jscc_error_prefix(error, "JSCC_KERNEL");
    return false;
}

const char *jscc_isa_name(jscc_isa isa)
{
    return names[isa];
}

const char *jscc_kernel_default(jscc_error *error)
{
    jscc_isa isa;
    return jscc_isa_select(NULL, &isa, error) ? names[isa] : NULL;
}

const char *jscc_kernel_available(size_t index)
{
    for (jscc_isa isa = 0; isa < JSCC_ISA_COUNT; isa++)
        if (runs_here(isa) && index-- == 0)
            return names[isa];
    return NULL;
}
