/* The sending chain of link format 2: compress, cut into segments, add repair segments, put a
 * header before each, and encode it in the chosen mode. */
#include "base/error.h"
#include "link/frame/bytes.h"
#include "link/frame/codec.h"
#include "link/frame/modes.h"
#include "link/transport/block_source.h"
#include "link/transport/erasure.h"
#include "link/transport/header.h"
#include "link/transport/sender.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum {
    MOST_BLOCKS = JSCC_MAX_MESSAGE_BYTES / JSCC_BLOCK_BYTES + 1
};

/* How one block is sent in one mode. */
typedef struct {
    jscc_header header;
    jscc_partition partition; /* only for a long header */
    size_t frames;
} block_plan;

typedef struct {
    jscc_sender common;
    const jscc_code *code;
    double repair_percent;
    uint32_t id;
    const jscc_frame_mode *mode;
    jscc_block_source *blocks;

    jscc_outgoing_message message;
    jscc_compressed outcomes[MOST_BLOCKS]; /* of the blocks that have been compressed so far */
    size_t known_blocks;

    /* The block that is being sent. The plan's header is that of its next segment. */
    const uint8_t *content;
    block_plan plan;

    uint8_t payload[JSCC_MAX_MODE_BYTES];
    unsigned copies_left; /* how often the current payload is still to be sent */
} format2_sender;

static block_plan plan_block(const format2_sender *self, size_t block, jscc_compressed compressed,
                             bool may_be_short)
{
    const bool large_groups = self->repair_percent <= JSCC_LARGE_GROUP_PERCENT;
    block_plan plan = {
        .header = {.sender = self->id,
                   .sequence = self->message.sequence,
                   .codec = compressed.codec,
                   .length = self->message.length,
                   .size = compressed.size,
                   .digest = self->message.digest,
                   .block = block,
                   .group_limit = large_groups ? JSCC_LARGE_GROUP : JSCC_SMALL_GROUP},
        .frames = 1};
    const size_t payload_bytes = self->mode->payload_bytes;
    if (may_be_short && self->message.length <= JSCC_BLOCK_BYTES &&
        jscc_header_bytes(&plan.header) + compressed.size <= payload_bytes)
        return plan;
    plan.header.is_long = true;
    plan.partition =
        jscc_partition_of(compressed.size + JSCC_CRC_BYTES,
                          payload_bytes - jscc_header_bytes(&plan.header), plan.header.group_limit);
    const size_t segments = plan.partition.data_segments;
    plan.frames = segments + (size_t)ceil((double)segments * self->repair_percent / 100);
    return plan;
}

static void begin_block(format2_sender *self, size_t index)
{
    /* A message that fits one frame as it is has nothing to gain from compression. */
    jscc_compressed compressed = {JSCC_CODEC_NONE, jscc_block_length(self->message.length, index)};
    self->content = self->message.bytes;
    self->plan = plan_block(self, index, compressed, true);
    if (self->plan.header.is_long) {
        const jscc_block *block = jscc_block_source_get(self->blocks, index);
        compressed = block->compressed;
        self->content = block->bytes;
        self->plan = plan_block(self, index, compressed, true);
    }
    self->outcomes[index] = compressed;
    self->known_blocks = jscc_max(self->known_blocks, index + 1);
    self->copies_left = 0;
}

static void rewind_message(jscc_sender *sender)
{
    begin_block((format2_sender *)sender, 0);
}

static void start(jscc_sender *sender, const jscc_outgoing_message *message)
{
    format2_sender *self = (format2_sender *)sender;
    self->message = *message;
    self->known_blocks = 0;
    jscc_block_source_start(self->blocks, message->bytes, message->length);
    begin_block(self, 0);
}

/* Makes the payload of the next frame. Returns false at the end of the message. */
static bool write_next_payload(format2_sender *self)
{
    jscc_header *header = &self->plan.header;
    if (header->segment == self->plan.frames) {
        if (header->block + 1 == jscc_block_count(self->message.length))
            return false;
        begin_block(self, header->block + 1);
    }
    if (header->is_long)
        jscc_erasure_encode(&self->plan.partition, self->content, header->segment,
                            jscc_write_long_header(header, self->payload));
    else
        jscc_write_short_payload(header, self->content, self->payload, self->mode->payload_bytes);
    header->segment++;
    self->copies_left = self->mode->rate->copies;
    return true;
}

static bool next(jscc_sender *sender, uint8_t *channel)
{
    format2_sender *self = (format2_sender *)sender;
    if (self->copies_left == 0 && !write_next_payload(self))
        return false;
    self->copies_left--;
    return jscc_frame_codec_encode(self->common.codec, self->mode, self->payload, channel, NULL);
}

/* Scales a count from the blocks so far to the whole message, as if the rest compressed as well as
 * those. */
static size_t extrapolate(const format2_sender *self, uint64_t count)
{
    const size_t known_length = self->known_blocks * JSCC_BLOCK_BYTES;
    const bool partly_known = known_length > 0 && known_length < self->message.length;
    return (size_t)(partly_known ? count * self->message.length / known_length : count);
}

static jscc_packer_summary summary(const jscc_sender *sender)
{
    const format2_sender *self = (const format2_sender *)sender;
    size_t frames = 0;
    size_t data_frames = 0;
    size_t bytes = 0;
    for (size_t block = 0; block < self->known_blocks; block++) {
        const block_plan plan = plan_block(self, block, self->outcomes[block], true);
        frames += plan.frames * self->mode->rate->copies;
        data_frames += plan.header.is_long ? plan.partition.data_segments : 1;
        bytes += plan.header.size;
    }
    return (jscc_packer_summary){extrapolate(self, frames), extrapolate(self, data_frames),
                                 extrapolate(self, bytes),
                                 jscc_codec_name(self->plan.header.codec)};
}

/* Goes on in a new mode, with the segment that holds the first byte that has not been sent whole.
 */
static void replan_block(format2_sender *self)
{
    const block_plan old = self->plan;
    const size_t sent = old.header.segment - (self->copies_left > 0);
    self->copies_left = 0;
    if (sent == old.frames)
        return;
    if (sent == 0) {
        begin_block(self, old.header.block);
        return;
    }
    self->plan = plan_block(self, old.header.block, self->outcomes[old.header.block], false);
    self->plan.header.segment =
        sent < old.partition.data_segments
            ? sent * old.partition.segment_bytes / self->plan.partition.segment_bytes
            : self->plan.partition.data_segments;
}

static bool set_snr_db(jscc_sender *sender, double snr_db, jscc_error *error)
{
    format2_sender *self = (format2_sender *)sender;
    const jscc_mode *rate = jscc_mode_select(self->code, snr_db, error);
    if (!rate)
        return false;
    const jscc_frame_mode *mode = jscc_frame_codec_mode(sender->codec, rate->word);
    if (mode == self->mode)
        return true;
    if (!jscc_frame_codec_prepare(sender->codec, mode, error))
        return false;
    self->mode = mode;
    replan_block(self);
    return true;
}

static void destroy(jscc_sender *sender)
{
    format2_sender *self = (format2_sender *)sender;
    jscc_block_source_destroy(self->blocks);
    jscc_frame_codec_destroy(sender->codec);
    free(self);
}

static bool take_settings(format2_sender *self, const jscc_packer_settings *settings,
                          jscc_error *error)
{
    if (settings->p != JSCC_P_DESIGN)
        return jscc_reject(error,
                           "%s picks its rate by SNR, and takes no p; give an SNR, or name a code "
                           "such as %s",
                           jscc_code_name(self->code), jscc_code_name(jscc_code_fixed(self->code)));
    self->repair_percent =
        isnan(settings->repair_percent) ? JSCC_DEFAULT_REPAIR_PERCENT : settings->repair_percent;
    if (self->repair_percent < 0 || self->repair_percent > 100)
        return jscc_reject(error,
                           "%g%% of repair frames is out of the range 0 to 100; for more than "
                           "that, send several passes",
                           self->repair_percent);
    if (settings->sender < JSCC_RANDOM_SENDER || settings->sender > JSCC_MAX_SENDER)
        return jscc_reject(error, "the sender ID %ld is out of the range 0 to %d",
                           (long)settings->sender, JSCC_MAX_SENDER);
    self->id = (uint32_t)settings->sender;
    if (settings->sender == JSCC_RANDOM_SENDER && getentropy(&self->id, sizeof self->id) != 0)
        return jscc_fail(error, "cannot draw a random sender ID: %s", strerror(errno));
    self->id &= JSCC_MAX_SENDER;
    const double snr_db = isnan(settings->snr_db) ? JSCC_DEFAULT_SNR_DB : settings->snr_db;
    self->common.codec = jscc_frame_codec_create(self->code, JSCC_P_DESIGN, NULL, error);
    return self->common.codec && set_snr_db(&self->common, snr_db, error);
}

jscc_sender *jscc_format2_sender_create(const jscc_code *code, const jscc_packer_settings *settings,
                                        jscc_error *error)
{
    format2_sender *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common = (jscc_sender){start, next, rewind_message, summary, set_snr_db, destroy, NULL};
    self->code = code;
    if (take_settings(self, settings, error))
        self->blocks = jscc_block_source_create(error);
    if (self->blocks)
        return &self->common;
    destroy(&self->common);
    return NULL;
}
