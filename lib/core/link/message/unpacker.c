/* The public unpacker: it finds each frame's mode, runs the chain of that link format, and falls
 * back on the sum of several passes. */
#include "base/error.h"
#include "base/numbers.h"
#include "code/rate_adaptive.h"
#include "link/message/combiner.h"
#include "link/message/format_unpacker.h"
#include "link/message/lookahead.h"
#include "link/message/mode_word.h"

#include <math.h>
#include <stdlib.h>

/* Log priors of the mode words, against 0 for a mode of format 2. At -10 dB about one word in 40 is
 * misread, and these settle most such cases before any decoding. */
#define LAST_GOOD_WORD_PRIOR 4.0F
#define FORMAT1_WORD_PRIOR (-2.0F)
#define UNUSABLE_WORD_PRIOR (-5.0F)

/* A word is worth a decoding attempt if its log probability is within this of the best word's. */
#define CANDIDATE_MARGIN 7.0F

enum {
    MOST_CANDIDATES = 3,
    FORMATS = 2,

    /* Threads wait for each other at the end of a batch, so each needs several frames. */
    FRAMES_AHEAD_PER_THREAD = 4
};

struct jscc_unpacker {
    jscc_reporter reporter;
    const jscc_code *code; /* the code of link format 1 */
    jscc_mode_decoder *decoder;
    jscc_lookahead *lookahead; /* NULL for one thread */
    size_t frames_ahead;
    uint8_t *bits;
    jscc_combiner *combiner;
    jscc_format_unpacker *formats[FORMATS]; /* the second is NULL if the code has no format 2 */

    /* For each mode word: the chain that decodes it or NULL, and its log prior. */
    jscc_format_unpacker *chains[JSCC_MODE_WORDS];
    float priors[JSCC_MODE_WORDS];

    unsigned last_good_word; /* JSCC_MODE_WORDS if there is none */
    size_t trailing_failures;
    size_t spare_frames;
    unsigned next_sequence;
    jscc_message_handler handler;
    void *context;
};

static void deliver(const jscc_message *message, void *context)
{
    jscc_unpacker *self = context;
    self->next_sequence = (message->sequence + 1) % JSCC_SEQUENCES;
    self->handler(message, self->context);
}

static void assign_words(jscc_unpacker *self, size_t k)
{
    for (unsigned word = 0; word < JSCC_MODE_WORDS; word++) {
        const jscc_mode *mode = jscc_mode_of_word(word);
        self->priors[word] = word < JSCC_MODE_WORD_BITS ? FORMAT1_WORD_PRIOR : UNUSABLE_WORD_PRIOR;
        if (word < JSCC_FORMAT1_MODES)
            self->chains[word] = self->formats[0];
        if (mode && mode->k == k && self->formats[1]) {
            self->chains[word] = self->formats[1];
            self->priors[word] = 0;
        }
    }
}

static bool create_stages(jscc_unpacker *self, const jscc_code *code, double p,
                          const jscc_decoder_settings *settings, jscc_error *error)
{
    self->code = code;
    self->frames_ahead = 1;
    self->decoder = jscc_mode_decoder_create(code, p, settings, error);
    self->bits = jscc_allocate(jscc_code_k(code), 1, error);
    if (!self->decoder || !self->bits)
        return false;
    self->formats[0] = jscc_format1_unpacker_create(code, p, &self->reporter, error);
    if (!self->formats[0])
        return false;
    if (jscc_has_auto_twin(code)) {
        self->formats[1] = jscc_format2_unpacker_create(&self->reporter, error);
        if (!self->formats[1])
            return false;
    }
    assign_words(self, jscc_code_k(code));
    self->combiner = jscc_combiner_create(jscc_code_n(code), JSCC_COMBINING_BYTES, error);
    return self->combiner != NULL;
}

jscc_unpacker *jscc_unpacker_create(const jscc_code *code, double p,
                                    const jscc_decoder_settings *settings,
                                    jscc_message_handler handler, void *context, jscc_error *error)
{
    jscc_unpacker *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->reporter = (jscc_reporter){.handler = deliver, .context = self};
    self->handler = handler;
    self->context = context;
    self->last_good_word = JSCC_MODE_WORDS;
    if (create_stages(self, jscc_code_fixed(code), p, settings, error))
        return self;
    jscc_unpacker_destroy(self);
    return NULL;
}

void jscc_unpacker_destroy(jscc_unpacker *unpacker)
{
    if (!unpacker)
        return;
    for (size_t i = 0; i < FORMATS; i++)
        if (unpacker->formats[i])
            unpacker->formats[i]->destroy(unpacker->formats[i]);
    jscc_combiner_destroy(unpacker->combiner);
    jscc_lookahead_destroy(unpacker->lookahead);
    jscc_mode_decoder_destroy(unpacker->decoder);
    free(unpacker->bits);
    free(unpacker);
}

jscc_decoder *jscc_unpacker_decoder(jscc_unpacker *unpacker)
{
    return jscc_mode_decoder_first(unpacker->decoder);
}

bool jscc_unpacker_set_threads(jscc_unpacker *unpacker, int threads, jscc_error *error)
{
    size_t count;
    if (!jscc_count_threads(threads, &count, error) ||
        !jscc_mode_decoder_add_threads(unpacker->decoder, count, error))
        return false;
    const size_t frames = count > 1 ? FRAMES_AHEAD_PER_THREAD * count : 1;
    jscc_lookahead *lookahead =
        count > 1 ? jscc_lookahead_create(unpacker->code, unpacker->decoder, count, frames, error)
                  : NULL;
    if (count > 1 && !lookahead)
        return false;
    jscc_lookahead_destroy(unpacker->lookahead);
    unpacker->lookahead = lookahead;
    unpacker->frames_ahead = frames;
    return true;
}

size_t jscc_unpacker_frames_ahead(const jscc_unpacker *unpacker)
{
    return unpacker->frames_ahead;
}

/* Fills in the log probability of each mode word, from a frame's LLRs and the frames before it. */
static void score_words(const jscc_unpacker *self, const float *llrs, float *scores)
{
    jscc_mode_word_likelihoods(llrs, scores);
    for (unsigned word = 0; word < JSCC_MODE_WORDS; word++)
        scores[word] += word == self->last_good_word ? LAST_GOOD_WORD_PRIOR : self->priors[word];
}

void jscc_unpacker_decode_ahead(jscc_unpacker *unpacker, const float *llrs, size_t frames)
{
    if (!unpacker->lookahead)
        return;
    jscc_lookahead_clear(unpacker->lookahead);
    for (size_t i = 0; i < frames; i++, llrs += jscc_packed_frame_bits(unpacker->code)) {
        float scores[JSCC_MODE_WORDS];
        score_words(unpacker, llrs, scores);
        const unsigned word = jscc_likeliest_word(scores);
        if (unpacker->chains[word])
            jscc_lookahead_add(unpacker->lookahead, word, llrs + JSCC_MODE_WORD_BITS);
    }
    jscc_lookahead_run(unpacker->lookahead);
}

/* Returns a codeword's source bits in one mode, and adds the iterations that they took. */
static const uint8_t *decode(jscc_unpacker *self, unsigned word, const float *llrs, int *iterations)
{
    const uint8_t *ready =
        self->lookahead ? jscc_lookahead_find(self->lookahead, word, llrs, iterations) : NULL;
    if (ready)
        return ready;
    *iterations += jscc_mode_decoder_run(self->decoder, 0, word, llrs, self->bits);
    return self->bits;
}

typedef struct {
    unsigned word; /* the one that decoded, or else the likeliest */
    bool tried;    /* some likely word is a mode that this unpacker decodes */
    bool good;
} attempt;

/* Decodes a frame in each of its likely modes, until one gives a valid frame. */
static attempt try_modes(jscc_unpacker *self, const float *llrs, int *iterations)
{
    float scores[JSCC_MODE_WORDS];
    score_words(self, llrs, scores);
    attempt outcome = {.word = jscc_likeliest_word(scores)};
    const float lowest = scores[outcome.word] - CANDIDATE_MARGIN;
    for (int candidate = 0; candidate < MOST_CANDIDATES; candidate++) {
        const unsigned word = jscc_likeliest_word(scores);
        jscc_format_unpacker *chain = self->chains[word];
        if (scores[word] < lowest)
            break;
        if (chain &&
            chain->read(chain, word, decode(self, word, llrs + JSCC_MODE_WORD_BITS, iterations)))
            return (attempt){word, true, true};
        outcome.tried |= chain != NULL;
        scores[word] = -INFINITY;
    }
    return outcome;
}

jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs)
{
    jscc_frame_result result = {.passes = 1};
    attempt outcome = try_modes(unpacker, llrs, &result.iterations);
    if (outcome.tried && !outcome.good) {
        const jscc_combined_frame sum = jscc_combiner_add(unpacker->combiner, llrs);
        result.passes = sum.passes;
        if (sum.passes > 1)
            outcome = try_modes(unpacker, sum.llrs, &result.iterations);
        if (outcome.good)
            jscc_combiner_mark_decoded(unpacker->combiner);
        result.combined = outcome.good && !sum.was_decoded;
    }
    result.good = outcome.good;
    result.kind = jscc_kind_of_word(outcome.word);
    result.mode = jscc_mode_of_word(outcome.word);
    if (!outcome.good) {
        jscc_reporter_count(&unpacker->reporter, &result);
        unpacker->trailing_failures++;
        return result;
    }
    jscc_format_unpacker *chain = unpacker->chains[outcome.word];
    chain->accept(chain, &result);
    unpacker->last_good_word = outcome.word;
    unpacker->spare_frames = chain->spare_frames;
    unpacker->trailing_failures = !result.good;
    return result;
}

void jscc_unpacker_flush(jscc_unpacker *unpacker)
{
    for (size_t i = 0; i < FORMATS; i++)
        if (unpacker->formats[i])
            unpacker->formats[i]->flush(unpacker->formats[i]);
    /* Frames that failed after the last report belonged to a lost message, unless they can have
     * been the last message's repair frames. */
    jscc_reporter *reporter = &unpacker->reporter;
    if (reporter->failed_frames > 0 && unpacker->trailing_failures > unpacker->spare_frames)
        jscc_report(reporter, (jscc_message){.sequence = unpacker->next_sequence});
    reporter->frames = reporter->failed_frames = reporter->iterations = 0;
    unpacker->trailing_failures = unpacker->spare_frames = 0;
    jscc_combiner_clear(unpacker->combiner);
}
