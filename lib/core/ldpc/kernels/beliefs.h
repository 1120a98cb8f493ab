/* A vector of the 8-bit decoder's beliefs, narrow or wide. `wide` is a constant wherever speed
 * matters, so each function compiles to one of its branches.
 *
 * Instruction sets widen and narrow unsigned bytes most cheaply. So beside wide beliefs a message
 * m is stored as m + 128, and a belief b as b + 256: their difference narrows to the extrinsic
 * value plus 128.
 */
#ifndef JSCC_LDPC_KERNELS_BELIEFS_H
#define JSCC_LDPC_KERNELS_BELIEFS_H

#include "ldpc/kernels/vector.h"

#include <stdbool.h>
#include <stddef.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Narrow ones use `low` alone. */
typedef wide_vector beliefs;

ALWAYS_INLINE beliefs beliefs_load(const int8_t *all, size_t offset, bool wide)
{
    if (!wide)
        return (beliefs){vector_load(all + offset), vector_splat(0)};
    return (beliefs){vector_load(all + 2 * offset), vector_load(all + 2 * offset + VECTOR_BYTES)};
}

ALWAYS_INLINE void beliefs_store(int8_t *all, size_t offset, beliefs value, bool wide)
{
    vector_store(all + (wide ? 2 : 1) * offset, value.low);
    if (wide)
        vector_store(all + 2 * offset + VECTOR_BYTES, value.high);
}

/* How a message of 0 is stored. */
ALWAYS_INLINE vector no_message(bool wide)
{
    return vector_splat(wide ? 128 : 0);
}

ALWAYS_INLINE beliefs beliefs_zero(bool wide)
{
    const wide_vector half = wide_from_bytes(no_message(wide));
    return wide_add(half, half);
}

typedef enum {
    NARROW_EARLY,
    NARROW,
    WIDE
} arithmetic;

/* Takes a stored message out. A saturated belief keeps it, since the true sum is larger still.
 * That test costs an eighth of the time, and only large messages need it. So early iterations keep
 * their messages small, and leave it out. */
ALWAYS_INLINE beliefs beliefs_without(beliefs value, vector stored, arithmetic mode)
{
    if (mode == WIDE)
        return wide_subtract(value, wide_from_bytes(stored));
    if (mode == NARROW_EARLY)
        return (beliefs){vector_subtract_saturating(value.low, stored), value.high};
    return (beliefs){vector_subtract_unless_full(value.low, stored), value.high};
}

/* What beliefs_without() left, as signed bytes. */
ALWAYS_INLINE vector extrinsic_of(beliefs rest, bool wide)
{
    return wide ? vector_xor(wide_to_bytes(rest), no_message(wide)) : rest.low;
}

/* Puts a new message in, and sets how to store it. A narrow belief may saturate, and then only
 * what went in is stored: taking out the whole message next time causes an error floor. */
ALWAYS_INLINE beliefs beliefs_with(beliefs rest, vector message, vector *stored, bool wide)
{
    if (wide) {
        *stored = vector_xor(message, no_message(wide));
        return wide_add(rest, wide_from_bytes(*stored));
    }
    const vector sum = vector_add_saturating(rest.low, message);
    *stored = vector_subtract(sum, rest.low);
    return (beliefs){sum, rest.high};
}

ALWAYS_INLINE vector beliefs_as_bytes(beliefs value, bool wide)
{
    return wide ? extrinsic_of(beliefs_without(value, no_message(wide), WIDE), wide) : value.low;
}

#endif
