/* Reads bits or LLRs in any format, as whole frames. */
#ifndef JSCC_APP_FRAME_READER_H
#define JSCC_APP_FRAME_READER_H

#include "parsing.h"

typedef struct {
    const char *path; /* NULL and "-" are standard input */
    value_kind kind;
    value_format format;
    size_t frame_values;
    size_t capacity; /* the most frames at a time */
    bool pads;       /* fills a partial last frame with zeros, instead of refusing it */
} reader_settings;

typedef struct {
    reader_settings settings; /* with the format that it found */
    const char *name;

    void *frames; /* those of the latest read */
    size_t count;
    uint64_t total; /* the frames of all reads */
    size_t padding; /* the values that it has added */

    /* The input's first bytes, which show how else they could have been read. */
    char *head;
    size_t head_size;

    int file;
    size_t held; /* the values in `frames`, with those of a partial frame */
    char *raw;   /* bytes that are yet to be converted */
    size_t raw_size;
    size_t raw_capacity;
    value_list parsed; /* all values of a format that is not raw */
    size_t parsed_taken;
} frame_reader;

/* It waits for the first bytes. Close the reader even after a failure. */
bool frame_reader_open(frame_reader *reader, const reader_settings *settings, jscc_error *error);
void frame_reader_close(frame_reader *reader);

/* Waits for one frame, and takes as many more as have come, so that a live pipe is never held up.
 * `count` is 0 at the end. */
bool frame_reader_next(frame_reader *reader, jscc_error *error);

#endif
