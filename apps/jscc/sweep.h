/* A simulation over a range of SNRs: what its parts share. */
#ifndef JSCC_APP_SWEEP_H
#define JSCC_APP_SWEEP_H

#include "analysis.h"

#include "base/checkpoint.h"

typedef struct {
    double snr_db; /* in the user's unit */
    jscc_counts counts;
    double seconds;
    uint64_t earlier_frames; /* that a checkpoint holds from another revision of the decoder */
} sweep_point;

typedef struct {
    jscc_code *code;
    jscc_simulation simulation;
    snr_unit unit;
    sweep_point *points;
    size_t count;
    jscc_checkpoint checkpoint;
} sweep;

static inline size_t sweep_bits(const sweep *self)
{
    return jscc_simulated_bits(self->code, &self->simulation);
}

static inline size_t sweep_symbols(const sweep *self)
{
    return jscc_simulated_symbols(self->code, &self->simulation);
}

/* Returns the settings that decide a frame's outcome, as results and checkpoints state them. */
json_t *sweep_settings_json(const sweep *self);

void print_sweep_heading(const sweep *self);
void print_sweep_row(FILE *stream, const sweep_point *point, char end);

/* Both leave out the points that have no frames yet. */
json_t *sweep_json(const sweep *self);
bool save_sweep_csv(const sweep *self, const char *path, jscc_error *error);

/* Takes the counts from a checkpoint, if the file exists. It must be of the same simulation, but
 * the limits on frames and errors may have been raised. */
bool load_checkpoint(sweep *self, const char *path, jscc_error *error);
bool save_checkpoint(const sweep *self, jscc_error *error);

/* Says on standard error which points add up the counts of two revisions of the decoder. */
void warn_of_mixed_counts(const sweep *self);

#endif
