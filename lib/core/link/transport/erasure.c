/* A systematic Reed-Solomon erasure code with a Cauchy matrix, on ISA-L's arithmetic in GF(256). */
#include "link/transport/erasure.h"

#include "base/bits.h"

#include <isa-l/erasure_code.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIELD_SIZE = 256,

    /* ISA-L expands each coefficient into a table of this size. */
    TABLE_BYTES = 32
};

jscc_partition jscc_partition_of(size_t length, size_t segment_bytes, size_t group_limit)
{
    const size_t segments = jscc_divide_up(length, segment_bytes);
    const size_t groups = jscc_divide_up(segments, group_limit);
    return (jscc_partition){segment_bytes, segments, groups,
                            jscc_min(segments, groups * (FIELD_SIZE - group_limit))};
}

/* Returns the factor of a data segment in a repair segment of the same group. */
static uint8_t coefficient(const jscc_partition *partition, size_t repair, size_t data)
{
    const size_t row = (repair - partition->data_segments) / partition->groups;
    const size_t column = data / partition->groups;
    return gf_inv((uint8_t)((FIELD_SIZE - 1 - row) ^ column));
}

/* Writes the sum of `count` segments, each times its coefficient. */
static void combine(size_t segment_bytes, size_t count, uint8_t *coefficients,
                    const uint8_t *const *segments, uint8_t *sum)
{
    uint8_t tables[TABLE_BYTES * FIELD_SIZE];
    ec_init_tables((int)count, 1, coefficients, tables);
    /* ISA-L only reads its sources, but does not declare them const. */
    ec_encode_data((int)segment_bytes, (int)count, 1, tables, (uint8_t **)segments, &sum);
}

/* Writes the part of a repair segment that comes from the data segments that `erasures` does not
 * list, plus `received` unless that is NULL. */
static void sum_known_segments(const jscc_partition *partition, const uint8_t *block, size_t repair,
                               const jscc_erasures *erasures, const uint8_t *received, uint8_t *sum)
{
    uint8_t coefficients[FIELD_SIZE] = {1};
    const uint8_t *segments[FIELD_SIZE] = {received};
    size_t count = received != NULL;
    size_t skipped = 0;
    for (size_t data = repair % partition->groups; data < partition->data_segments;
         data += partition->groups) {
        if (erasures && skipped < erasures->count && erasures->missing[skipped] == data) {
            skipped++;
            continue;
        }
        coefficients[count] = coefficient(partition, repair, data);
        segments[count++] = block + data * partition->segment_bytes;
    }
    combine(partition->segment_bytes, count, coefficients, segments, sum);
}

void jscc_erasure_encode(const jscc_partition *partition, const uint8_t *block, size_t index,
                         uint8_t *segment)
{
    if (index < partition->data_segments)
        memcpy(segment, block + index * partition->segment_bytes, partition->segment_bytes);
    else
        sum_known_segments(partition, block, index, NULL, NULL, segment);
}

/* Taking the known segments out of each repair segment leaves a square system in the missing ones.
 * Its matrix is a Cauchy matrix too, and so can always be inverted. */
bool jscc_erasure_decode(const jscc_partition *partition, const uint8_t *block,
                         const jscc_erasures *erasures)
{
    const size_t count = erasures->count;
    uint8_t *matrix = malloc(count * (2 * count + partition->segment_bytes));
    if (!matrix)
        return false;
    uint8_t *inverse = matrix + count * count;
    const uint8_t *syndromes[JSCC_SMALL_GROUP];
    for (size_t row = 0; row < count; row++) {
        const size_t repair = erasures->repairs[row];
        uint8_t *syndrome = inverse + count * count + row * partition->segment_bytes;
        sum_known_segments(partition, block, repair, erasures, erasures->segments[row], syndrome);
        syndromes[row] = syndrome;
        for (size_t column = 0; column < count; column++)
            matrix[row * count + column] =
                coefficient(partition, repair, erasures->missing[column]);
    }
    gf_invert_matrix(matrix, inverse, (int)count);
    for (size_t row = 0; row < count; row++)
        combine(partition->segment_bytes, count, inverse + row * count, syndromes,
                erasures->segments[row]);
    free(matrix);
    return true;
}
