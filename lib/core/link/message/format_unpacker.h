/* What the receiving chain of each link format provides to the public jscc_unpacker. */
#ifndef JSCC_LINK_MESSAGE_FORMAT_UNPACKER_H
#define JSCC_LINK_MESSAGE_FORMAT_UNPACKER_H

#include "link/message/reporter.h"

/* Each format's own struct begins with this one. */
typedef struct jscc_format_unpacker jscc_format_unpacker;
struct jscc_format_unpacker {
    /* Reads a frame's decoded source bits, in the mode that `word` names. Returns whether they are
     * a valid frame. */
    bool (*read)(jscc_format_unpacker *unpacker, unsigned word, const uint8_t *bits);

    /* Adds the valid frame that was read last to its message, counts it, and reports the
     * messages that it completes or ends. Fills in the result's `length` and `arrived`, and clears
     * `good` if there is no memory for the frame. */
    void (*accept)(jscc_format_unpacker *unpacker, jscc_frame_result *result);

    /* Reports the open messages, and forgets the stream. */
    void (*flush)(jscc_format_unpacker *unpacker);

    void (*destroy)(jscc_format_unpacker *unpacker);

    /* The number of frames that may follow the last accepted one without being a new message. */
    size_t spare_frames;
};

/* `reporter` belongs to the caller, and must outlive the result. */
jscc_format_unpacker *jscc_format1_unpacker_create(const jscc_code *code, double p,
                                                   jscc_reporter *reporter, jscc_error *error);
jscc_format_unpacker *jscc_format2_unpacker_create(jscc_reporter *reporter, jscc_error *error);

#endif
