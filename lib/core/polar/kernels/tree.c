/* Successive cancellation for all paths of a list at once, in loops that the compiler vectorises.
 */
#include "polar/kernels/tree.h"

#include "base/fast_math.h"

#define EACH_PATH(path) _Pragma("omp simd") for (size_t path = 0; (path) < paths; (path)++)

/* Each function is compiled twice, since a known number of paths makes its loops faster. */
#define FOR_ANY_PATHS static inline __attribute__((always_inline))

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

FOR_ANY_PATHS void reset(uint8_t *origins, size_t paths)
{
    EACH_PATH(path)
    origins[path] = (uint8_t)path;
}

/* Moves the lanes whose origin is another. They are few, except at the highest levels. */
FOR_ANY_PATHS void follow(uint8_t *origins, void *rows, size_t count, size_t size, size_t paths)
{
    jscc_path_bits moved;
    size_t moves = 0;
    for (size_t path = 0; path < paths; path++) {
        moved[moves] = (uint8_t)path;
        moves += origins[path] != path;
    }
    for (uint8_t *row = rows; moves > 0 && count-- > 0; row += paths * size) {
        uint8_t before[sizeof(jscc_path_llrs)];
        memcpy(before, row, paths * size);
        for (size_t i = 0; i < moves; i++)
            memcpy(row + moved[i] * size, before + origins[moved[i]] * size, size);
    }
    reset(origins, paths);
}

FOR_ANY_PATHS void go_left(jscc_tree *tree, size_t level, size_t paths)
{
    const size_t half = paths << level;
    float *llrs = tree->llrs + half;
#pragma omp simd
    for (size_t i = 0; i < half; i++)
        llrs[i] = box_plus(llrs[i + half], llrs[i + 2 * half]);
    reset(tree->llr_origins[level], paths);
}

/* Works out the LLRs of a right half, from its parent's and the left half's partial sums. */
FOR_ANY_PATHS void go_right(jscc_tree *tree, size_t level, size_t paths)
{
    const size_t rows = (size_t)1 << level;
    const size_t half = rows * paths;
    float *llrs = tree->llrs + half;
    uint8_t *sums = tree->sums + half;
    if (level + 1 < tree->stages)
        follow(tree->llr_origins[level + 1], llrs + half, 2 * rows, sizeof(float), paths);
    follow(tree->sum_origins[level], sums, rows, 1, paths);
#pragma omp simd
    for (size_t i = 0; i < half; i++) {
        const uint32_t flip = (uint32_t)sums[i] << 31;
        llrs[i] = llrs[i + 2 * half] + jscc_bits_float(jscc_float_bits(llrs[i + half]) ^ flip);
    }
    reset(tree->llr_origins[level], paths);
}

FOR_ANY_PATHS void add_metrics(jscc_tree *tree, size_t index, jscc_path_llrs *costs, size_t paths)
{
    size_t level = index ? (size_t)__builtin_ctzll(index) : tree->stages;
    if (index)
        go_right(tree, level, paths);
    while (level-- > 0)
        go_left(tree, level, paths);
    const float *llrs = tree->llrs + paths;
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
FOR_ANY_PATHS void add_sums(jscc_tree *tree, size_t index, const uint8_t *bits, size_t paths)
{
    const size_t top = (size_t)__builtin_ctzll(~index);
    uint8_t *end = tree->sums + (2 * paths << top);
    memcpy(end - paths, bits, paths);
    for (size_t level = 0; level < top; level++) {
        const size_t half = paths << level;
        uint8_t *left = tree->sums + half;
        uint8_t *joined = end - 2 * half;
        follow(tree->sum_origins[level], left, (size_t)1 << level, 1, paths);
#pragma omp simd
        for (size_t i = 0; i < half; i++)
            joined[i] = left[i] ^ joined[half + i];
    }
    reset(tree->sum_origins[top], paths);
}

static void path_metrics(jscc_tree *tree, size_t index, jscc_path_llrs *costs)
{
    if (tree->paths == JSCC_USUAL_LIST_SIZE)
        add_metrics(tree, index, costs, JSCC_USUAL_LIST_SIZE);
    else
        add_metrics(tree, index, costs, tree->paths);
}

static void commit(jscc_tree *tree, size_t index, const uint8_t *bits)
{
    if (tree->paths == JSCC_USUAL_LIST_SIZE)
        add_sums(tree, index, bits, JSCC_USUAL_LIST_SIZE);
    else
        add_sums(tree, index, bits, tree->paths);
}

const jscc_tree_kernels JSCC_KERNELS(jscc_tree_kernels) = {path_metrics, commit};
