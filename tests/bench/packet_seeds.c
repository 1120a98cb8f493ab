/* Chooses the seeds of a packet code: `bench_packet_seeds PROTOGRAPH.json SNR_DB` prints one for
 * each length, as codes/packet-*.json lists them. SNR_DB is the Es/N0 that a long code needs.
 *
 * Of the first seeds whose code encodes, it simulates those with the fewest cycles of length 4,
 * above their waterfall. It takes the first that makes no error, or else the best. */
#include "ldpc/code.h"
#include "ldpc/packet_code.h"

#include <jscc/jscc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CANDIDATES = 32,
    SIMULATED = 8
};

typedef struct {
    unsigned seed;
    size_t cycles;
} candidate;

/* Two rows make such a cycle wherever two of their common columns have the same shift between them.
 */
static size_t count_cycles_of(const jscc_matrix *matrix, size_t one, size_t other)
{
    size_t differences[JSCC_MAX_PROTOGRAPH_COLUMNS];
    size_t count = 0;
    size_t cycles = 0;
    for (size_t i = matrix->row_start[one]; i < matrix->row_start[one + 1]; i++) {
        for (size_t j = matrix->row_start[other]; j < matrix->row_start[other + 1]; j++) {
            if (matrix->edges[i].node != matrix->edges[j].node)
                continue;
            differences[count] =
                (matrix->edges[i].shift + matrix->circulant - matrix->edges[j].shift) %
                matrix->circulant;
            for (size_t k = 0; k < count; k++)
                cycles += differences[k] == differences[count];
            count++;
        }
    }
    return cycles;
}

static int by_cycles(const void *first, const void *second)
{
    const candidate *a = first;
    const candidate *b = second;
    return a->cycles != b->cycles ? (a->cycles < b->cycles ? -1 : 1) : (a->seed < b->seed ? -1 : 1);
}

static void find_candidates(const jscc_protograph *protograph, size_t length, candidate *found)
{
    size_t count = 0;
    for (unsigned seed = 0, without_cycles = 0; count < CANDIDATES && without_cycles < SIMULATED;
         seed++) {
        jscc_code *code = jscc_packet_code_lift(protograph, length, seed, NULL);
        if (code && jscc_ldpc(code)->solver.balance_count == 0) {
            const jscc_matrix *matrix = &jscc_ldpc(code)->matrix;
            found[count] = (candidate){seed, 0};
            for (size_t one = 0; one < matrix->rows; one++)
                for (size_t other = 0; other < one; other++)
                    found[count].cycles += count_cycles_of(matrix, one, other);
            without_cycles += found[count++].cycles == 0;
        }
        jscc_code_destroy(code);
    }
    qsort(found, count, sizeof *found, by_cycles);
}

static unsigned choose_seed(const jscc_protograph *protograph, size_t length, double snr_db)
{
    candidate found[CANDIDATES];
    find_candidates(protograph, length, found);
    const double bytes = (double)(length + JSCC_PACKET_CRC_BYTES);
    jscc_simulation simulation = jscc_simulation_defaults();
    simulation.p = simulation.decoder.p = 0.5;
    simulation.threads = 1;
    simulation.max_frames = (uint64_t)fmax(6e5 / bytes, 1500);
    simulation.max_frame_errors = simulation.max_frames;
    unsigned best = found[0].seed;
    for (size_t i = 0; i < SIMULATED && simulation.max_frame_errors > 0; i++) {
        jscc_code *code = jscc_packet_code_lift(protograph, length, found[i].seed, NULL);
        jscc_counts counts;
        simulation.snr_db = snr_db + 0.3 + 10 / sqrt(bytes) +
                            10 * log10((double)jscc_code_n(code) / (double)jscc_code_k(code));
        if (jscc_simulate(code, &simulation, &counts, NULL) &&
            counts.frame_errors < simulation.max_frame_errors) {
            best = found[i].seed;
            simulation.max_frame_errors = counts.frame_errors;
        }
        jscc_code_destroy(code);
    }
    fprintf(stderr, "%zu bytes: seed %u, %llu errors in %llu frames\n", length, best,
            (unsigned long long)simulation.max_frame_errors,
            (unsigned long long)simulation.max_frames);
    return best;
}

int main(int count, char **words)
{
    jscc_error error = {.message = "usage: bench_packet_seeds PROTOGRAPH.json SNR_DB"};
    jscc_protograph *protograph = count == 3 ? jscc_protograph_open(words[1], NULL, &error) : NULL;
    if (!protograph) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    for (size_t length = 1; length <= JSCC_MAX_PACKET_BYTES; length++)
        printf("%u\n", choose_seed(protograph, length, strtod(words[2], NULL)));
    jscc_protograph_destroy(protograph);
    return 0;
}
