/* FFTW's transforms, with their buffers. */
#include "link/burst/fourier.h"

#include "base/error.h"

static void destroy_plan(void *plan)
{
    fftwf_destroy_plan(plan);
}

jscc_fourier jscc_fourier_for(size_t size, int sign, jscc_arena *arena)
{
    jscc_fourier self = {jscc_arena_allocate(arena, size, sizeof(float complex)),
                         jscc_arena_allocate(arena, size, sizeof(float complex)), NULL};
    if (arena->has_failed)
        return self;
    /* Other threads may be planning too, GNU Radio's among them. */
    fftwf_make_planner_thread_safe();
    self.plan = fftwf_plan_dft_1d((int)size, self.in, self.out, sign, FFTW_ESTIMATE);
    if (!jscc_arena_adopt(arena, self.plan, destroy_plan))
        jscc_fail(&arena->error, "FFTW cannot plan a transform of %zu points", size);
    return self;
}
