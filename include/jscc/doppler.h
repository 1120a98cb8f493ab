/**
 * @file
 * Takes a predicted Doppler shift off a stream of samples.
 *
 * A receiver follows a low orbit by itself while the signal is strong or the symbol rate high. With
 * a tracking program's prediction it need only find what that leaves.
 */
#ifndef JSCC_DOPPLER_H
#define JSCC_DOPPLER_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

JSCC_BEGIN_DECLS

/** Times below this many seconds count from a stream's first sample, and later ones from 1970. */
#define JSCC_RELATIVE_TIMES 1e8

/** A shift as a function of time, which a cubic spline interpolates. */
typedef struct jscc_doppler_table jscc_doppler_table;

/**
 * Reads a Doppler file, each line of which has a time and a shift in Hz.
 * @param path The file's name.
 * @param[out] error Receives the cause of a failure, with its line.
 * @return A table for jscc_doppler_table_destroy(), or NULL.
 */
JSCC_API jscc_doppler_table *jscc_doppler_table_load(const char *path, jscc_error *error);

/**
 * Frees a table.
 * @param table The table, or NULL.
 */
JSCC_API void jscc_doppler_table_destroy(jscc_doppler_table *table);

/** What a table covers. */
typedef struct {
    double first_time;    /**< In seconds. */
    double last_time;     /**< In seconds. */
    double largest_shift; /**< The largest magnitude, in Hz. */
} jscc_doppler_extent;

/**
 * Describes a table.
 * @param table The table.
 * @return What it covers.
 */
JSCC_API jscc_doppler_extent jscc_doppler_table_extent(const jscc_doppler_table *table);

/**
 * Gives the shift at a time.
 * @param table The table.
 * @param time In seconds. Before the first and after the last, the shift stays as it is there.
 * @return The shift in Hz.
 */
JSCC_API double jscc_doppler_table_shift(const jscc_doppler_table *table, double time);

/** An oscillator that follows a shift without a step in its phase. */
typedef struct jscc_doppler_corrector jscc_doppler_corrector;

/**
 * Creates a corrector.
 * @param sample_rate In samples a second.
 * @param table The shifts, which must outlive the result; or NULL for a shift of 0 until
 *     jscc_doppler_corrector_steer() is called.
 * @param start_time The table's time of the first sample.
 * @param[out] error Receives the cause of a failure, such as a shift beyond the samples' band.
 * @return A corrector for jscc_doppler_corrector_destroy(), or NULL.
 */
JSCC_API jscc_doppler_corrector *jscc_doppler_corrector_create(double sample_rate,
                                                               const jscc_doppler_table *table,
                                                               double start_time,
                                                               jscc_error *error);

/**
 * Frees a corrector.
 * @param corrector The corrector, or NULL.
 */
JSCC_API void jscc_doppler_corrector_destroy(jscc_doppler_corrector *corrector);

/**
 * Says what the shift is at the next sample. A step of frequency would ruin the burst that it falls
 * in, so the corrector glides along the trend of the latest values. It takes the first value, and
 * one that is far off that trend, at once.
 * @param corrector The corrector, which then no longer uses its table.
 * @param shift In Hz.
 * @param[out] error Receives the cause of a failure.
 * @return False if the shift lies beyond the samples' band.
 */
JSCC_API bool jscc_doppler_corrector_steer(jscc_doppler_corrector *corrector, double shift,
                                           jscc_error *error);

/**
 * Moves samples down by the shift.
 * @param corrector The corrector.
 * @param in Complex samples.
 * @param count Their number.
 * @param[out] out Receives as many. It may be `in`.
 */
JSCC_API void jscc_doppler_corrector_run(jscc_doppler_corrector *corrector, const float *in,
                                         size_t count, float *out);

JSCC_END_DECLS
#endif
