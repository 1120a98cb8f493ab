/* Reads the source bits' prior LLRs: k that all frames share, or k for each frame. */
#ifndef JSCC_APP_PRIORS_H
#define JSCC_APP_PRIORS_H

#include "frame_reader.h"

typedef struct {
    float *llrs;       /* those of the latest batch of frames, or the shared ones */
    float *first_llrs; /* those of the first frame */
    bool is_shared;    /* the file has turned out to hold only one frame */
    bool negates;
    uint64_t frames; /* that have got their priors */
    frame_reader reader;
} priors_reader;

/* `negates` turns every sign. Close the reader even after a failure. */
bool priors_reader_open(priors_reader *self, const char *path, size_t k, size_t most_frames,
                        bool negates, jscc_error *error);
void priors_reader_close(priors_reader *self);

/* Provides the priors of the next `count` frames. A count of 0 ends the input, and then the file
 * must end too. */
bool priors_reader_next(priors_reader *self, size_t count, jscc_error *error);

#endif
