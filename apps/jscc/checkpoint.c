/* A simulation's checkpoint. A frame depends only on the seed and its number, so the counts are all
 * that there is to save. */
#include "sweep.h"

#include <inttypes.h>
#include <string.h>

bool save_checkpoint(const sweep *self, jscc_error *error)
{
    json_t *points = json_array();
    for (const sweep_point *point = self->points; point < self->points + self->count; point++) {
        const jscc_counts *counts = &point->counts;
        json_array_append_new(
            points,
            json_pack("{sf sI sI sI sI sI sI sf si sI si sI sI}", "snr_db", point->snr_db, "frames",
                      (json_int_t)counts->frames, "frame_errors", (json_int_t)counts->frame_errors,
                      "undetected_errors", (json_int_t)counts->undetected, "unfit_frames",
                      (json_int_t)counts->unfit, "bit_errors", (json_int_t)counts->bit_errors,
                      "iterations", (json_int_t)counts->iterations, "seconds", point->seconds,
                      "int8_revision", JSCC_INT8_REVISION, "earlier_frames",
                      (json_int_t)point->earlier_frames, "thorough_revision",
                      JSCC_THOROUGH_REVISION, "sent_bits", (json_int_t)counts->sent_bits,
                      "sent_bit_errors", (json_int_t)counts->sent_bit_errors));
    }
    return jscc_checkpoint_save(&self->checkpoint, points, error);
}

/* A missing key reads as 0. */
static uint64_t count_of(const json_t *saved, const char *key)
{
    return (uint64_t)json_integer_value(json_object_get(saved, key));
}

/* Returns how many of a saved point's frames are from another revision of the decoder. A checkpoint
 * that states no revision is of the first. */
static uint64_t count_earlier_frames(const sweep *self, const json_t *saved, uint64_t frames)
{
    const char *algorithm = self->simulation.decoder.algorithm;
    if ((strcmp(algorithm, "int8") == 0 &&
         count_of(saved, "int8_revision") != JSCC_INT8_REVISION) ||
        (strcmp(algorithm, "thorough") == 0 &&
         count_of(saved, "thorough_revision") != JSCC_THOROUGH_REVISION))
        return frames;
    return count_of(saved, "earlier_frames");
}

static bool read_point(const sweep *self, json_t *saved, sweep_point *point, jscc_error *error)
{
    double snr_db;
    json_int_t n[6];
    if (json_unpack(saved, "{sf sI sI sI sI sI sI sf}", "snr_db", &snr_db, "frames", &n[0],
                    "frame_errors", &n[1], "undetected_errors", &n[2], "unfit_frames", &n[3],
                    "bit_errors", &n[4], "iterations", &n[5], "seconds", &point->seconds))
        return jscc_reject(error, "it is damaged: a point lacks its counts");
    if (snr_db != point->snr_db)
        return jscc_reject(error, "it is of another simulation: its SNR is %g dB, and not %g",
                           snr_db, point->snr_db);
    point->counts = (jscc_counts){.frames = (uint64_t)n[0],
                                  .frame_errors = (uint64_t)n[1],
                                  .undetected = (uint64_t)n[2],
                                  .unfit = (uint64_t)n[3],
                                  .bits = (uint64_t)n[0] * sweep_bits(self),
                                  .bit_errors = (uint64_t)n[4],
                                  .iterations = (uint64_t)n[5],
                                  .sent_bits = count_of(saved, "sent_bits"),
                                  .sent_bit_errors = count_of(saved, "sent_bit_errors")};
    point->earlier_frames = count_earlier_frames(self, saved, point->counts.frames);
    const uint64_t most_errors = self->simulation.max_frame_errors;
    if (point->counts.frames > self->simulation.max_frames ||
        (most_errors && point->counts.frame_errors > most_errors))
        return jscc_reject(error,
                           "at %g dB it has %" PRIu64 " frames and %" PRIu64
                           " errors, which is more "
                           "than --frames or --errors allows",
                           snr_db, point->counts.frames, point->counts.frame_errors);
    return true;
}

static bool read_points(json_t *points, void *context, jscc_error *error)
{
    const sweep *self = context;
    if (json_array_size(points) != self->count)
        return jscc_reject(error, "it is of another simulation: it has %zu SNRs, and not %zu",
                           json_array_size(points), self->count);
    for (size_t i = 0; i < self->count; i++)
        if (!read_point(self, json_array_get(points, i), &self->points[i], error))
            return false;
    return true;
}

bool load_checkpoint(sweep *self, const char *path, jscc_error *error)
{
    self->checkpoint = (jscc_checkpoint){
        .path = path, .kind = "simulation", .settings = sweep_settings_json(self)};
    return jscc_checkpoint_load(&self->checkpoint, read_points, self, error);
}

void warn_of_mixed_counts(const sweep *self)
{
    for (const sweep_point *point = self->points; point < self->points + self->count; point++)
        if (point->earlier_frames > 0 && point->earlier_frames < point->counts.frames)
            fprintf(stderr,
                    "jscc: the counts at %g dB are of two decoders: the checkpoint has %" PRIu64
                    " of the %" PRIu64 " frames from another release's decoder\n",
                    point->snr_db, point->earlier_frames, point->counts.frames);
}
