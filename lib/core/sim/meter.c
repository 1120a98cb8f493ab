/* Counts a live stream's errors against the Bernoulli source, and stays aligned with it. */
#include "base/bits.h"
#include "base/error.h"
#include "sim/counts.h"

#include <jscc/source.h>
#include <stdlib.h>

/* The number of frames that are tried for one that is not the expected one. The long search takes a
 * few milliseconds, so it is kept for frames whose checks hold. */
#define SHORT_SEARCH 256U
#define LONG_SEARCH (1U << 20)

struct jscc_meter {
    jscc_source *source;
    size_t frame_bits;
    uint8_t *reference;
    bool started;
    uint64_t next_frame;
    jscc_counts counts;
};

jscc_meter *jscc_meter_create(size_t frame_bits, double p, uint64_t seed, jscc_error *error)
{
    jscc_meter *meter = jscc_allocate(1, sizeof *meter, error);
    if (!meter)
        return NULL;
    meter->frame_bits = frame_bits;
    meter->source = jscc_source_create(frame_bits, p, seed, error);
    if (meter->source)
        meter->reference = jscc_allocate(frame_bits, 1, error);
    if (meter->reference)
        return meter;
    jscc_meter_destroy(meter);
    return NULL;
}

void jscc_meter_destroy(jscc_meter *meter)
{
    if (!meter)
        return;
    jscc_source_destroy(meter->source);
    free(meter->reference);
    free(meter);
}

bool jscc_meter_set_p(jscc_meter *meter, double p, jscc_error *error)
{
    return jscc_source_set_p(meter->source, p, error);
}

static size_t errors_against(const jscc_meter *meter, const uint8_t *bits, uint64_t frame)
{
    jscc_source_frame(meter->source, frame, meter->reference);
    return jscc_bits_distance(bits, meter->reference, meter->frame_bits);
}

/* Returns whether a frame with this many errors is a damaged copy of the reference. Any other frame
 * would differ in about as many positions as it has rare bits, or more. */
static bool resembles_reference(const jscc_meter *meter, size_t errors)
{
    const size_t ones = jscc_bits_weight(meter->reference, meter->frame_bits);
    return errors <= jscc_min(ones, meter->frame_bits - ones) / 2;
}

/* Returns a frame's number. It searches ahead, and then from 0, where a sender that started again
 * would be. A frame that is too damaged to recognise is taken for the expected one. */
static uint64_t recognise(const jscc_meter *meter, const uint8_t *bits, jscc_frame_number number,
                          bool vouched_for)
{
    const uint64_t reach = vouched_for ? LONG_SEARCH : SHORT_SEARCH;
    const uint64_t stride = number.modulus;
    uint64_t frame = jscc_first_fit(number, meter->next_frame);
    if (!jscc_source_find(meter->source, bits, frame, stride, reach, &frame))
        jscc_source_find(meter->source, bits, jscc_first_fit(number, 0), stride,
                         jscc_min(reach, frame / stride), &frame);
    return frame;
}

jscc_counts jscc_meter_add_frame(jscc_meter *meter, const uint8_t *bits, jscc_frame_number number,
                                 const jscc_decode_result *result, uint64_t *frame)
{
    const bool numbered = number.modulus == 0;
    *frame = numbered ? number.remainder : jscc_first_fit(number, meter->next_frame);
    size_t errors = errors_against(meter, bits, *frame);
    if (!numbered && !resembles_reference(meter, errors)) {
        *frame = recognise(meter, bits, number, !result || result->checks_hold);
        errors = errors_against(meter, bits, *frame);
    }
    const bool has_gap = meter->started && *frame > meter->next_frame;
    jscc_counts counts = jscc_lost_counts(has_gap ? *frame - meter->next_frame : 0);
    meter->started |= numbered || resembles_reference(meter, errors);
    meter->next_frame = *frame + 1;
    jscc_counts_add(&counts, meter->frame_bits, errors, result);
    jscc_counts_merge(&meter->counts, &counts);
    return counts;
}

void jscc_meter_add(jscc_meter *meter, const uint8_t *bits, jscc_frame_number number,
                    const jscc_decode_result *result)
{
    uint64_t frame;
    jscc_meter_add_frame(meter, bits, number, result, &frame);
}

jscc_counts jscc_meter_counts(const jscc_meter *meter)
{
    return meter->counts;
}

void jscc_meter_reset(jscc_meter *meter)
{
    meter->counts = (jscc_counts){0};
}
