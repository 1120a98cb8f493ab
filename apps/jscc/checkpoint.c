/* A simulation's checkpoint. A frame depends only on the seed and its number, so the counts are all
 * that there is to save. */
#include "sweep.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define FILE_FORMAT "jscc-checkpoint"
#define FILE_VERSION 1
#define POINT_FORMAT "{sf sI sI sI sI sI sI sf}"

/* Of everything but itself, in a form that no editor's spacing changes. */
static json_int_t checksum_of(json_t *json)
{
    json_object_del(json, "checksum");
    char *text = json_dumps(json, JSON_COMPACT | JSON_SORT_KEYS);
    const json_int_t sum = text ? (json_int_t)crc32_z(0, (const Bytef *)text, strlen(text)) : -1;
    free(text);
    return sum;
}

bool save_checkpoint(const sweep *self, const char *path, jscc_error *error)
{
    json_t *points = json_array();
    for (const sweep_point *point = self->points; point < self->points + self->count; point++) {
        const jscc_counts *counts = &point->counts;
        json_array_append_new(
            points,
            json_pack(POINT_FORMAT, "snr_db", point->snr_db, "frames", (json_int_t)counts->frames,
                      "frame_errors", (json_int_t)counts->frame_errors, "undetected_errors",
                      (json_int_t)counts->undetected, "unfit_frames", (json_int_t)counts->unfit,
                      "bit_errors", (json_int_t)counts->bit_errors, "iterations",
                      (json_int_t)counts->iterations, "seconds", point->seconds));
    }
    json_t *json = json_pack("{ss si so so}", "format", FILE_FORMAT, "version", FILE_VERSION,
                             "settings", sweep_settings_json(self), "points", points);
    if (!json)
        return jscc_fail(error, "out of memory");
    json_object_set_new(json, "checksum", json_integer(checksum_of(json)));
    jscc_output *output = jscc_output_open(path, error);
    if (output) {
        FILE *file = jscc_output_stream(output);
        json_dumpf(json, file, 0);
        fputc('\n', file);
        /* A power cut must leave the old counts or the new ones. */
        fflush(file);
        fsync(fileno(file));
    }
    json_decref(json);
    return output && jscc_output_commit(output, error);
}

static bool check_file(json_t *json, jscc_error *error)
{
    const char *format = json_string_value(json_object_get(json, "format"));
    if (!format || strcmp(format, FILE_FORMAT) != 0)
        return jscc_reject(error, "it is not a checkpoint");
    if (json_integer_value(json_object_get(json, "version")) != FILE_VERSION)
        return jscc_reject(error, "this release reads checkpoints of version %d", FILE_VERSION);
    const json_int_t stated = json_integer_value(json_object_get(json, "checksum"));
    return stated == checksum_of(json) ||
           jscc_reject(error, "it is damaged: its checksum is wrong");
}

static bool reject_difference(const char *what, const json_t *saved, const json_t *own,
                              jscc_error *error)
{
    char texts[2][160] = {"", ""};
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(12);
    json_dumpb(saved, texts[0], sizeof texts[0] - 1, flags);
    json_dumpb(own, texts[1], sizeof texts[1] - 1, flags);
    return jscc_reject(error, "it is of another simulation: its %s is %s, and not %s", what,
                       texts[0], texts[1]);
}

/* A code may go by another name, such as its file's, so its fingerprint decides. */
static bool check_settings(const sweep *self, const json_t *saved, jscc_error *error)
{
    json_t *own = sweep_settings_json(self);
    if (json_equal(json_object_get(saved, "fingerprint"), json_object_get(own, "fingerprint")))
        json_object_del(own, "code");
    bool ok = true;
    const char *key;
    json_t *value;
    json_object_foreach (own, key, value) {
        if (ok && !json_equal(json_object_get(saved, key), value))
            ok = reject_difference(key, json_object_get(saved, key), value, error);
    }
    json_decref(own);
    return ok;
}

static bool read_point(const sweep *self, json_t *saved, sweep_point *point, jscc_error *error)
{
    double snr_db;
    json_int_t n[6];
    if (json_unpack(saved, POINT_FORMAT, "snr_db", &snr_db, "frames", &n[0], "frame_errors", &n[1],
                    "undetected_errors", &n[2], "unfit_frames", &n[3], "bit_errors", &n[4],
                    "iterations", &n[5], "seconds", &point->seconds))
        return jscc_reject(error, "it is damaged: a point lacks its counts");
    if (snr_db != point->snr_db)
        return jscc_reject(error, "it is of another simulation: its SNR is %g dB, and not %g",
                           snr_db, point->snr_db);
    point->counts = (jscc_counts){.frames = (uint64_t)n[0],
                                  .frame_errors = (uint64_t)n[1],
                                  .undetected = (uint64_t)n[2],
                                  .unfit = (uint64_t)n[3],
                                  .bits = (uint64_t)n[0] * jscc_code_k(self->code),
                                  .bit_errors = (uint64_t)n[4],
                                  .iterations = (uint64_t)n[5]};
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

bool load_checkpoint(sweep *self, const char *path, jscc_error *error)
{
    if (access(path, F_OK) != 0)
        return true;
    char *text = jscc_text_read(path, error);
    json_t *json = text ? jscc_text_parse_json(text, error) : NULL;
    json_t *points = json_object_get(json, "points");
    bool ok = json && check_file(json, error) &&
              check_settings(self, json_object_get(json, "settings"), error);
    if (ok && json_array_size(points) != self->count)
        ok = jscc_reject(error, "it is of another simulation: it has %zu SNRs, and not %zu",
                         json_array_size(points), self->count);
    for (size_t i = 0; ok && i < self->count; i++)
        ok = read_point(self, json_array_get(points, i), &self->points[i], error);
    if (!ok) {
        jscc_error_prefix(error, "cannot resume from it");
        jscc_error_prefix(error, path);
    }
    json_decref(json);
    free(text);
    return ok;
}
