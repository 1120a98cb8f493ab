/* The chain of stages that cleans a segment of samples. */
#include "link/burst/front_end/front_end.h"

#include "link/burst/front_end/blanker.h"
#include "link/burst/front_end/dc.h"

#include <math.h>

bool jscc_front_end_init(jscc_front_end *self, size_t capacity, jscc_error *error)
{
    *self =
        (jscc_front_end){.excisor = jscc_excisor_create(capacity + JSCC_SEGMENT_MULTIPLE, error)};
    return self->excisor && jscc_segment_init(&self->segment, capacity, error) &&
           jscc_weighting_init(&self->weighting, capacity, error);
}

void jscc_front_end_free(jscc_front_end *self)
{
    jscc_excisor_destroy(self->excisor);
    jscc_segment_free(&self->segment);
    jscc_weighting_free(&self->weighting);
}

void jscc_front_end_run(jscc_front_end *self, const float complex *samples, size_t count,
                        jscc_weighting_rule rule)
{
    jscc_segment *segment = &self->segment;
    jscc_segment_load(segment, samples, count);
    jscc_remove_dc(segment);
    jscc_segment_measure(segment);

    /* The blanker runs before the excisor, which would smear an impulse over a whole spectrum. It
     * runs again after it, because a strong tone can hide an impulse. */
    jscc_blank_impulses(segment);
    const jscc_excision excision = jscc_excisor_run(self->excisor, segment);
    if (excision.has_changed_samples) {
        jscc_segment_measure(segment);
        jscc_blank_impulses(segment);
    }
    const double weight = jscc_weighting_run(&self->weighting, segment, rule);
    self->interference = (jscc_interference){.tones = excision.tones,
                                             .tone_frequency = excision.frequency,
                                             .blanked = fmax(1 - weight / (double)count, 0)};
}
