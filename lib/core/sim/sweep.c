/* Reading, checking and packing a sweep. */
#include "sim/sweep.h"

#include "base/error.h"
#include "base/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#define MAX_ATTENUATION_DB 100.0

/* Multiplying by this odd number carries any change in the word into its top bits, which are sent
 * first. The second is its inverse modulo 2^64. */
#define SPREAD UINT64_C(0x9E3779B97F4A7C15)
#define GATHER UINT64_C(0xF1DE83E19937733D)

double jscc_sweep_attenuation(const jscc_sweep *sweep, size_t step)
{
    return round((sweep->first_db + (double)step * sweep->step_db) * 1e9) / 1e9 + 0.0;
}

bool jscc_check_sweep(const jscc_sweep *sweep, jscc_error *error)
{
    if (sweep->steps == 0)
        return true;
    if (sweep->steps > JSCC_MAX_POINTS)
        return jscc_reject(error, "a sweep has at most %d steps, not %zu", JSCC_MAX_POINTS,
                           sweep->steps);
    if (sweep->frames < 1 || sweep->frames > JSCC_MAX_STEP_FRAMES)
        return jscc_reject(error, "a sweep needs 1 to %d frames a step, not %" PRIu64,
                           JSCC_MAX_STEP_FRAMES, sweep->frames);
    const double ends[] = {sweep->first_db, jscc_sweep_attenuation(sweep, sweep->steps - 1)};
    for (size_t i = 0; i < JSCC_COUNT(ends); i++)
        if (!(ends[i] >= 0 && ends[i] <= MAX_ATTENUATION_DB))
            return jscc_reject(error, "a sweep's attenuations are from 0 to %g dB, not %g",
                               MAX_ATTENUATION_DB, ends[i]);
    return true;
}

bool jscc_sweep_parse(const char *text, uint64_t frames, jscc_sweep *sweep, jscc_error *error)
{
    jscc_range range;
    if (!jscc_parse_range("the sweep", text, JSCC_MAX_POINTS, &range, error))
        return false;
    *sweep = (jscc_sweep){range.first, range.count > 1 ? range.step : 0, range.count, frames};
    return jscc_check_sweep(sweep, error);
}

uint64_t jscc_sweep_to_word(const jscc_sweep *sweep)
{
    const uint64_t first = (uint16_t)lround(100 * sweep->first_db);
    const uint64_t step = (uint16_t)lround(100 * sweep->step_db);
    const uint64_t fields = sweep->frames << 40 | (uint64_t)sweep->steps << 32 | first << 16 | step;
    return sweep->steps ? fields * SPREAD : 0;
}

jscc_sweep jscc_sweep_from_word(uint64_t word)
{
    const uint64_t fields = word * GATHER;
    return (jscc_sweep){.first_db = (uint16_t)(fields >> 16) / 100.0,
                        .step_db = (int16_t)fields / 100.0,
                        .steps = (uint8_t)(fields >> 32),
                        .frames = fields >> 40};
}

jscc_sweep_text jscc_sweep_describe(const jscc_sweep *sweep)
{
    jscc_sweep_text own;
    snprintf(own.text, sizeof own.text, "%g:%g:%g with %" PRIu64 " frames a step", sweep->first_db,
             jscc_sweep_attenuation(sweep, sweep->steps - 1), sweep->steps > 1 ? sweep->step_db : 1,
             sweep->frames);
    return own;
}
