/* The receiver's recent input: tuned, resampled, and with its clipping measured.
 *
 *     tune -> decimate -> the wide buffer -> resample -> the narrow buffer
 *
 * The narrow buffer has JSCC_OVERSAMPLING samples a symbol around the tuning. A signal that lies
 * farther off is resampled from the wide buffer each time that it is read.
 */
#ifndef JSCC_LINK_BURST_INPUT_H
#define JSCC_LINK_BURST_INPUT_H

#include "link/burst/front_end/clipping.h"
#include "link/burst/front_end/decimator.h"
#include "link/burst/front_end/resampler.h"

#include <jscc/burst.h>

enum {
    /* The most frequencies that a search is made around. */
    JSCC_MAX_CHANNELS = 5 * JSCC_MAX_SEARCH
};

/* Positions count resampled samples from the start of the stream. Frequencies are in symbol rates
 * from the tuning. */
typedef struct {
    double samples_per_symbol; /* before decimating */
    double widest_search;
    double search;
    double reach;     /* the farthest frequency that can be read */
    double frequency; /* to translate by, in cycles an input sample */
    double phase;     /* of that translation, in cycles */
    jscc_clipping_meter clipping;
    float complex *chunk;
    jscc_decimator *decimator; /* NULL if the rate is low enough as it is */
    jscc_resampler resampler;

    float complex *wide; /* NULL if the rate is right as it is */
    int64_t wide_first;
    int64_t wide_end;

    float complex *samples;
    size_t capacity;
    int64_t first; /* the position of samples[0] */
    int64_t end;   /* the position after the latest sample */
    bool has_ended;
} jscc_input;

static inline int64_t jscc_earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t jscc_later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* Checks a receiver's settings. */
bool jscc_check_input(double samples_per_symbol, jscc_uncertainty uncertainty, jscc_error *error);

/* It has room for `capacity` samples. */
jscc_input jscc_input_for(double samples_per_symbol, double search, size_t capacity,
                          jscc_arena *arena);

/* These do what jscc_burst_receiver_tune() and jscc_burst_receiver_narrow() do. */
bool jscc_input_tune(jscc_input *self, double offset, jscc_error *error);
void jscc_input_narrow(jscc_input *self, double search);

/* Writes the frequencies to search around, and returns their number. They cover the search, and
 * the frequency of a sender that is being followed, which is NaN if there is none. */
size_t jscc_input_channels(const jscc_input *self, double followed,
                           double centres[JSCC_MAX_CHANNELS]);

/* Returns the frequency to read a signal around: 0 where that serves, which is cheapest. */
double jscc_input_centre_for(const jscc_input *self, double frequency);

/* Takes as many of the samples as there is room for, and returns their number. It makes room by
 * dropping the samples before `oldest_needed`. A sample that is not finite becomes 0. */
size_t jscc_input_write(jscc_input *self, const float *samples, size_t count,
                        int64_t oldest_needed);

/* Copies samples that it holds, with the frequency `centre` moved to 0. */
void jscc_input_read(const jscc_input *self, double centre, int64_t first, size_t count,
                     float complex *out);

/* Ends the stream, and appends the samples that the filters held back. */
void jscc_input_end(jscc_input *self);

/* Begins a new stream at position 0. */
void jscc_input_restart(jscc_input *self);

#endif
