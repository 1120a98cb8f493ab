/* A vector of the 8-bit decoder's beliefs, narrow or wide. `wide` is a constant wherever speed
 * matters, so each function compiles to one of its branches.
 *
 * Instruction sets widen and narrow unsigned bytes most cheaply. So beside wide beliefs a message
 * m is stored as m + 128, and a belief b as b + 256: their difference narrows to the extrinsic
 * value plus 128.
 */
#ifndef JSCC_LDPC_KERNELS_BELIEFS_H
#define JSCC_LDPC_KERNELS_BELIEFS_H

#include "ldpc/kernels/fixed_point.h"
#include "ldpc/kernels/vector.h"

#include <stdbool.h>
#include <stddef.h>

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

/* Takes a stored message out. */
ALWAYS_INLINE beliefs beliefs_without(beliefs value, vector stored, bool wide)
{
    if (wide)
        return wide_subtract(value, wide_from_bytes(stored));
    return (beliefs){vector_subtract_saturating(value.low, stored), value.high};
}

/* What beliefs_without() left, as signed bytes. */
ALWAYS_INLINE vector extrinsic_of(beliefs rest, bool wide)
{
    return wide ? vector_xor(wide_to_bytes(rest), no_message(wide)) : rest.low;
}

/* Puts a new message in, and sets how to store it. */
ALWAYS_INLINE beliefs beliefs_with(beliefs rest, vector message, vector *stored,
                                   jscc_int8_arithmetic arithmetic)
{
    if (arithmetic == JSCC_WIDE) {
        *stored = vector_xor(message, no_message(true));
        return wide_add(rest, wide_from_bytes(*stored));
    }
    const vector sum = vector_add_saturating(rest.low, message);
    /* A message that saturates a belief is stored as 0, and so is never taken out again: the true
     * sum is larger still. Taking out even the part that went in makes frames collapse just as they
     * converge. */
    *stored = arithmetic == JSCC_SATURATING
                  ? vector_keep_equal(sum, vector_add(rest.low, message), message)
                  : message;
    return (beliefs){sum, rest.high};
}

ALWAYS_INLINE vector beliefs_as_bytes(beliefs value, bool wide)
{
    return wide ? extrinsic_of(beliefs_without(value, no_message(wide), wide), wide) : value.low;
}

#endif
