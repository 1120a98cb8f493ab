/* Simulates frames on one thread: it draws, encodes, sends and decodes the frame of a given number.
 */
#ifndef JSCC_SIM_TRIAL_H
#define JSCC_SIM_TRIAL_H

#include <jscc/channel.h>
#include <jscc/encoder.h>
#include <jscc/simulate.h>
#include <jscc/source.h>

typedef struct {
    const jscc_code *code;
    size_t symbols;
    double variance;
    jscc_source *source;
    jscc_encoder *encoder;
    jscc_channel *channel;
    jscc_decoder *decoder;
    uint8_t *bits; /* the source's, of the frame that is running */
    uint8_t *sent;
    uint8_t *decoded;
    uint8_t *decoded_sent;
    float *samples;
    float *gains;

    /* Only in separate coding, where `source` gives the compressed bits. */
    jscc_source *original;
    uint8_t *original_bits;
    size_t original_count;
    size_t too_heavy; /* the least weight of the rare bit at which an index may not fit */
    bool ones_are_rare;
} jscc_trial;

typedef struct {
    size_t bit_errors;
    bool fits;
    jscc_decode_result result;
    size_t sent_bits; /* 0 if the decoder does not decide them */
    size_t sent_bit_errors;
} jscc_outcome;

/* A trial for each of the simulation's threads. Free them even after a failure. */
typedef struct {
    jscc_trial *trials;
    size_t count;
} jscc_trial_pool;

bool jscc_trial_pool_init(jscc_trial_pool *pool, const jscc_code *code,
                          const jscc_simulation *simulation, jscc_error *error);
void jscc_trial_pool_free(jscc_trial_pool *pool);

/* Leaves the frame in `bits`, and its LLRs in `samples`. Returns whether it fits the code. */
bool jscc_trial_send(const jscc_trial *self, uint64_t frame);

/* Does the same, and also decodes the frame. */
jscc_outcome jscc_trial_run(const jscc_trial *self, uint64_t frame);

#endif
