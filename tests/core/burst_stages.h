/* The burst receiver's stages, for tests in C++. Their headers spell complex numbers as C does. */
#ifndef JSCC_TESTS_BURST_STAGES_H
#define JSCC_TESTS_BURST_STAGES_H

#include "radio_path.h"
#include "support.h"

#include <complex.h>
#include <fftw3.h>

extern "C" {
#define complex __complex__
#include "link/burst/demodulation/acquisition.h"
#include "link/burst/demodulation/equaliser.h"
#include "link/burst/demodulation/preamble.h"
#include "link/burst/detector.h"
#include "link/burst/front_end/blanker.h"
#include "link/burst/front_end/clipping.h"
#include "link/burst/front_end/dc.h"
#include "link/burst/front_end/front_end.h"
#include "link/burst/front_end/resampler.h"
#include "link/burst/sender.h"
#include "link/burst/synchroniser.h"
#include "link/bursts.h"
#undef complex
}

using c_sample = __complex__ float;

inline c_sample *c_samples(sample_vector &samples)
{
    return reinterpret_cast<c_sample *>(samples.data());
}

inline std::complex<float> from_c(c_sample value)
{
    return {__real__ value, __imag__ value};
}

inline sample_vector white_noise(size_t count, double power, std::mt19937 &random)
{
    std::normal_distribution<float> normal(0, static_cast<float>(std::sqrt(power / 2)));
    sample_vector samples(count);
    for (std::complex<float> &sample : samples)
        sample = {normal(random), normal(random)};
    return samples;
}

/* `frequency` is in cycles a sample. */
inline std::complex<float> tone_at(size_t sample, double frequency, double power = 1)
{
    return std::complex<float>(
        std::polar(std::sqrt(power), 2 * M_PI * frequency * static_cast<double>(sample)));
}

#endif
