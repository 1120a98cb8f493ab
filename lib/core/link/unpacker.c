/* Decodes packed frames, and reports each message as whole or as missing. */
#include "base/bits.h"
#include "base/error.h"
#include "code/family.h"
#include "link/assembly.h"

#include <stdlib.h>

enum {
    OPEN_MESSAGES = 4
};

struct jscc_unpacker {
    jscc_frame_format format;
    jscc_decoder *decoder;
    float *priors;
    unsigned priors_mode;
    jscc_message_handler handler;
    void *context;

    jscc_assembly assemblies[OPEN_MESSAGES]; /* the open ones share a number */
    jscc_frame_header delivered; /* the last whole message's, whose repeats are dropped */
    bool in_step;                /* a message has been seen, so `next_sequence` is the sender's */
    unsigned next_sequence;

    /* Since the last report. */
    size_t frames;
    size_t failed_frames;
    size_t iterations;
};

jscc_unpacker *jscc_unpacker_create(const jscc_code *code, double p,
                                    const jscc_decoder_settings *settings,
                                    jscc_message_handler handler, void *context, jscc_error *error)
{
    jscc_unpacker *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    *self = (jscc_unpacker){.priors_mode = JSCC_MODES,
                            .handler = handler,
                            .context = context,
                            .delivered.sequence = JSCC_SEQUENCES};
    if (jscc_frame_format_init(&self->format, code, p, error)) {
        jscc_decoder_settings own = *settings;
        own.p = JSCC_P_AUTO;
        self->decoder = jscc_decoder_create(code, &own, error);
        self->priors = jscc_allocate(self->format.k, sizeof *self->priors, error);
    }
    if (self->decoder && self->priors) {
        self->decoder->shares_priors = true;
        return self;
    }
    jscc_unpacker_destroy(self);
    return NULL;
}

void jscc_unpacker_destroy(jscc_unpacker *unpacker)
{
    if (!unpacker)
        return;
    jscc_frame_format_free(&unpacker->format);
    jscc_decoder_destroy(unpacker->decoder);
    for (size_t i = 0; i < OPEN_MESSAGES; i++)
        jscc_assembly_close(&unpacker->assemblies[i]);
    free(unpacker->priors);
    free(unpacker);
}

jscc_decoder *jscc_unpacker_decoder(jscc_unpacker *unpacker)
{
    return unpacker->decoder;
}

/* Reports and closes a message; for NULL, reports the next one as never seen. */
static void report(jscc_unpacker *self, jscc_assembly *assembly)
{
    const size_t decoded = jscc_max(self->frames + self->failed_frames, 1);
    jscc_message message = {
        .sequence = self->next_sequence,
        .frames = self->frames,
        .failed_frames = self->failed_frames,
        .mean_iterations = (double)self->iterations / (double)decoded,
    };
    if (assembly)
        jscc_assembly_describe(assembly, &message);
    self->handler(&message, self->context);
    if (assembly)
        jscc_assembly_close(assembly);
    self->next_sequence = (message.sequence + 1) % JSCC_SEQUENCES;
    self->frames = self->failed_frames = self->iterations = 0;
}

static void report_skipped(jscc_unpacker *self, unsigned sequence)
{
    size_t skipped = (sequence + JSCC_SEQUENCES - self->next_sequence) % JSCC_SEQUENCES;
    if (!self->in_step)
        skipped = jscc_min(skipped, self->failed_frames); /* a late receiver has missed nothing */
    else if (skipped >= JSCC_SEQUENCES / 2)
        skipped = 0; /* a step back: the sender started again */
    self->next_sequence = (unsigned)(sequence + JSCC_SEQUENCES - skipped) % JSCC_SEQUENCES;
    self->in_step = true;
    while (skipped-- > 0)
        report(self, NULL);
}

/* The header's message, opened if need be; NULL only for want of memory. */
static jscc_assembly *turn_to(jscc_unpacker *self, const jscc_frame_header *header)
{
    jscc_assembly *emptiest = self->assemblies;
    for (jscc_assembly *one = self->assemblies; one < self->assemblies + OPEN_MESSAGES; one++) {
        if (one->bytes && jscc_same_message(&one->header, header))
            return one;
        if (one->bytes && one->header.sequence != header->sequence)
            report(self, one);
        if (one->arrived_count < emptiest->arrived_count)
            emptiest = one;
    }
    if (emptiest->bytes)
        report(self, emptiest);
    report_skipped(self, header->sequence);
    return jscc_assembly_open(emptiest, header) ? emptiest : NULL;
}

static int decode(jscc_unpacker *self, unsigned mode, const float *llrs)
{
    if (mode != self->priors_mode)
        jscc_frame_priors(&self->format, mode, self->priors);
    self->priors_mode = mode;
    return jscc_decoder_run(self->decoder, llrs + JSCC_MODE_WORD_BITS, self->priors,
                            self->format.bits)
        .iterations;
}

jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs)
{
    jscc_frame_result result = {.kind = jscc_frame_kind_of(llrs)};
    const unsigned mode = jscc_mode_word_read(llrs);
    jscc_frame_header header;
    const uint8_t *piece = NULL;
    if (result.kind == JSCC_FRAME_MESSAGE) {
        result.iterations = decode(unpacker, mode, llrs);
        piece = jscc_frame_read(&unpacker->format, mode, &header);
    }
    if (piece && jscc_same_message(&header, &unpacker->delivered))
        return (jscc_frame_result){true, result.iterations, result.kind, header.length,
                                   header.length};

    jscc_assembly *assembly = piece ? turn_to(unpacker, &header) : NULL;
    result.good = assembly != NULL;
    unpacker->frames += result.good;
    unpacker->failed_frames += !result.good;
    unpacker->iterations += (size_t)result.iterations;
    if (!assembly)
        return result;
    const bool whole = jscc_assembly_add(assembly, header.offset, piece,
                                         jscc_frame_piece_length(&unpacker->format, mode, &header));
    result.length = header.length;
    result.arrived = jscc_min(assembly->arrived_count, header.length);
    if (whole) {
        unpacker->delivered = header;
        report(unpacker, assembly);
    }
    return result;
}

void jscc_unpacker_flush(jscc_unpacker *unpacker)
{
    for (size_t i = 0; i < OPEN_MESSAGES; i++)
        if (unpacker->assemblies[i].bytes)
            report(unpacker, &unpacker->assemblies[i]);
    if (unpacker->failed_frames > 0)
        report(unpacker, NULL);
    unpacker->delivered.sequence = JSCC_SEQUENCES;
    unpacker->in_step = false;
}
