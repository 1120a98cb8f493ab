/* The receiver's recent input. */
#include "link/burst/input.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/arithmetic.h"
#include "link/burst/layout.h"

#include <string.h>

/* A sample with a larger value becomes 0, because its square would overflow in later stages. */
#define LARGEST_VALUE 1e9F

/* Decimation leaves at least this many samples a symbol, so that a sender can be followed a dozen
 * symbol rates away. It leaves fewer if the wide buffer would have more than so many samples. */
#define WIDE_SAMPLES_PER_SYMBOL 32.0
#define LEAST_WIDE_SAMPLES_PER_SYMBOL 4.0
#define MOST_WIDE_SAMPLES 8e6

/* A search covers JSCC_MAX_FREQUENCY_OFFSET to each side, so neighbours at this distance overlap.
 */
#define CHANNEL_SPACING 0.45

enum {
    /* This much room is kept for what the filters hold back, and for their rounding. */
    RESERVE = 2 * JSCC_DECIMATOR_DELAY
};

/* Returns how far from the samples' centre a signal still lies within their band. */
static double farthest_in(double samples_per_symbol)
{
    return (samples_per_symbol - 1) / 2;
}

static bool check_search(double samples_per_symbol, double offset, double search, jscc_error *error)
{
    const double room = farthest_in(samples_per_symbol) - fabs(offset);
    return search <= fmax(room, JSCC_MAX_FREQUENCY_OFFSET) + 1e-9 ||
           jscc_reject(error,
                       "a search of %g symbol rates is wider than the samples, which leave %g to "
                       "each side of the signal at %g samples a symbol",
                       search, room, samples_per_symbol);
}

bool jscc_check_input(double samples_per_symbol, jscc_uncertainty uncertainty, jscc_error *error)
{
    if (!(uncertainty.frequency >= 0 && uncertainty.frequency <= JSCC_MAX_SEARCH))
        return jscc_reject(error, "a search of %g symbol rates is out of range: 0 to %d",
                           uncertainty.frequency, JSCC_MAX_SEARCH);
    if (!(uncertainty.clock_ppm >= 0 && uncertainty.clock_ppm <= JSCC_MAX_CLOCK_PPM))
        return jscc_reject(error, "a clock error of %g ppm is out of range: 0 to %d",
                           uncertainty.clock_ppm, JSCC_MAX_CLOCK_PPM);
    return jscc_check_samples_per_symbol(samples_per_symbol, error) &&
           check_search(samples_per_symbol, 0, uncertainty.frequency, error);
}

jscc_input jscc_input_for(double samples_per_symbol, double search, size_t capacity,
                          jscc_arena *arena)
{
    jscc_input self = {
        .samples_per_symbol = samples_per_symbol,
        .widest_search = search,
        .search = search,
        .clipping.kernels = JSCC_PICK_KERNELS(jscc_signal_kernels, jscc_signal_isa(arena)),
        .chunk = jscc_arena_allocate(arena, JSCC_DECIMATOR_CHUNK, sizeof(float complex)),
        .samples = jscc_arena_allocate(arena, capacity + RESERVE, sizeof(float complex)),
        .capacity = capacity};
    if (samples_per_symbol == JSCC_OVERSAMPLING)
        return self;
    const double least =
        fmax(fmin(WIDE_SAMPLES_PER_SYMBOL, MOST_WIDE_SAMPLES / (double)capacity),
             fmax((search + 1) / JSCC_DECIMATED_BAND, LEAST_WIDE_SAMPLES_PER_SYMBOL));
    const int stages = (int)fmax(log2(samples_per_symbol / least), 0);
    const double wide = ldexp(samples_per_symbol, -stages);
    self.reach = stages > 0 ? JSCC_DECIMATED_BAND * wide - 1 : wide - 1;
    self.decimator = stages > 0 ? jscc_decimator_create((size_t)stages, arena) : NULL;
    self.resampler = jscc_resampler_for(wide, arena);
    self.wide = jscc_arena_reserve(arena,
                                   (size_t)((double)(capacity + RESERVE) * self.resampler.step) +
                                       3 * self.resampler.taps,
                                   sizeof(float complex));
    return self;
}

bool jscc_input_tune(jscc_input *self, double offset, jscc_error *error)
{
    const double farthest = farthest_in(self->samples_per_symbol);
    if (!(fabs(offset) <= farthest))
        return jscc_reject(error,
                           "an offset of %g symbol rates is outside the band: at %g samples a "
                           "symbol, the limit is %g to each side",
                           offset, self->samples_per_symbol, farthest);
    if (!check_search(self->samples_per_symbol, offset, self->search, error))
        return false;
    self->frequency = -offset / self->samples_per_symbol;
    return true;
}

void jscc_input_narrow(jscc_input *self, double search)
{
    self->search = search < self->widest_search ? search : self->widest_search;
}

size_t jscc_input_channels(const jscc_input *self, double followed,
                           double centres[JSCC_MAX_CHANNELS])
{
    const double beyond = self->wide ? fmax(self->search - JSCC_MAX_FREQUENCY_OFFSET, 0) : 0;
    const long pairs = (long)ceil(beyond / CHANNEL_SPACING - 1e-9);
    size_t count = 0;
    for (long i = -pairs; i <= pairs; i++)
        centres[count++] = i == 0 ? 0 : beyond * (double)i / (double)pairs;
    /* A sender near the edge of the search may be about to leave it. */
    if (fabs(followed) > beyond + 0.8 * JSCC_MAX_FREQUENCY_OFFSET && fabs(followed) <= self->reach)
        centres[count++] = followed;
    return count;
}

double jscc_input_centre_for(const jscc_input *self, double frequency)
{
    return fabs(frequency) > JSCC_MAX_FREQUENCY_OFFSET
               ? fmax(fmin(frequency, self->reach), -self->reach)
               : 0;
}

static size_t held(const jscc_input *self)
{
    return (size_t)(self->end - self->first);
}

/* Returns the number of input samples that there is room for. */
static size_t room(const jscc_input *self)
{
    const size_t spare = self->capacity - jscc_min(held(self), self->capacity);
    return (size_t)((double)spare * self->samples_per_symbol / JSCC_OVERSAMPLING);
}

static void drop_before(jscc_input *self, int64_t position)
{
    if (position <= self->first)
        return;
    const size_t dropped = jscc_min((size_t)(position - self->first), held(self));
    self->first += (int64_t)dropped;
    memmove(self->samples, self->samples + dropped, held(self) * sizeof *self->samples);
    if (!self->wide)
        return;
    const int64_t first =
        (int64_t)((double)self->first * self->resampler.step) - (int64_t)self->resampler.reach;
    memmove(self->wide, self->wide + (first - self->wide_first),
            (size_t)(self->wide_end - first) * sizeof *self->wide);
    self->wide_first = first;
}

/* Returns the samples themselves if all are finite and within LARGEST_VALUE, and otherwise a copy
 * with zeros in place of the others. */
static const float *without_faults(jscc_input *self, const float *samples, size_t count)
{
    if (self->clipping.kernels->all_within(samples, LARGEST_VALUE, 2 * count))
        return samples;
    for (size_t i = 0; i < count; i++) {
        const float *own = samples + 2 * i;
        const bool is_valid = fabsf(own[0]) <= LARGEST_VALUE && fabsf(own[1]) <= LARGEST_VALUE;
        self->chunk[i] = is_valid ? own[0] + I * own[1] : 0;
    }
    return (const float *)self->chunk;
}

static void translate(jscc_input *self, const float *in, size_t count, float complex *out)
{
    if (self->frequency == 0)
        memcpy(out, in, count * sizeof *out);
    else
        jscc_rotate((const float complex *)in, out, count, self->phase, self->frequency);
    self->phase = fmod(self->phase + self->frequency * (double)count, 1);
}

static float complex *end_of_wide(const jscc_input *self)
{
    return self->wide + (self->wide_end - self->wide_first);
}

/* Takes `count` new samples of the wide buffer, and adds to the narrow one what they complete. */
static void resample(jscc_input *self, size_t count)
{
    self->wide_end += (int64_t)count;
    const double usable = (double)(self->wide_end - 1 - (int64_t)self->resampler.reach);
    const int64_t end = jscc_later((int64_t)floor(usable / self->resampler.step) + 1, self->end);
    jscc_resampler_run(&self->resampler, self->wide, self->wide_first, 0, self->end,
                       (size_t)(end - self->end), self->samples + held(self));
    self->end = end;
}

size_t jscc_input_write(jscc_input *self, const float *samples, size_t count, int64_t oldest_needed)
{
    if (room(self) == 0)
        drop_before(self, oldest_needed);
    count = jscc_min(count, room(self));
    for (size_t done = 0; done < count; done += JSCC_DECIMATOR_CHUNK) {
        const size_t size = jscc_min(count - done, JSCC_DECIMATOR_CHUNK);
        const float *values = without_faults(self, samples + 2 * done, size);
        jscc_clipping_meter_add(&self->clipping, values, size);
        if (self->decimator) {
            translate(self, values, size, jscc_decimator_input(self->decimator));
            resample(self, jscc_decimator_run(self->decimator, size, end_of_wide(self)));
        } else if (self->wide) {
            translate(self, values, size, end_of_wide(self));
            resample(self, size);
        } else {
            translate(self, values, size, self->samples + held(self));
            self->end += (int64_t)size;
        }
    }
    return count;
}

void jscc_input_read(const jscc_input *self, double centre, int64_t first, size_t count,
                     float complex *out)
{
    if (centre == 0)
        memcpy(out, self->samples + (first - self->first), count * sizeof *out);
    else
        jscc_resampler_run(&self->resampler, self->wide, self->wide_first, centre, first, count,
                           out);
}

void jscc_input_end(jscc_input *self)
{
    if (self->decimator && !self->has_ended)
        resample(self, jscc_decimator_flush(self->decimator, end_of_wide(self)));
    if (self->wide && !self->has_ended) {
        memset(end_of_wide(self), 0, self->resampler.reach * sizeof *self->wide);
        resample(self, self->resampler.reach);
    }
    self->has_ended = true;
}

void jscc_input_restart(jscc_input *self)
{
    self->first = self->end = self->wide_end = 0;
    self->wide_first = -(int64_t)self->resampler.reach;
    self->phase = 0;
    self->has_ended = false;
    if (self->wide)
        memset(self->wide, 0, self->resampler.reach * sizeof *self->wide);
}
