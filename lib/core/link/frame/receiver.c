/* Tries each frame in its likely modes, and falls back on Chase combining. */
#include "link/frame/receiver.h"

#include "link/frame/codec.h"
#include "link/frame/combiner.h"
#include "link/frame/modes.h"
#include "link/frame/signalling.h"

#include <math.h>

/* Log priors of the signalling words, against 0 for a mode of format 2. At -10 dB about one word in
 * 40 is misread, and these settle most such cases before any decoding. */
#define EXPECTED_WORD_PRIOR 4.0F
#define FORMAT1_WORD_PRIOR (-2.0F)
#define UNUSABLE_WORD_PRIOR (-5.0F)

/* A word is worth a decoding attempt if its log probability is within this of the best word's. */
#define CANDIDATE_MARGIN 7.0F

enum {
    MOST_CANDIDATES = 3
};

struct jscc_frame_receiver {
    jscc_frame_codec *codecs[JSCC_MAX_THREADS];
    size_t threads;
    jscc_combiner *combiner;
    unsigned expected_word;
    uint8_t payload[];
};

static void destroy_codecs(void *receiver)
{
    jscc_frame_receiver *self = receiver;
    while (self->threads > 0)
        jscc_frame_codec_destroy(self->codecs[--self->threads]);
}

jscc_frame_receiver *jscc_frame_receiver_create(const jscc_code *code, double p,
                                                const jscc_decoder_settings *settings,
                                                jscc_arena *arena)
{
    jscc_frame_receiver *self = jscc_arena_allocate(arena, 1, sizeof *self + jscc_code_k(code) / 8);
    if (!self)
        return NULL;
    self->expected_word = JSCC_MODE_WORDS;
    self->threads = 1;
    self->combiner = jscc_combiner_create(jscc_code_n(code), JSCC_COMBINING_BYTES, arena);
    self->codecs[0] = jscc_frame_codec_create(code, p, settings, &arena->error);
    return jscc_arena_adopt(arena, self->codecs[0] ? self : NULL, destroy_codecs);
}

bool jscc_frame_receiver_add_threads(jscc_frame_receiver *receiver, size_t threads,
                                     jscc_error *error)
{
    for (; receiver->threads < threads; receiver->threads++) {
        receiver->codecs[receiver->threads] = jscc_frame_codec_clone(receiver->codecs[0], error);
        if (!receiver->codecs[receiver->threads])
            return false;
    }
    return true;
}

jscc_decoder *jscc_frame_receiver_decoder(const jscc_frame_receiver *receiver)
{
    return jscc_frame_codec_decoder(receiver->codecs[0]);
}

void jscc_frame_receiver_plan(const jscc_frame_receiver *receiver, const jscc_decoder *leader,
                              jscc_frame_attempt *attempt)
{
    attempt->expected_word = receiver->expected_word;
    attempt->max_iterations = jscc_decoder_get_settings(leader).max_iterations;
    attempt->mode = NULL;
}

/* Fills in the log probability of each signalling word, up to a common constant. */
static void score_words(const jscc_frame_codec *codec, unsigned expected_word, const float *llrs,
                        float *scores)
{
    jscc_signalling_likelihoods(llrs, scores);
    for (unsigned word = 0; word < JSCC_MODE_WORDS; word++) {
        if (word == expected_word)
            scores[word] += EXPECTED_WORD_PRIOR;
        else if (word < JSCC_MODE_WORD_BITS)
            scores[word] += FORMAT1_WORD_PRIOR;
        else if (!jscc_frame_codec_mode(codec, word))
            scores[word] += UNUSABLE_WORD_PRIOR;
    }
}

float jscc_frame_receiver_weigh(const jscc_frame_receiver *receiver, const float *llrs,
                                bool takes_any)
{
    float scores[JSCC_MODE_WORDS];
    score_words(receiver->codecs[0], JSCC_MODE_WORDS, llrs, scores);
    for (unsigned word = 0; word < JSCC_MODE_WORDS; word++)
        if (word < JSCC_MODE_WORD_BITS ? !takes_any
                                       : !jscc_frame_codec_mode(receiver->codecs[0], word))
            scores[word] = -INFINITY;
    return scores[jscc_likeliest_word(scores)];
}

void jscc_frame_receiver_attempt(const jscc_frame_receiver *receiver, size_t thread,
                                 jscc_frame_attempt *attempt)
{
    jscc_frame_codec *codec = receiver->codecs[thread];
    float scores[JSCC_MODE_WORDS];
    score_words(codec, attempt->expected_word, attempt->frame.llrs, scores);
    attempt->mode = jscc_frame_codec_mode(codec, jscc_likeliest_word(scores));
    if (attempt->mode)
        jscc_frame_codec_run(codec, attempt->mode, attempt->max_iterations, &attempt->frame);
}

static jscc_frame_decoding decode(jscc_frame_receiver *self, const jscc_frame_attempt *attempt,
                                  const jscc_frame_mode *mode, const float *llrs)
{
    if (mode == attempt->mode && llrs == attempt->frame.llrs)
        return attempt->frame;
    jscc_frame_decoding frame = {.llrs = llrs, .payload = self->payload};
    jscc_frame_codec_run(self->codecs[0], mode, attempt->max_iterations, &frame);
    return frame;
}

static void name_word(unsigned word, jscc_frame_result *result)
{
    result->kind = jscc_kind_of_word(word);
    result->mode = jscc_mode_of_word(word);
}

/* Decodes in each likely mode until a CRC holds. Returns whether any likely word was a mode. */
static bool try_modes(jscc_frame_receiver *self, const jscc_frame_attempt *attempt,
                      const float *llrs, jscc_received_frame *received)
{
    float scores[JSCC_MODE_WORDS];
    score_words(self->codecs[0], self->expected_word, llrs, scores);
    unsigned word = jscc_likeliest_word(scores);
    const float lowest = scores[word] - CANDIDATE_MARGIN;
    bool tried = false;
    name_word(word, &received->result);
    for (int candidate = 0; candidate < MOST_CANDIDATES && scores[word] >= lowest; candidate++) {
        const jscc_frame_mode *mode = jscc_frame_codec_mode(self->codecs[0], word);
        const jscc_frame_decoding frame =
            mode ? decode(self, attempt, mode, llrs) : (jscc_frame_decoding){0};
        tried |= mode != NULL;
        received->result.iterations += frame.iterations;
        if (frame.good) {
            name_word(word, &received->result);
            received->result.good = true;
            received->mode = mode;
            received->payload = frame.payload;
            self->expected_word = word;
            break;
        }
        scores[word] = -INFINITY;
        word = jscc_likeliest_word(scores);
    }
    return tried;
}

jscc_received_frame jscc_frame_receiver_finish(jscc_frame_receiver *receiver,
                                               const jscc_frame_attempt *attempt)
{
    jscc_received_frame received = {.result.passes = 1};
    if (!try_modes(receiver, attempt, attempt->frame.llrs, &received) || received.mode)
        return received;
    const jscc_combined_frame sum = jscc_combiner_add(receiver->combiner, attempt->frame.llrs);
    received.result.passes = sum.passes;
    if (sum.passes > 1)
        try_modes(receiver, attempt, sum.llrs, &received);
    if (received.mode)
        jscc_combiner_mark_decoded(receiver->combiner);
    received.result.combined = received.mode && !sum.was_decoded;
    return received;
}

void jscc_frame_receiver_flush(jscc_frame_receiver *receiver)
{
    jscc_combiner_clear(receiver->combiner);
}
