/* Bursts: packed frames as radio samples, and a receiver that finds them far below the noise.
 *
 * docs/link-format.md has the format. A sample is two floats. Samples a symbol need not be whole,
 * so that two radios with different sample rates can share a symbol rate.
 */
#ifndef JSCC_BURST_H
#define JSCC_BURST_H

#include <jscc/packing.h>

JSCC_BEGIN_DECLS

#define JSCC_BURST_VERSION 1
#define JSCC_MIN_SAMPLES_PER_SYMBOL 1.5
#define JSCC_MAX_SAMPLES_PER_SYMBOL 100.0

/* The roll-off of the root-raised-cosine pulse. */
#define JSCC_ROLL_OFF 0.35

/* The receiver looks for carriers this far off, as a share of the symbol rate. */
#define JSCC_MAX_FREQUENCY_OFFSET 0.25

/* A burst's length in symbols, with the silence around it. */
JSCC_API size_t jscc_burst_symbols(const jscc_code *code);

typedef struct jscc_burst_sender jscc_burst_sender;

/* No sample's magnitude exceeds `peak`. */
JSCC_API jscc_burst_sender *jscc_burst_sender_create(const jscc_code *code,
                                                     double samples_per_symbol, double peak,
                                                     jscc_error *error);
JSCC_API void jscc_burst_sender_destroy(jscc_burst_sender *sender);

/* In one burst. */
JSCC_API size_t jscc_burst_sender_samples(const jscc_burst_sender *sender);

/* The mean power of its samples, silence aside. Times the samples a symbol, that is Es. */
JSCC_API double jscc_burst_sender_power(const jscc_burst_sender *sender);

/* Turns jscc_packed_frame_bits() bits, one a byte, into a burst. */
JSCC_API void jscc_burst_sender_run(jscc_burst_sender *sender, const uint8_t *bits, float *samples);

/* What the receiver found in the band beside the signal and the noise. */
typedef struct {
    double tones;          /* the number of tones and narrow-band senders that it removed */
    double tone_frequency; /* of the strongest, as a share of the symbol rate */
    double blanked;        /* the share of samples that were lost, or too loud to be of use */
    double clipped;        /* the share of I and Q values that lay at the converter's limits */
} jscc_interference;

#define JSCC_MAX_RAYS 8

/* One term of the channel's impulse response. An echo between two samples takes two. */
typedef struct {
    double delay; /* in symbols after the strongest ray, in steps of a half */
    double gain;  /* its amplitude over the strongest ray's */
    double phase; /* in radians, against the strongest ray's */
} jscc_ray;

/* A received burst. It is valid until the next call to its receiver. */
typedef struct {
    const float *llrs;    /* jscc_packed_frame_bits() of them */
    const float *symbols; /* as many complex ones, turned and scaled to lie around -1 and +1 */
    double position;      /* of the preamble's first symbol, in samples from the stream's start */
    double snr_db;        /* the mean Es/N0 per symbol, after the equaliser */
    double frequency; /* the carrier's offset at the burst's start, as a share of the symbol rate */
    double clock_ppm; /* how much faster the sender's sample clock runs */

    /* The Es/N0 of a steady path that would carry as much. Fading and blanking put it below snr_db.
     */
    double effective_snr_db;
    double frequency_change; /* from the burst's start to its end, as a share of the symbol rate */
    double fading_db;        /* how far the signal's lowest power lies below its mean */
    bool swapped_iq;         /* whether the spectrum is inverted, as when I and Q are swapped */
    jscc_interference interference;
    size_t ray_count;             /* 1 if there is no echo */
    jscc_ray rays[JSCC_MAX_RAYS]; /* the strongest is the first */
} jscc_burst;

typedef struct jscc_burst_receiver jscc_burst_receiver;

JSCC_API jscc_burst_receiver *
jscc_burst_receiver_create(const jscc_code *code, double samples_per_symbol, jscc_error *error);
JSCC_API void jscc_burst_receiver_destroy(jscc_burst_receiver *receiver);

/* Tunes to a signal that lies `offset` symbol rates above the samples' centre, from the next sample
 * on. Frequencies in reports count from there. Fails if the signal would lie outside the band. */
JSCC_API bool jscc_burst_receiver_tune(jscc_burst_receiver *receiver, double offset,
                                       jscc_error *error);

/* Returns the means over all samples so far, whether they held bursts or not. */
JSCC_API jscc_interference jscc_burst_receiver_interference(const jscc_burst_receiver *receiver);

/* Takes as many samples as it has room for, and returns how many. There is room whenever
 * jscc_burst_receiver_read() has returned NULL. A sample that is not finite counts as lost. */
JSCC_API size_t jscc_burst_receiver_write(jscc_burst_receiver *receiver, const float *samples,
                                          size_t count);

/* The next burst whose samples have all been written, or NULL. */
JSCC_API const jscc_burst *jscc_burst_receiver_read(jscc_burst_receiver *receiver);

/* Ends the stream, so that a burst that is cut short can be read too. Once reading has returned
 * NULL, the receiver is ready for a new stream. */
JSCC_API void jscc_burst_receiver_end(jscc_burst_receiver *receiver);

JSCC_END_DECLS
#endif
