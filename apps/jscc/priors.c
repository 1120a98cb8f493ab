/* Reads the source bits' prior LLRs: k that all frames share, or k for each frame. */
#include "priors.h"

#include "diagnosis.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A file may be endless, so a message counts only this many of the priors that are left. */
#define MOST_COUNTED (1U << 24)

/* Reads the file to its end, to name its length beside that of the input's `frames`. */
static bool reject_length(priors_reader *self, uint64_t frames, bool input_has_ended,
                          jscc_error *error)
{
    frame_reader *reader = &self->reader;
    const size_t k = reader->settings.frame_values;
    for (size_t counted = 0; reader->count > 0 && counted < MOST_COUNTED; counted += k)
        if (!frame_reader_next(reader, error))
            return false;
    return jscc_reject(error,
                       "%.300s has %s%" PRIu64 " priors as %s, but the input has %s%" PRIu64
                       " frames; give exactly k = %zu priors for all, or for each (%" PRIu64 ")",
                       reader->name, reader->count > 0 ? "at least " : "",
                       reader->total * k - reader->padding, format_name(reader->settings.format),
                       input_has_ended ? "" : "at least ", frames, k, frames * k);
}

bool priors_reader_open(priors_reader *self, const char *path, size_t k, size_t most_frames,
                        bool negates, jscc_error *error)
{
    const reader_settings settings = {
        .path = path, .kind = LLRS, .frame_values = k, .capacity = 1, .pads = true};
    *self = (priors_reader){.llrs = jscc_allocate(most_frames * k, sizeof(float), error),
                            .first_llrs = jscc_allocate(k, sizeof(float), error),
                            .negates = negates};
    return self->llrs && self->first_llrs && frame_reader_open(&self->reader, &settings, error);
}

void priors_reader_close(priors_reader *self)
{
    frame_reader_close(&self->reader);
    free(self->llrs);
    free(self->first_llrs);
}

static bool read_end(priors_reader *self, jscc_error *error)
{
    frame_reader *reader = &self->reader;
    if (self->frames == 0 && !frame_reader_next(reader, error))
        return false;
    if (!frame_reader_next(reader, error))
        return false;
    return (reader->count == 0 && reader->padding == 0) ||
           reject_length(self, self->frames, true, error);
}

bool priors_reader_next(priors_reader *self, size_t count, jscc_error *error)
{
    frame_reader *reader = &self->reader;
    const size_t k = reader->settings.frame_values;
    if (count == 0 && !self->is_shared)
        return read_end(self, error);
    self->frames += count;
    for (size_t i = 0; i < count && !self->is_shared; i++) {
        if (!frame_reader_next(reader, error))
            return false;
        self->is_shared = reader->count == 0 && reader->total == 1;
        if (self->is_shared)
            break;
        if (reader->count == 0 || reader->padding > 0)
            return reject_length(self, self->frames, false, error);
        memcpy(self->llrs + i * k, reader->frames, k * sizeof(float));
        apply_convention((llr_convention){self->negates, 1}, self->llrs + i * k, k);
        if (reader->total == 1)
            memcpy(self->first_llrs, self->llrs, k * sizeof(float));
    }
    return true;
}
