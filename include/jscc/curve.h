/**
 * @file
 * Error rates against the signal-to-noise ratio (SNR), as measured on a link.
 *
 * Frames are grouped into points by the steps of a sweep, or by steps that are found in the SNR.
 * They are never sorted by their own SNR, whose estimation noise would bend the curve.
 */
#ifndef JSCC_CURVE_H
#define JSCC_CURVE_H

#include <jscc/statistics.h>

JSCC_BEGIN_DECLS

/** The most steps of a sweep, and the most points of a curve. */
#define JSCC_MAX_POINTS 255

/** The most frames in a step of a sweep. */
#define JSCC_MAX_STEP_FRAMES 16777215

/** A sender's plan: so many frames at each of several attenuations. Zeros stand for no plan. */
typedef struct {
    double first_db; /**< The first step's attenuation. */
    double step_db;  /**< What each further step adds to it, which may be negative. */
    size_t steps;    /**< The number of steps. */
    uint64_t frames; /**< The frames in each step. */
} jscc_sweep;

/**
 * Reads a sweep as users write it.
 * @param text FROM:TO:STEP in dB, or one attenuation. Each is from 0 to 100.
 * @param frames The frames in each step.
 * @param[out] sweep Receives the sweep.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_sweep_parse(const char *text, uint64_t frames, jscc_sweep *sweep,
                               jscc_error *error);

/**
 * Gives a step's attenuation.
 * @param sweep The sweep.
 * @param step The step's index.
 * @return The attenuation in dB.
 */
JSCC_API double jscc_sweep_attenuation(const jscc_sweep *sweep, size_t step);

/** The counts of one frame, or of all frames at one SNR. */
typedef struct {
    uint64_t first_frame;  /**< The number of the first frame. */
    double attenuation_db; /**< That of the sweep's step, or NaN. */
    double snr_db;         /**< The mean SNR, or NaN. */

    /** If this is set, the step was too weak to measure, and its SNR follows from another's. */
    bool snr_is_inferred;

    jscc_counts counts;  /**< The errors after decoding. */
    uint64_t raw_bits;   /**< The channel bits that arrived. */
    uint64_t raw_errors; /**< Those among them whose hard decision was wrong. */
} jscc_point;

/**
 * Computes the bit error rate of uncoded BPSK in Gaussian noise, which is Q(sqrt(2 Es/N0)).
 * @param snr_db Es/N0 per symbol, in dB.
 * @return The bit error rate.
 */
JSCC_API double jscc_bpsk_ber(double snr_db);

/** Groups frames into points. */
typedef struct jscc_curve jscc_curve;

/**
 * Creates an empty curve.
 * @param sweep The plan, which is copied. Without one, a clear step in the SNR starts a new point.
 *     Past JSCC_MAX_POINTS, the point with the fewest frames then makes room.
 * @param[out] error Receives the cause of a failure.
 * @return A curve for jscc_curve_destroy(), or NULL.
 */
JSCC_API jscc_curve *jscc_curve_create(const jscc_sweep *sweep, jscc_error *error);

/**
 * Frees a curve.
 * @param curve The curve, or NULL.
 */
JSCC_API void jscc_curve_destroy(jscc_curve *curve);

/**
 * Forgets all frames.
 * @param curve The curve.
 */
JSCC_API void jscc_curve_reset(jscc_curve *curve);

/**
 * Counts a frame that arrived.
 * @param curve The curve.
 * @param frame The frame. Its counts include the frames that were lost just before it. Frames
 *     beyond a sweep's end are left out.
 */
JSCC_API void jscc_curve_add(jscc_curve *curve, const jscc_point *frame);

/**
 * Counts frames of a sweep that never arrived. Without a sweep it does nothing.
 * @param curve The curve.
 * @param first The number of the first of them.
 * @param count How many they are.
 */
JSCC_API void jscc_curve_add_lost(jscc_curve *curve, uint64_t first, uint64_t count);

/**
 * Makes the next frame start a new point, unless there is a sweep.
 * @param curve The curve.
 */
JSCC_API void jscc_curve_start_point(jscc_curve *curve);

/**
 * Reads the points, in the order in which they were measured.
 * @param curve The curve.
 * @param[out] points Receives up to JSCC_MAX_POINTS points.
 * @return Their number.
 */
JSCC_API size_t jscc_curve_points(const jscc_curve *curve, jscc_point *points);

/**
 * Adds up all frames.
 * @param curve The curve.
 * @return Their counts, with an SNR of NaN.
 */
JSCC_API jscc_point jscc_curve_total(const jscc_curve *curve);

/**
 * Checks that the SNR follows a sweep's attenuation. A leak or a saturated amplifier holds it back.
 * @param curve The curve.
 * @param[out] warning Receives the steps between which it does not, and the likely cause.
 * @return Whether it does, as far as is known.
 */
JSCC_API bool jscc_curve_follows_sweep(const jscc_curve *curve, jscc_error *warning);

JSCC_END_DECLS
#endif
