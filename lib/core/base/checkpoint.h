/* Checkpoint files: the settings of a long run, how far it has come, and a checksum. */
#ifndef JSCC_BASE_CHECKPOINT_H
#define JSCC_BASE_CHECKPOINT_H

#include <jansson.h>
#include <jscc/error.h>
#include <stdbool.h>

typedef struct {
    const char *path; /* NULL for none */
    const char *kind; /* of run, such as "simulation" */
    json_t *settings; /* all that decides the run's results */
    double last_saved;
    double pause_seconds;
} jscc_checkpoint;

/* Returns whether it is time to save. Saves come often at first, so that a short run has one too,
 * and then thin out. */
bool jscc_checkpoint_is_due(jscc_checkpoint *checkpoint);

/* Writes the file, and takes over the reference to `state`. */
bool jscc_checkpoint_save(const jscc_checkpoint *checkpoint, json_t *state, jscc_error *error);

/* Does nothing if the file does not exist. Otherwise it must be of the same kind and settings, and
 * `read` gets its state. */
bool jscc_checkpoint_load(const jscc_checkpoint *checkpoint,
                          bool (*read)(json_t *state, void *context, jscc_error *error),
                          void *context, jscc_error *error);

/* Adds a checksum to a JSON object, and writes that so that a power cut leaves the old file or the
 * new one. */
bool jscc_json_save_checked(json_t *json, const char *path, jscc_error *error);

/* Returns whether an object has the checksum that it was saved with, and takes that out of it. */
bool jscc_json_checksum_holds(json_t *json);

#endif
