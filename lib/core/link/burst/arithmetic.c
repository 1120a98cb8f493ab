/* Frequency translation, over both forms of VOLK's rotator. */
#include "link/burst/arithmetic.h"

#include <volk/volk.h>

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
