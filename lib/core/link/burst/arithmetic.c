/* Filter design, and frequency translation over both forms of VOLK's rotator. */
#include "link/burst/arithmetic.h"

#include <volk/volk.h>

double jscc_low_pass(double time, double cutoff, double reach)
{
    if (fabs(time) >= reach)
        return 0;
    const double angle = M_PI * time / reach;
    const double window = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle);
    return window * (time == 0 ? 2 * cutoff : sin(2 * M_PI * cutoff * time) / (M_PI * time));
}

void jscc_rotate(const float complex *in, float complex *out, size_t count, double phase,
                 double frequency)
{
    const float complex step = jscc_phasor(frequency);
    float complex phasor = jscc_phasor(phase);
    /* VOLK writes its version as an octal number, with two digits for each part. */
#if VOLK_VERSION >= 030100
    volk_32fc_s32fc_x2_rotator2_32fc(out, in, &step, &phasor, (unsigned)count);
#else
    volk_32fc_s32fc_x2_rotator_32fc(out, in, step, &phasor, (unsigned)count);
#endif
}
