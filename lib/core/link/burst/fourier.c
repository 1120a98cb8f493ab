/* FFTW's transforms, with their buffers. */
#include "link/burst/fourier.h"

#include "base/error.h"

#include <stdlib.h>

bool jscc_fourier_init(jscc_fourier *transform, size_t size, int sign, jscc_error *error)
{
    *transform = (jscc_fourier){jscc_allocate(size, sizeof(float complex), error),
                                jscc_allocate(size, sizeof(float complex), error), NULL};
    if (!transform->in || !transform->out)
        return false;
    /* Other threads may be planning too, GNU Radio's among them. */
    fftwf_make_planner_thread_safe();
    transform->plan =
        fftwf_plan_dft_1d((int)size, transform->in, transform->out, sign, FFTW_ESTIMATE);
    return transform->plan || jscc_fail(error, "FFTW cannot plan a transform of %zu points", size);
}

void jscc_fourier_free(jscc_fourier *transform)
{
    if (transform->plan)
        fftwf_destroy_plan(transform->plan);
    free(transform->in);
    free(transform->out);
}
