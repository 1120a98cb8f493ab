/* The number formats of the 8-bit decoder. */
#ifndef JSCC_LDPC_KERNELS_FIXED_POINT_H
#define JSCC_LDPC_KERNELS_FIXED_POINT_H

/* Finer steps lose less in the waterfall, but leave less range before a
 * belief saturates. A message can outweigh two inputs, or bits with one strong check would have an
 * error floor; but a saturated belief survives one wrong message. */
enum {
    JSCC_INT8_STEPS = 8, /* in one unit of LLR; the two caps count steps */
    JSCC_INT8_INPUT_CAP = 54,
    JSCC_INT8_MESSAGE_CAP = 112
};

/* How beliefs are summed. */
typedef enum {
    JSCC_SMALL,      /* in 8 bits, while hardly any saturates */
    JSCC_SATURATING, /* in 8 bits, which takes a tenth longer, and loses some hard frames */
    JSCC_WIDE        /* in 16 bits, which takes two thirds longer */
} jscc_int8_arithmetic;

#endif
