/* The framer, which is public as jscc_packer. It keeps and numbers the messages, and runs the
 * sender of their link format. */
#include "base/error.h"
#include "link/transport/digest.h"
#include "link/transport/header.h"
#include "link/transport/sender.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct jscc_packer {
    jscc_sender *sender;
    const uint8_t *message; /* NULL before the first one */
    uint8_t *copy;          /* the same, if the packer owns it */
    unsigned next_sequence;
};

size_t jscc_packed_frame_bits(const jscc_code *code)
{
    return JSCC_MODE_WORD_BITS + jscc_code_n(code);
}

jscc_packer_settings jscc_packer_defaults(void)
{
    return (jscc_packer_settings){
        .p = JSCC_P_DESIGN, .snr_db = NAN, .repair_percent = NAN, .sender = JSCC_RANDOM_SENDER};
}

jscc_packer *jscc_packer_create_with(const jscc_code *code, const jscc_packer_settings *settings,
                                     jscc_error *error)
{
    jscc_packer *packer = jscc_allocate(1, sizeof *packer, error);
    if (!packer)
        return NULL;
    packer->sender = jscc_code_is_auto(code) ? jscc_format2_sender_create(code, settings, error)
                                             : jscc_format1_sender_create(code, settings, error);
    if (packer->sender)
        return packer;
    free(packer);
    return NULL;
}

jscc_packer *jscc_packer_create(const jscc_code *code, double p, jscc_error *error)
{
    jscc_packer_settings settings = jscc_packer_defaults();
    settings.p = p;
    return jscc_packer_create_with(code, &settings, error);
}

void jscc_packer_destroy(jscc_packer *packer)
{
    if (!packer)
        return;
    packer->sender->destroy(packer->sender);
    free(packer->copy);
    free(packer);
}

static bool check_length(size_t length, jscc_error *error)
{
    return length <= JSCC_MAX_MESSAGE_BYTES ||
           jscc_reject(error, "a message of %zu bytes is longer than the limit of %d", length,
                       JSCC_MAX_MESSAGE_BYTES);
}

bool jscc_packer_start_in_place(jscc_packer *packer, const uint8_t *bytes, size_t length,
                                jscc_error *error)
{
    if (!check_length(length, error))
        return false;
    packer->message = length > 0 ? bytes : (const uint8_t *)"";
    const jscc_outgoing_message message = {packer->message, length, packer->next_sequence,
                                           jscc_message_digest(packer->message, length)};
    packer->sender->start(packer->sender, &message);
    free(packer->copy);
    packer->copy = NULL;
    packer->next_sequence = (packer->next_sequence + 1) % JSCC_SEQUENCES;
    return true;
}

bool jscc_packer_start(jscc_packer *packer, const uint8_t *bytes, size_t length, jscc_error *error)
{
    uint8_t *copy = check_length(length, error) ? jscc_allocate(length + 1, 1, error) : NULL;
    if (!copy)
        return false;
    if (length > 0)
        memcpy(copy, bytes, length);
    jscc_packer_start_in_place(packer, copy, length, error);
    packer->copy = copy;
    return true;
}

bool jscc_packer_next(jscc_packer *packer, uint8_t *channel)
{
    return packer->message && packer->sender->next(packer->sender, channel);
}

bool jscc_packer_rewind(jscc_packer *packer)
{
    if (packer->message)
        packer->sender->rewind(packer->sender);
    return packer->message != NULL;
}

bool jscc_packer_set_snr_db(jscc_packer *packer, double snr_db, jscc_error *error)
{
    return packer->sender->set_snr_db(packer->sender, snr_db, error);
}

jscc_packer_summary jscc_packer_get_summary(const jscc_packer *packer)
{
    return packer->message ? packer->sender->summary(packer->sender)
                           : (jscc_packer_summary){.compression = "none"};
}

size_t jscc_packer_frames(const jscc_packer *packer)
{
    return jscc_packer_get_summary(packer).frames;
}
