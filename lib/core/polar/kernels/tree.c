/* Successive cancellation for all paths of a list at once, in loops that the compiler vectorises.
 */
#include "polar/kernels/tree.h"

#include "base/fast_math.h"

#define EACH_PATH(path) _Pragma("omp simd") for (size_t path = 0; (path) < JSCC_PATHS; (path)++)

/* ln(1 + e^-x), to within 0.03. */
static inline float correction(float x)
{
    const float rest = 1 - x * (1 / 4.4F);
    return rest > 0 ? JSCC_LN2 * rest * rest * rest : 0;
}

static inline float box_plus(float a, float b)
{
    const float one = fabsf(a);
    const float other = fabsf(b);
    const float size =
        (one < other ? one : other) + correction(one + other) - correction(fabsf(one - other));
    const uint32_t sign = (jscc_float_bits(a) ^ jscc_float_bits(b)) & JSCC_SIGN_BIT;
    return jscc_bits_float(jscc_float_bits(size) ^ sign);
}

static inline void reset(uint8_t *origins)
{
    EACH_PATH(path)
    origins[path] = (uint8_t)path;
}

/* Moves the lanes whose origin is another. They are few, except at the highest levels. */
static void follow(uint8_t *origins, void *rows, size_t count, size_t size)
{
    uint8_t moved[JSCC_PATHS];
    size_t moves = 0;
    for (size_t path = 0; path < JSCC_PATHS; path++) {
        moved[moves] = (uint8_t)path;
        moves += origins[path] != path;
    }
    for (uint8_t *row = rows; moves > 0 && count-- > 0; row += JSCC_PATHS * size) {
        uint8_t before[sizeof(jscc_path_llrs)];
        memcpy(before, row, JSCC_PATHS * size);
        for (size_t i = 0; i < moves; i++)
            memcpy(row + moved[i] * size, before + origins[moved[i]] * size, size);
    }
    reset(origins);
}

static void go_left(jscc_tree *tree, size_t level)
{
    const size_t half = (size_t)1 << level;
    jscc_path_llrs *llrs = tree->llrs;
    for (size_t i = half; i < 2 * half; i++)
        EACH_PATH(path)
    llrs[i][path] = box_plus(llrs[i + half][path], llrs[i + 2 * half][path]);
    reset(tree->llr_origins[level]);
}

/* The LLRs of a right half, from its parent's and the left half's sums. */
static void go_right(jscc_tree *tree, size_t level)
{
    const size_t half = (size_t)1 << level;
    jscc_path_llrs *llrs = tree->llrs;
    jscc_path_bits *sums = tree->sums;
    if (level + 1 < tree->stages)
        follow(tree->llr_origins[level + 1], llrs + 2 * half, 2 * half, sizeof(float));
    follow(tree->sum_origins[level], sums + half, half, 1);
    for (size_t i = half; i < 2 * half; i++) {
        EACH_PATH(path)
        {
            const uint32_t flip = (uint32_t)sums[i][path] << 31;
            llrs[i][path] = llrs[i + 2 * half][path] +
                            jscc_bits_float(jscc_float_bits(llrs[i + half][path]) ^ flip);
        }
    }
    reset(tree->llr_origins[level]);
}

static void path_metrics(jscc_tree *tree, size_t index, jscc_path_llrs *costs)
{
    size_t level = index ? (size_t)__builtin_ctzll(index) : tree->stages;
    if (index)
        go_right(tree, level);
    while (level-- > 0)
        go_left(tree, level);
    const float *llrs = tree->llrs[1];
    EACH_PATH(path)
    {
        const float llr = llrs[path];
        const float penalty = correction(fabsf(llr));
        costs[0][path] += penalty + (llr < 0 ? -llr : 0);
        costs[1][path] += penalty + (llr > 0 ? llr : 0);
    }
}

/* The bit ends a right half at each level where `index` has a trailing 1. The sums are put together
 * where they will stay, from the back. */
static void commit(jscc_tree *tree, size_t index, const uint8_t *bits)
{
    const size_t top = (size_t)__builtin_ctzll(~index);
    jscc_path_bits *sums = tree->sums;
    const size_t end = (size_t)2 << top;
    memcpy(sums[end - 1], bits, JSCC_PATHS);
    for (size_t level = 0; level < top; level++) {
        const size_t half = (size_t)1 << level;
        follow(tree->sum_origins[level], sums + half, half, 1);
        for (size_t i = 0; i < half; i++)
            EACH_PATH(path)
        sums[end - 2 * half + i][path] = sums[half + i][path] ^ sums[end - half + i][path];
    }
    reset(tree->sum_origins[top]);
}

const jscc_tree_kernels JSCC_KERNELS(jscc_tree_kernels) = {path_metrics, commit};
