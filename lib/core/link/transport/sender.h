/* What the sender of each link format provides to the framer. */
#ifndef JSCC_LINK_TRANSPORT_SENDER_H
#define JSCC_LINK_TRANSPORT_SENDER_H

#include <jscc/frame.h>

/* A message to send. Its bytes stay until the next one has started. */
typedef struct {
    const uint8_t *bytes;
    size_t length;
    unsigned sequence;
    uint32_t digest;
} jscc_outgoing_message;

/* Each format's own struct begins with this one. The functions are those of jscc_packer. All but
 * `start`, `set_snr_db` and `destroy` are called only once a message has started. */
typedef struct jscc_sender jscc_sender;
struct jscc_sender {
    void (*start)(jscc_sender *sender, const jscc_outgoing_message *message);
    bool (*next)(jscc_sender *sender, uint8_t *channel);
    void (*rewind)(jscc_sender *sender);
    jscc_packer_summary (*summary)(const jscc_sender *sender);
    bool (*set_snr_db)(jscc_sender *sender, double snr_db, jscc_error *error);
    void (*destroy)(jscc_sender *sender);
    jscc_frame_codec *codec;
};

jscc_sender *jscc_format1_sender_create(const jscc_code *code, const jscc_packer_settings *settings,
                                        jscc_error *error);
jscc_sender *jscc_format2_sender_create(const jscc_code *code, const jscc_packer_settings *settings,
                                        jscc_error *error);

#endif
