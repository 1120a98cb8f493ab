/* The chain of stages that cleans a segment of samples. */
#include "link/burst/front_end/front_end.h"

#include "link/burst/front_end/blanker.h"
#include "link/burst/front_end/dc.h"

#include <math.h>

jscc_front_end jscc_front_end_for(size_t capacity, jscc_arena *arena)
{
    return (jscc_front_end){.excisor = jscc_excisor_create(capacity + JSCC_SEGMENT_MULTIPLE, arena),
                            .weighting = jscc_weighting_for(capacity, arena)};
}

bool jscc_front_end_run(jscc_front_end *self, const jscc_input *input, jscc_span span,
                        jscc_weighting_rule rule, jscc_segment *segment)
{
    const int64_t first = jscc_later(span.first, input->first);
    const int64_t count = jscc_earlier(span.end, input->end) - first;
    if (count <= 0)
        return false;
    segment->start = jscc_later(first - span.margin, input->first);
    const size_t loaded =
        (size_t)(jscc_earlier(span.end + span.margin, input->end) - segment->start);
    segment->centre = span.centre;
    jscc_input_read(input, span.centre, segment->start, loaded, segment->samples);
    jscc_segment_load(segment, loaded);
    jscc_remove_dc(segment);
    jscc_segment_measure(segment);

    /* The blanker runs before the excisor, which would smear an impulse over a whole spectrum. It
     * runs again after it, because a strong tone can hide an impulse. */
    jscc_blank_impulses(segment);
    jscc_excision excision = jscc_excisor_run(self->excisor, segment);
    excision.frequency += excision.tones > 0 ? span.centre : 0;
    segment->has_notches = excision.has_changed_samples;
    if (span.margin > 0)
        jscc_segment_crop(segment, first, (size_t)count);
    if (span.margin > 0 || segment->has_notches)
        jscc_segment_measure(segment);
    if (segment->has_notches)
        jscc_blank_impulses(segment);
    const double weight = jscc_weighting_run(&self->weighting, segment, rule);
    const double blanked = fmax((double)count - weight, 0);
    segment->interference =
        (jscc_interference){excision.tones, excision.frequency, blanked / (double)count, 0};
    self->sums.tones += excision.tones * (double)count;
    self->sums.blanked += blanked;
    if (excision.tones > 0)
        self->sums.tone_frequency = excision.frequency;
    self->summed_samples += (double)count;
    return true;
}

jscc_interference jscc_front_end_means(const jscc_front_end *self, const jscc_input *input)
{
    const double samples = fmax(self->summed_samples, 1);
    return (jscc_interference){self->sums.tones / samples, self->sums.tone_frequency,
                               self->sums.blanked / samples,
                               input->clipping.clipped_values / fmax(input->clipping.values, 1)};
}
