/* What the sending chain of each link format provides to the public jscc_packer. */
#ifndef JSCC_LINK_MESSAGE_FORMAT_PACKER_H
#define JSCC_LINK_MESSAGE_FORMAT_PACKER_H

#include <jscc/packing.h>

/* A message to send. The jscc_packer owns its bytes, and keeps them until the next message has
 * started. */
typedef struct {
    uint8_t *bytes; /* with room for a CRC after them */
    size_t length;
    unsigned sequence;
    uint32_t digest;
} jscc_outgoing_message;

/* Each format's own struct begins with this one. The functions are those of packing.h. All but
 * `start`, `set_snr_db` and `destroy` are called only once a message has started. */
typedef struct jscc_format_packer jscc_format_packer;
struct jscc_format_packer {
    void (*start)(jscc_format_packer *packer, const jscc_outgoing_message *message);
    bool (*next)(jscc_format_packer *packer, uint8_t *channel);
    void (*rewind)(jscc_format_packer *packer);
    jscc_packer_summary (*summary)(const jscc_format_packer *packer);
    bool (*set_snr_db)(jscc_format_packer *packer, double snr_db, jscc_error *error);
    void (*destroy)(jscc_format_packer *packer);
};

jscc_format_packer *jscc_format1_packer_create(const jscc_code *code,
                                               const jscc_packer_settings *settings,
                                               jscc_error *error);
jscc_format_packer *jscc_format2_packer_create(const jscc_code *code,
                                               const jscc_packer_settings *settings,
                                               jscc_error *error);

#endif
