/* Checkpoint files. */
#include "base/checkpoint.h"

#include "base/error.h"
#include "base/text.h"

#include <jscc/output.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define FILE_FORMAT "jscc-checkpoint"
#define FILE_VERSION 1

#define FIRST_PAUSE_SECONDS 0.5
#define LONGEST_PAUSE_SECONDS 10.0

bool jscc_checkpoint_is_due(jscc_checkpoint *checkpoint)
{
    const double time = omp_get_wtime();
    const double pause = checkpoint->pause_seconds;
    if (pause > 0 && time - checkpoint->last_saved < pause)
        return false;
    checkpoint->last_saved = time;
    checkpoint->pause_seconds = fmin(fmax(2 * pause, FIRST_PAUSE_SECONDS), LONGEST_PAUSE_SECONDS);
    return checkpoint->path && pause > 0;
}

/* Returns the checksum of all other fields, in a form that no editor's spacing changes. */
static json_int_t checksum_of(json_t *json)
{
    json_object_del(json, "checksum");
    char *text = json_dumps(json, JSON_COMPACT | JSON_SORT_KEYS);
    const json_int_t sum = text ? (json_int_t)crc32_z(0, (const Bytef *)text, strlen(text)) : -1;
    free(text);
    return sum;
}

bool jscc_json_checksum_holds(json_t *json)
{
    const json_int_t stated = json_integer_value(json_object_get(json, "checksum"));
    return stated == checksum_of(json);
}

bool jscc_json_save_checked(json_t *json, const char *path, jscc_error *error)
{
    json_object_set_new(json, "checksum", json_integer(checksum_of(json)));
    jscc_output *output = jscc_output_open(path, error);
    if (!output)
        return false;
    FILE *file = jscc_output_stream(output);
    json_dumpf(json, file, 0);
    fputc('\n', file);
    /* Syncing before the rename makes a power cut leave either the old state or the new one. */
    fflush(file);
    fsync(fileno(file));
    return jscc_output_commit(output, error);
}

bool jscc_checkpoint_save(const jscc_checkpoint *checkpoint, json_t *state, jscc_error *error)
{
    json_t *json =
        json_pack("{ss si ss sO so}", "format", FILE_FORMAT, "version", FILE_VERSION, "kind",
                  checkpoint->kind, "settings", checkpoint->settings, "state", state);
    if (!json)
        return jscc_fail(error, "out of memory");
    const bool ok = !checkpoint->path || jscc_json_save_checked(json, checkpoint->path, error);
    json_decref(json);
    return ok;
}

static bool check_file(json_t *json, const char *kind, jscc_error *error)
{
    const char *format = json_string_value(json_object_get(json, "format"));
    const char *own_kind = json_string_value(json_object_get(json, "kind"));
    if (!format || strcmp(format, FILE_FORMAT) != 0)
        return jscc_reject(error, "it is not a checkpoint");
    if (json_integer_value(json_object_get(json, "version")) != FILE_VERSION)
        return jscc_reject(error, "this release reads checkpoints of version %d", FILE_VERSION);
    if (!jscc_json_checksum_holds(json) || !own_kind)
        return jscc_reject(error, "it is damaged: its checksum is wrong");
    return strcmp(own_kind, kind) == 0 ||
           jscc_reject(error, "it is of a %.40s, and not of a %s", own_kind, kind);
}

static bool check_setting(const jscc_checkpoint *checkpoint, const char *key, const json_t *saved,
                          jscc_error *error)
{
    const json_t *own = json_object_get(checkpoint->settings, key);
    if (json_equal(json_object_get(saved, key), own))
        return true;
    char texts[2][160] = {"", ""};
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(12);
    json_dumpb(json_object_get(saved, key), texts[0], sizeof texts[0] - 1, flags);
    json_dumpb(own, texts[1], sizeof texts[1] - 1, flags);
    return jscc_reject(error, "it is of another %s: its %s is %s, and not %s", checkpoint->kind,
                       key, texts[0], texts[1]);
}

/* A code may go by another name, such as its file's, so its fingerprint decides. */
static bool check_settings(const jscc_checkpoint *checkpoint, const json_t *saved,
                           jscc_error *error)
{
    const bool same_code = json_equal(json_object_get(saved, "fingerprint"),
                                      json_object_get(checkpoint->settings, "fingerprint"));
    const char *key;
    json_t *value;
    json_object_foreach (checkpoint->settings, key, value) {
        if (!(same_code && strcmp(key, "code") == 0) &&
            !check_setting(checkpoint, key, saved, error))
            return false;
    }
    return true;
}

bool jscc_checkpoint_load(const jscc_checkpoint *checkpoint,
                          bool (*read)(json_t *state, void *context, jscc_error *error),
                          void *context, jscc_error *error)
{
    if (!checkpoint->settings)
        return jscc_fail(error, "out of memory");
    if (!checkpoint->path || access(checkpoint->path, F_OK) != 0)
        return true;
    char *text = jscc_text_read(checkpoint->path, error);
    json_t *json = text ? jscc_text_parse_json(text, error) : NULL;
    const bool ok = json && check_file(json, checkpoint->kind, error) &&
                    check_settings(checkpoint, json_object_get(json, "settings"), error) &&
                    read(json_object_get(json, "state"), context, error);
    if (!ok) {
        jscc_error_prefix(error, "cannot resume from it");
        jscc_error_prefix(error, checkpoint->path);
    }
    json_decref(json);
    free(text);
    return ok;
}
