/* The source model: it learns packets, lists guesses at the next one, and caches predictions. */
#include "link/transport/model/model.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/fast_math.h"

#include <stdlib.h>

/* The byte frequencies remember about this many bytes, and begin as this many uniform ones. */
#define FREQUENCY_MEMORY 4000.0
#define FIRST_BYTES 100.0

/* Some of the bytes of a new kind are unlike all before. */
#define UNIFORM_SHARE 0.04F

/* Byte frequencies with more entropy than this are not worth a try. */
#define USEFUL_BYTE_ENTROPY 7.0

/* The probabilities of a new kind, of a long gap, and of each further packet being lost. */
#define NEW_KIND 0.02
#define LONG_GAP 0.04
#define LOSS 0.25

enum {
    TRIED_GAPS = 4
};

jscc_source_model *jscc_source_model_create(jscc_error *error)
{
    /* calloc touches no page of the cache until it is used. */
    jscc_source_model *self = calloc(1, sizeof *self);
    if (!self) {
        jscc_fail(error, "out of memory for a source model");
        return NULL;
    }
    jscc_laplace_table_fill(&self->laplace);
    for (size_t value = 0; value < 256; value++)
        self->frequencies[value] = 1.0F / 256;
    return self;
}

jscc_source_model *jscc_source_model_copy(const jscc_source_model *model, jscc_error *error)
{
    jscc_source_model *self = jscc_source_model_create(error);
    for (size_t i = 0; self && i < model->kinds.count; i++) {
        const jscc_kind *kind = &model->kinds.kinds[i];
        jscc_kind *copy = jscc_kinds_add_copy(&self->kinds, kind, kind->history.count, error);
        if (!copy) {
            jscc_source_model_destroy(self);
            return NULL;
        }
        const jscc_history history = copy->history;
        *copy = *kind;
        copy->history = history;
    }
    if (self) {
        self->kinds.packets = model->kinds.packets;
        self->kinds.stamps = model->kinds.stamps;
        memcpy(self->frequencies, model->frequencies, sizeof self->frequencies);
    }
    return self;
}

void jscc_source_model_destroy(jscc_source_model *model)
{
    if (model)
        jscc_kinds_free(&model->kinds);
    free(model);
}

uint64_t jscc_source_model_packets(const jscc_source_model *model)
{
    return model->kinds.packets;
}

static float entropy_of(const float probabilities[256])
{
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t value = 0; value < 256; value++)
        sum += probabilities[value] * jscc_log_ratio(1, probabilities[value]);
    return sum / JSCC_LN2;
}

double jscc_source_model_byte_entropy(const jscc_source_model *model)
{
    const double entropy = entropy_of(model->frequencies);
    return entropy < USEFUL_BYTE_ENTROPY ? entropy : 8;
}

void jscc_source_model_lengths(const jscc_source_model *model,
                               float probabilities[JSCC_MAX_PACKET_BYTES + 1])
{
    memset(probabilities, 0, (JSCC_MAX_PACKET_BYTES + 1) * sizeof *probabilities);
    for (const jscc_kind *kind = model->kinds.kinds; kind < model->kinds.kinds + model->kinds.count;
         kind++)
        probabilities[kind->history.length] += (float)jscc_kind_probability(&model->kinds, kind);
}

/* A list of the likeliest contexts, in order. */
typedef struct {
    jscc_packet_context *contexts;
    size_t count;
    size_t most;
} ranking;

static void offer(ranking *self, jscc_packet_context context)
{
    size_t place = self->count;
    self->count += self->count < self->most;
    for (; place > 0 && self->contexts[place - 1].probability < context.probability; place--)
        if (place < self->most)
            self->contexts[place] = self->contexts[place - 1];
    if (place < self->most)
        self->contexts[place] = context;
}

/* A sender may keep to its interval, or not. So the gaps near the one that the time suggests get
 * half of the probability, and the shortest gaps get the rest. */
static void offer_gaps(ranking *list, jscc_packet_context context, const jscc_kind *kind,
                       double time)
{
    const double share = context.probability;
    const double expected = fmax((time - kind->time) / kind->interval, 1);
    const bool is_timed =
        kind->interval > 0 && time > kind->time && expected < JSCC_LONGEST_GAP - 2;
    const unsigned nearest = is_timed ? (unsigned)lround(expected) : 1;
    const double deviation = 0.25 * sqrt(nearest + 1);
    for (unsigned gap = 1; gap <= jscc_max(nearest + 2, TRIED_GAPS); gap++) {
        if (gap > TRIED_GAPS && gap + 2 < nearest)
            continue;
        const double by_loss = (1 - LOSS) * pow(LOSS, gap - 1);
        const double by_time = exp(-fabs(gap - expected) / deviation) / (2 * deviation);
        context.gap = gap;
        context.probability = share * (is_timed ? 0.25 * by_loss + 0.75 * by_time : by_loss);
        offer(list, context);
    }
    context.gap = 0;
    context.probability = share * LONG_GAP * (nearest > TRIED_GAPS || !is_timed ? 4 : 1);
    offer(list, context);
}

size_t jscc_source_model_contexts(const jscc_source_model *model, size_t length, double time,
                                  jscc_packet_context *contexts, size_t most)
{
    ranking list = {contexts, 0, most};
    for (size_t index = 0; index < model->kinds.count; index++) {
        const jscc_kind *kind = &model->kinds.kinds[index];
        const jscc_packet_context context = {length, index, 1,
                                             jscc_kind_probability(&model->kinds, kind)};
        if (kind->history.length == length && kind->history.count == 1)
            offer(&list, context);
        else if (kind->history.length == length)
            offer_gaps(&list, context, kind, time);
    }
    if (length >= 1 && length <= JSCC_MAX_PACKET_BYTES && jscc_source_model_byte_entropy(model) < 8)
        offer(&list, (jscc_packet_context){length, JSCC_MAX_PACKET_KINDS, 0, NEW_KIND});
    return list.count;
}

/* Takes the next entry and the next rows of the cache, and frees the entries that had those rows.
 */
static jscc_cached_prediction *claim_entry(jscc_source_model *self, size_t length)
{
    const size_t start = self->next_row + length <= JSCC_CACHED_BYTES ? self->next_row : 0;
    self->next_row = start + length;
    for (jscc_cached_prediction *one = self->cache; one < self->cache + JSCC_CACHED_PREDICTIONS;
         one++)
        if (one->start < start + length && start < one->start + one->prediction.length)
            one->prediction.length = 0;
    jscc_cached_prediction *entry = &self->cache[self->next_entry++ % JSCC_CACHED_PREDICTIONS];
    *entry = (jscc_cached_prediction){.prediction = {length, self->distributions + start, 0},
                                      .start = start};
    return entry;
}

/* `kind` is NULL for a packet of a new kind. */
static const jscc_prediction *predict(jscc_source_model *self, const jscc_kind *kind, size_t length,
                                      unsigned gap)
{
    const uint64_t stamp = kind ? kind->stamp : ~self->kinds.stamps;
    for (const jscc_cached_prediction *one = self->cache;
         one < self->cache + JSCC_CACHED_PREDICTIONS; one++)
        if (one->prediction.length == length && one->stamp == stamp && one->gap == gap)
            return &one->prediction;
    jscc_cached_prediction *entry = claim_entry(self, length);
    float(*rows)[256] = self->distributions + entry->start;
    entry->stamp = stamp;
    entry->gap = gap;
    if (kind)
        jscc_predict_bytes(&kind->history, gap, &self->laplace, self->frequencies, rows);
    for (size_t byte = 0; byte < length; byte++) {
        if (!kind)
            memcpy(rows[byte], self->frequencies, sizeof self->frequencies);
        entry->prediction.entropy += entropy_of(rows[byte]);
    }
    return &entry->prediction;
}

const jscc_prediction *jscc_source_model_predict(jscc_source_model *model,
                                                 const jscc_packet_context *context)
{
    const size_t length = context->length;
    if (context->kind == JSCC_MAX_PACKET_KINDS && length >= 1 && length <= JSCC_MAX_PACKET_BYTES)
        return predict(model, NULL, length, 0);
    if (context->kind >= model->kinds.count || context->gap > JSCC_LONGEST_GAP)
        return NULL;
    const jscc_kind *kind = &model->kinds.kinds[context->kind];
    return kind->history.length == length ? predict(model, kind, length, context->gap) : NULL;
}

/* A receiver also tries a new kind, and no priors. The surprise is the least of the three. */
static void measure_surprise(jscc_source_model *self, jscc_placement place, const uint8_t *bytes,
                             size_t length, jscc_surprise *surprise)
{
    const jscc_prediction *known = place.kind ? predict(self, place.kind, length, place.gap) : NULL;
    float bits[3][JSCC_MAX_PACKET_BYTES];
    double totals[3] = {0};
    for (size_t byte = 0; byte < length; byte++) {
        totals[0] += bits[0][byte] = 8;
        totals[1] += bits[1][byte] = -log2f(self->frequencies[bytes[byte]]);
        totals[2] += bits[2][byte] = known ? -log2f(known->probabilities[byte][bytes[byte]]) : 8;
    }
    size_t best = jscc_source_model_byte_entropy(self) < 8 && totals[1] < totals[0];
    best = totals[2] < totals[best] ? 2 : best;
    surprise->bits = totals[best];
    if (surprise->byte_bits)
        memcpy(surprise->byte_bits, bits[best], length * sizeof(float));
}

static void count_frequencies(jscc_source_model *self, const uint8_t *bytes, size_t length)
{
    const double so_far = FIRST_BYTES + (double)self->kinds.packets * (double)length;
    const float share = (float)((double)length / fmin(so_far, FREQUENCY_MEMORY));
    for (size_t value = 0; value < 256; value++)
        self->frequencies[value] += share * (UNIFORM_SHARE / 256 - self->frequencies[value]);
    for (size_t byte = 0; byte < length; byte++)
        self->frequencies[bytes[byte]] += share * (1 - UNIFORM_SHARE) / (float)length;
}

bool jscc_check_packet_length(size_t length, jscc_error *error)
{
    return (length >= 1 && length <= JSCC_MAX_PACKET_BYTES) ||
           jscc_reject(error, "a packet of %zu bytes is out of the range 1 to %d", length,
                       JSCC_MAX_PACKET_BYTES);
}

bool jscc_source_model_learn(jscc_source_model *model, const uint8_t *bytes, size_t length,
                             double time, jscc_surprise *surprise, jscc_error *error)
{
    if (!jscc_check_packet_length(length, error))
        return false;
    const jscc_placement place = jscc_kinds_place(&model->kinds, bytes, length);
    if (surprise)
        measure_surprise(model, place, bytes, length, surprise);
    const jscc_kind *kind = jscc_kinds_append(&model->kinds, place, bytes, length, time, error);
    if (!kind)
        return false;
    if (surprise)
        surprise->kind = kind->number;
    count_frequencies(model, bytes, length);
    return true;
}
